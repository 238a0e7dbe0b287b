#include "field/rounding.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "base/clamped.hpp"
#include "base/instantiate.hpp"
#include "base/largest.hpp"

namespace hypercheb {
namespace {

template <Real T>
T distance(const Field<T>& f, const Field<Wider<T>>& repeated, const Matrix<T>& points) {
  using W = Wider<T>;
  const Box<W>& box = repeated.box();  // It differs from that of f by rounding.
  const Matrix<W> inside = clamped<W>(points.template cast<W>(), box.lower(), box.upper());
  return static_cast<T>(largest<W>(f.values(points).template cast<W>() - repeated.values(inside)));
}

template <Real T>
void raise_to_rounding(Accuracy<T>& accuracy, const T& error) {
  for (auto* size :
       {&accuracy.error_estimate, &accuracy.mean_error_estimate, &accuracy.typical_error}) {
    if (*size) *size = std::max<T>(**size, error);
  }
  if (accuracy.check_errors.rows() > 0) {
    accuracy.check_errors.col(0) = accuracy.check_errors.col(0).cwiseMax(error);
  }
  if (error <= T(accuracy.tolerance.value_or(poor_error)) * accuracy.magnitude.value_or(0)) return;
  accuracy.warnings.push_back(fmt::format(
      "{}rounding alone moves the result by {:.1e}; raise the precision",
      accuracy.converged() ? "the tolerance was not reached: " : "", static_cast<double>(error)));
  if (accuracy.converged()) accuracy.tolerance_met = false;
}

}  // namespace

template <Real T>
Field<T> with_rounding_error(const Field<T>& f, const std::function<T()>& measure) {
  Accuracy<T> accuracy = f.accuracy();
  try {
    const T error = measure();
    accuracy.rounding_error = error;
    if (!(error <= f.error_estimate())) raise_to_rounding(accuracy, error);
  } catch (const InputError& refusal) {
    accuracy.warnings.push_back(fmt::format(
        "rounding was not checked, because in the higher precision {}", refusal.what()));
  }
  return f.with_accuracy(std::move(accuracy));
}

template <Real T>
Field<T> with_rounding_error(const Field<T>& f, const std::function<Field<Wider<T>>()>& repeat,
                             const Matrix<T>& points) {
  return with_rounding_error<T>(f, [&] { return distance(f, repeat(), points); });
}

#define INSTANTIATE(T)                                                                            \
  template Field<T> with_rounding_error(const Field<T>&, const std::function<T()>&);              \
  template Field<T> with_rounding_error(const Field<T>&, const std::function<Field<Wider<T>>()>&, \
                                        const Matrix<T>&);
HYPERCHEB_FOR_EACH_REAL(INSTANTIATE)

}  // namespace hypercheb
