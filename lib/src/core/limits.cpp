#include "hypercheb/core/limits.hpp"

#include <unistd.h>

#include <algorithm>
#include <atomic>

#include "hypercheb/core/error.hpp"
#include "machine/address_space.hpp"
#include "machine/control_group.hpp"
#include "machine/openblas.hpp"

namespace hypercheb {
namespace {

double usable_memory() {
  const double installed =
      static_cast<double>(sysconf(_SC_PHYS_PAGES)) * static_cast<double>(sysconf(_SC_PAGESIZE));
  reserve_blas_threads();  // Their buffers come out of the address space first.
  return std::min({installed, control_group_memory(), address_space_left()});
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
