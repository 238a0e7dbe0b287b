#include "files/output_file.hpp"

#include <fcntl.h>
#include <fmt/format.h>
#include <sys/file.h>
#include <sys/stat.h>
#include <sys/xattr.h>
#include <unistd.h>

#include <atomic>
#include <cerrno>
#include <cstring>
#include <random>
#include <utility>
#include <vector>

#include "hypercheb/core/error.hpp"

namespace hypercheb {
namespace {

namespace fs = std::filesystem;

constexpr std::string_view pending_suffix = ".hypercheb-partial";

std::atomic<const char*> pending_path = nullptr;

std::string_view remedy_for(int cause) {
  if (cause == ENOSPC || cause == EDQUOT || cause == EFBIG) return "free some space";
  return cause == ENOENT ? "create its folder" : "choose another place";
}

/// Not from the process's number, which another container or machine may have too.
std::string pending_name() {
  std::random_device random;
  return fmt::format(".{:08x}{:08x}{}", random(), random(), pending_suffix);
}

/// Without its list, a file's mode would give the list's mask to the whole group.
void copy_access_list(const fs::path& from, int to) {
  constexpr const char* attribute = "system.posix_acl_access";
  std::vector<char> list(1 << 16);
  const ssize_t size = getxattr(from.c_str(), attribute, list.data(), list.size());
  if (size > 0) {
    fsetxattr(to, attribute, list.data(), size, 0);
  } else {
    fremovexattr(to, attribute);
  }
}

/// As far as this user and the file system allow. Another group gets no more than everyone had.
void copy_permissions(const fs::path& from, int to) {
  struct stat old {};
  if (stat(from.c_str(), &old) != 0) return;
  const bool same_group =
      fchown(to, old.st_uid, old.st_gid) == 0 || fchown(to, -1, old.st_gid) == 0;
  copy_access_list(from, to);
  const mode_t allowed = same_group ? 0777 : 0707 | (old.st_mode & 07) << 3;
  fchmod(to, old.st_mode & allowed);
}

/// Some file systems cannot sync, which is no fault of the data.
bool sync(const Descriptor& file) {
  return fsync(file.number()) == 0 || errno == EINVAL || errno == ENOSYS || errno == ENOTSUP;
}

/// A pending file is locked for as long as its writer lives. False only if another holds the lock.
bool lock(const Descriptor& file) {
  return flock(file.number(), LOCK_EX | LOCK_NB) == 0 || errno != EWOULDBLOCK;
}

}  // namespace

PendingFile::PendingFile(fs::path target) : target_(std::move(target)) {
  if (std::optional<Descriptor> stream = open_stream(target_, O_WRONLY | O_APPEND)) {
    file_ = std::move(*stream);
    if (!file_.is_open()) fail();
    errno = EBADF;
    if ((fcntl(file_.number(), F_GETFL) & O_ACCMODE) == O_RDONLY) fail();
  } else {
    create_temporary();
  }
}

void PendingFile::create_temporary() {
  struct stat old {};
  const bool replaces = stat(target_.c_str(), &old) == 0;
  if (!replaces && errno != ENOENT) fail();
  // A rename would replace a device, a write-protected file or a link, not write to it.
  if (replaces && !S_ISREG(old.st_mode)) {
    throw FileError(fmt::format("cannot write {}: it is not a regular file; give a file's name",
                                target_.string()));
  }
  if (replaces && access(target_.c_str(), W_OK) != 0) fail();
  target_ = follow_links(target_);
  temporary_ = target_.parent_path() / pending_name();
  file_ = Descriptor(
      open(temporary_.c_str(), O_RDWR | O_CREAT | O_EXCL | O_CLOEXEC, replaces ? 0600 : 0666));
  if (!file_.is_open()) fail();
  pending_path = temporary_.c_str();
  lock(file_);
}

PendingFile::~PendingFile() {
  pending_path = nullptr;
  if (!temporary_.empty()) unlink(temporary_.c_str());
}

void PendingFile::append(std::string_view bytes) {
  if (!file_.write(bytes)) fail();
}

int PendingFile::random_access() {
  if (!temporary_.empty()) return file_.number();
  if (isatty(file_.number()) != 0) {
    throw FileError("cannot write a binary file to a terminal; redirect it, or give a file's name");
  }
  if (!staged_.is_open()) staged_ = memory_file();
  if (!staged_.is_open()) fail();
  return staged_.number();
}

void PendingFile::commit() {
  if (!temporary_.empty()) return rename_temporary();
  const auto send = [&](std::string_view bytes) { append(bytes); };
  if (staged_.is_open() && !staged_.read_to_end(send)) fail();
}

void PendingFile::rename_temporary() {
  copy_permissions(target_, file_.number());
  if (!sync(file_) || std::rename(temporary_.c_str(), target_.c_str()) != 0) fail();
  // The new name lasts once its folder is synced. The file is whole either way.
  sync(Descriptor(open((target_.parent_path() / ".").c_str(), O_RDONLY | O_CLOEXEC)));
}

void PendingFile::fail() const {
  const int cause = errno != 0 ? errno : EIO;
  throw FileError(fmt::format("cannot write {}: {}; {}", target_.string(), std::strerror(cause),
                              remedy_for(cause)));
}

void remove_pending_file() {
  if (const char* path = pending_path) unlink(path);
}

void remove_abandoned_files(const fs::path& folder) {
  std::error_code ignored;
  for (const fs::directory_entry& entry : fs::directory_iterator(folder, ignored)) {
    if (!entry.path().string().ends_with(pending_suffix)) continue;
    const Descriptor file(open(entry.path().c_str(), O_RDWR | O_CLOEXEC));
    if (file.is_open() && lock(file)) fs::remove(entry.path(), ignored);
  }
}

void write_file(const fs::path& path, std::string_view text) {
  PendingFile file(path);
  file.append(text);
  file.commit();
}

void make_folder(const fs::path& path) {
  std::error_code error;
  fs::create_directories(path, error);
  if (error) {
    throw FileError(fmt::format("cannot make the folder {}: {}; choose another place",
                                path.string(), error.message()));
  }
}

}  // namespace hypercheb
