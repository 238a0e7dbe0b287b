#include "machine/address_space.hpp"

#include <fcntl.h>
#include <sys/resource.h>
#include <unistd.h>

#include <algorithm>
#include <array>
#include <charconv>
#include <limits>

namespace hypercheb {
namespace {

/// A field of /proc/self/statm, counted from 0, in bytes; 0 if there is no /proc.
double mapped_bytes(int field) {
  std::array<char, 256> text{};
  const int file = open("/proc/self/statm", O_RDONLY | O_CLOEXEC);
  if (file < 0) return 0;
  const char* end = text.data() + std::max<ssize_t>(read(file, text.data(), text.size()), 0);
  close(file);
  long pages = 0;
  for (const char* next = text.data(); field >= 0 && next < end; --field) {
    next = std::from_chars(next, end, pages).ptr + 1;
  }
  return static_cast<double>(pages * sysconf(_SC_PAGESIZE));
}

double left_under(int resource, int field) {
  rlimit limit{};
  if (getrlimit(resource, &limit) != 0 || limit.rlim_cur == RLIM_INFINITY) {
    return std::numeric_limits<double>::infinity();
  }
  return std::max(static_cast<double>(limit.rlim_cur) - mapped_bytes(field), 0.0);
}

}  // namespace

double address_space_left() {
  constexpr int all_pages = 0, data_pages = 5;
  return std::min(left_under(RLIMIT_AS, all_pages), left_under(RLIMIT_DATA, data_pages));
}

}  // namespace hypercheb
