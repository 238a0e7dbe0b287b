#include "hypercheb/core/limits.hpp"

#include <sys/resource.h>
#include <unistd.h>

#include <algorithm>
#include <atomic>
#include <filesystem>
#include <fstream>
#include <limits>

#include "hypercheb/core/error.hpp"

namespace hypercheb {
namespace {

constexpr double unlimited = std::numeric_limits<double>::infinity();

double number_in_file(const std::filesystem::path& path) {
  double number = 0;
  return std::ifstream(path) >> number ? number : unlimited;
}

/// The least limit of this process's control group and of those above it.
double control_group_limit() {
  const std::filesystem::path root = "/sys/fs/cgroup";
  double least = std::min(number_in_file(root / "memory.max"),
                          number_in_file(root / "memory/memory.limit_in_bytes"));
  std::ifstream groups("/proc/self/cgroup");
  for (std::string line; std::getline(groups, line);) {
    if (!line.starts_with("0::/")) continue;
    for (std::filesystem::path group = line.substr(4); !group.empty() && group != "/";
         group = group.parent_path()) {
      least = std::min(least, number_in_file(root / group / "memory.max"));
    }
  }
  return least;
}

double usable_memory() {
  const auto page = static_cast<double>(sysconf(_SC_PAGESIZE));
  double least =
      std::min(static_cast<double>(sysconf(_SC_PHYS_PAGES)) * page, control_group_limit());
  // A resource limit counts address space, of which the BLAS reserves much at start-up.
  const double pages_mapped = number_in_file("/proc/self/statm");
  const double mapped = pages_mapped == unlimited ? 0 : pages_mapped * page;
  for (const auto resource : {RLIMIT_AS, RLIMIT_DATA}) {
    rlimit limit{};
    if (getrlimit(resource, &limit) == 0 && limit.rlim_cur != RLIM_INFINITY) {
      const auto cap = static_cast<double>(limit.rlim_cur);
      least = std::min(least, std::max(cap - mapped, cap / 10));
    }
  }
  return least;
}

std::atomic<double>& budget() {
  static std::atomic<double> bytes = 0.8 * usable_memory();
  return bytes;
}

}  // namespace

double memory_budget() { return budget(); }

void set_memory_budget(double bytes) {
  if (!(bytes > 0)) throw InputError("the memory budget must be positive");
  budget() = bytes;
}

}  // namespace hypercheb
