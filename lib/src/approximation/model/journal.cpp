#include "approximation/model/journal.hpp"

#include <fcntl.h>
#include <fmt/format.h>
#include <sys/file.h>

#include <cerrno>
#include <cstring>

#include "files/output_file.hpp"
#include "hypercheb/core/error.hpp"

namespace hypercheb::model {

Journal::Journal(std::filesystem::path path) : path_(std::move(path)) {
  std::error_code missing;
  const std::filesystem::file_status status = std::filesystem::status(path_, missing);
  if (path_ == "-" || (exists(status) && !is_regular_file(status))) {
    throw FileError(fmt::format("cannot keep the runs in {}: it is not a regular file; name one",
                                path_.string()));
  }
  open_alone();
}

Journal::~Journal() { fdatasync(file_.number()); }

void Journal::open_alone() {
  file_ = Descriptor(open(path_.c_str(), O_RDWR | O_APPEND | O_CREAT | O_CLOEXEC, 0666));
  if (!file_.is_open()) fail();
  // Some file systems of clusters have no locks, which is no reason to stop.
  if (flock(file_.number(), LOCK_EX | LOCK_NB) != 0 && errno == EWOULDBLOCK) {
    throw FileError(fmt::format("{} is in use by another fit; wait for it, or choose other `runs`",
                                path_.string()));
  }
}

std::string Journal::text() const {
  std::string text;
  const auto take = [&](std::string_view bytes) { text += bytes; };
  if (lseek(file_.number(), 0, SEEK_SET) < 0 || !file_.read_to_end(take)) fail();
  return text;
}

void Journal::append(std::string_view lines) {
  if (may_be_torn_ && ftruncate(file_.number(), static_cast<off_t>(text().rfind('\n') + 1)) != 0)
    fail();
  may_be_torn_ = !file_.write(lines);
  if (may_be_torn_) fail();
  const auto now = std::chrono::steady_clock::now();
  if (now - synced_ < std::chrono::seconds(1)) return;
  fdatasync(file_.number());
  synced_ = now;
}

void Journal::replace(std::string_view text) {
  write_file(path_, text);
  open_alone();
}

void Journal::fail() const {
  throw FileError(fmt::format("cannot keep the runs in {}: {}; choose another place for `runs`",
                              path_.string(), std::strerror(errno)));
}

}  // namespace hypercheb::model
