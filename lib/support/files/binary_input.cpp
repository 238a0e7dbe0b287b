#include "files/binary_input.hpp"

#include <fcntl.h>
#include <fmt/format.h>
#include <sys/stat.h>

#include <cerrno>
#include <cstring>

#include "base/require.hpp"
#include "hypercheb/core/error.hpp"

namespace hypercheb {
namespace {

namespace fs = std::filesystem;

Descriptor gathered(const Descriptor& stream, const fs::path& path) {
  if (isatty(stream.number()) != 0) {
    throw FileError("cannot read a binary file from a terminal; redirect it, or give its name");
  }
  Descriptor copy = memory_file();
  if (!copy.is_open()) refuse_to_read(path, errno);
  const std::string job = "reading " + path.string();
  double size = 0;
  const bool ended = stream.read_to_end([&](std::string_view bytes) {
    size += static_cast<double>(bytes.size());
    require_memory(2 * size, job, "give it as a file, not through a pipe");
    if (!copy.write(bytes)) refuse_to_read(path, errno);
  });
  if (!ended) refuse_to_read(path, errno);
  if (size == 0) {
    throw FileError(fmt::format("{} is empty; check the command that writes it", path.string()));
  }
  return copy;
}

}  // namespace

Descriptor open_for_random_access(const fs::path& path) {
  std::optional<Descriptor> file = open_stream(path, O_RDONLY);
  if (!file) file.emplace(open(path.c_str(), O_RDONLY | O_CLOEXEC));
  struct stat status {};
  if (!file->is_open() || fstat(file->number(), &status) != 0) refuse_to_read(path, errno);
  const bool whole_file = S_ISREG(status.st_mode) && lseek(file->number(), 0, SEEK_CUR) == 0;
  return whole_file ? std::move(*file) : gathered(*file, path);
}

std::string read_bytes(const fs::path& path) {
  const Descriptor file(open(path.c_str(), O_RDONLY | O_CLOEXEC));
  std::string bytes;
  const auto take = [&](std::string_view piece) { bytes += piece; };
  if (!file.is_open() || !file.read_to_end(take)) refuse_to_read(path, errno);
  return bytes;
}

void refuse_to_read(const fs::path& path, int cause) {
  throw FileError(
      fmt::format("cannot read {}: {}; check the path", path.string(), std::strerror(cause)));
}

}  // namespace hypercheb
