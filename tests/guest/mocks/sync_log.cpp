// Writes each sync and rename to standard error, in order.
#include <fcntl.h>
#include <sys/stat.h>
#include <unistd.h>

#include <cstdio>

// NOLINTBEGIN(readability-inconsistent-declaration-parameter-name): glibc's names are reserved.
extern "C" int fsync(int descriptor) {
  struct stat status {};
  fstat(descriptor, &status);
  std::fputs(S_ISDIR(status.st_mode) ? "sync folder\n" : "sync file\n", stderr);
  return 0;
}

extern "C" int rename(const char* from, const char* to) noexcept {
  std::fputs("rename\n", stderr);
  return renameat(AT_FDCWD, from, AT_FDCWD, to);
}
// NOLINTEND(readability-inconsistent-declaration-parameter-name)
