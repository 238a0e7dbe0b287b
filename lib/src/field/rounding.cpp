#include "field/rounding.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "base/instantiate.hpp"
#include "base/largest.hpp"

namespace hypercheb {

template <Real T>
Field<T> with_rounding_error(const Field<T>& f, const Field<Wider<T>>& repeated,
                             const Matrix<T>& points) {
  using W = Wider<T>;
  const auto error = static_cast<T>(
      largest<W>(f.values(points).template cast<W>() - repeated.values(points.template cast<W>())));
  Accuracy<T> accuracy = f.accuracy();
  accuracy.rounding_error = error;
  if (error <= f.error_estimate()) return f.with_accuracy(std::move(accuracy));

  for (auto* size :
       {&accuracy.error_estimate, &accuracy.mean_error_estimate, &accuracy.typical_error}) {
    if (*size) *size = std::max<T>(**size, error);
  }
  const T tolerated = T(accuracy.tolerance.value_or(0)) * accuracy.magnitude.value_or(T(0));
  if (accuracy.converged() && error > tolerated) {
    accuracy.tolerance_met = false;
    accuracy.warnings.push_back(fmt::format(
        "the tolerance was not reached: rounding alone moves the result by {:.1e}; raise the "
        "precision or the tolerance",
        static_cast<double>(error)));
  }
  return f.with_accuracy(std::move(accuracy));
}

#define INSTANTIATE(T) \
  template Field<T> with_rounding_error(const Field<T>&, const Field<Wider<T>>&, const Matrix<T>&);
HYPERCHEB_FOR_EACH_REAL(INSTANTIATE)

}  // namespace hypercheb
