#include "base/require.hpp"

#include <fmt/format.h>

#include <array>

#include "base/instantiate.hpp"
#include "hypercheb/core/error.hpp"
#include "hypercheb/core/limits.hpp"

namespace hypercheb {
namespace {

std::string bytes_text(double bytes) {
  constexpr std::array units{"bytes", "kB", "MB", "GB", "TB", "PB"};
  std::size_t unit = 0;
  for (; bytes >= 999.5 && unit + 1 < units.size(); ++unit) bytes /= 1000;
  return fmt::format("{:.3g} {}", bytes, units.at(unit));
}

}  // namespace

void require_dim(long long dim) {
  require_at_least("the dimension", dim, 1);
  if (dim > max_dim) {
    throw LimitError(fmt::format("the dimension must be at most {}, not {}", max_dim, dim));
  }
}

void require_positive(std::string_view what, double value) {
  if (value > 0 && isfinite(value)) return;
  throw InputError(fmt::format("{} must be positive and finite, not {}", what, value));
}

void require_at_least(std::string_view what, Index value, Index least) {
  if (value >= least) return;
  throw InputError(fmt::format("{} must be at least {}, not {}", what, least, value));
}

void require_between(std::string_view what, Index value, Index least, Index most) {
  if (value >= least && value <= most) return;
  throw InputError(fmt::format("{} must be from {} to {}, not {}", what, least, most, value));
}

void require_axis(int axis, int dim) {
  if (axis >= 0 && axis < dim) return;
  throw InputError(
      fmt::format("an axis must be at least 0 and below the dimension, {}, not {}", dim, axis));
}

template <Real T>
void require_tolerance(double tolerance) {
  if (!(tolerance > 0 && tolerance < 1)) {
    throw InputError(fmt::format("the tolerance must be between 0 and 1, not {}", tolerance));
  }
  const double floor = 8 * static_cast<double>(epsilon<T>());
  if (tolerance >= floor) return;
  const std::string_view remedy =
      precision_of<T> == Precision::binary32   ? ", or use `precision=double`"
      : precision_of<T> == Precision::binary64 ? ", or use `precision=quad`"
                                               : "";
  throw InputError(
      fmt::format("the tolerance {} is below {:.1e}, the floor of {} precision; raise it{}",
                  tolerance, floor, name(precision_of<T>), remedy));
}

void require_memory(double bytes, std::string_view job, std::string_view remedy) {
  if (bytes <= memory_budget()) return;
  throw LimitError(fmt::format("{} needs {} of memory, over the limit of {} (`memory_budget`); {}",
                               job, bytes_text(bytes), bytes_text(memory_budget()), remedy));
}

#define INSTANTIATE(T) template void require_tolerance<T>(double);
HYPERCHEB_FOR_EACH_REAL(INSTANTIATE)

}  // namespace hypercheb
