#include "files/descriptor.hpp"

#include <fcntl.h>
#include <poll.h>
#include <sys/mman.h>

#include <cerrno>
#include <charconv>
#include <string>
#include <vector>

namespace hypercheb {
namespace {

namespace fs = std::filesystem;

/// After a failed read or write. Whoever shares a pipe or a terminal may have made it non-blocking.
bool may_try_again(int number, short event) {
  if (errno != EAGAIN) return errno == EINTR;
  pollfd ready{number, event, 0};
  return poll(&ready, 1, -1) >= 0 || errno == EINTR;
}

fs::path real_folder(const fs::path& path) {
  std::error_code missing;
  return fs::canonical(path.parent_path() / ".", missing);
}

bool stands_for_open_file(const fs::path& path) {
  const fs::path folder = real_folder(path);
  return folder.string().starts_with("/proc/") && folder.filename() == "fd";
}

Descriptor duplicate(int number) { return Descriptor(fcntl(number, F_DUPFD_CLOEXEC, 0)); }

}  // namespace

bool Descriptor::write(std::string_view bytes) const {
  while (!bytes.empty()) {
    const ssize_t written = ::write(number_, bytes.data(), bytes.size());
    if (written < 0 && !may_try_again(number_, POLLOUT)) return false;
    if (written > 0) bytes.remove_prefix(written);
  }
  return true;
}

bool Descriptor::read_to_end(const std::function<void(std::string_view)>& take) const {
  std::vector<char> piece(1 << 16);
  while (true) {
    const ssize_t length = read(number_, piece.data(), piece.size());
    if (length == 0) return true;
    if (length < 0 && !may_try_again(number_, POLLIN)) return false;
    if (length > 0) take({piece.data(), piece.data() + length});
  }
}

Descriptor memory_file() { return Descriptor(memfd_create("hypercheb", MFD_CLOEXEC)); }

fs::path follow_links(fs::path path) {
  constexpr int most_links = 40;  // As in Linux.
  for (int links = 0; links < most_links && !stands_for_open_file(path); ++links) {
    std::error_code not_a_link;
    const fs::path next = fs::read_symlink(path, not_a_link);
    if (not_a_link) break;
    path = path.parent_path() / next;
  }
  return path;
}

std::optional<Descriptor> open_stream(const fs::path& path, int flags) {
  // These two work even where there is no /dev or /proc.
  if (path == standard_input_path) return duplicate(STDIN_FILENO);
  if (path == standard_output_path) return duplicate(STDOUT_FILENO);
  const fs::path end = follow_links(path);
  if (!stands_for_open_file(end)) return {};
  if (real_folder(end) != real_folder("/proc/self/fd/0")) {
    return Descriptor(open(end.c_str(), flags | O_CLOEXEC));
  }
  const std::string name = end.filename();
  int number = -1;
  std::from_chars(name.data(), name.data() + name.size(), number);
  return duplicate(number);
}

}  // namespace hypercheb
