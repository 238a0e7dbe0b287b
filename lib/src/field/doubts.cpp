#include "field/doubts.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <limits>

#include "base/instantiate.hpp"
#include "core/point_text.hpp"
#include "expansion/variation.hpp"
#include "field/form.hpp"

namespace hypercheb {
namespace {

/// An error of a tenth of the standard deviation can move a Sobol index by a few hundredths.
constexpr int least_deviation_per_error = 10;

constexpr Index most_examined_values = 64;

}  // namespace

template <Real T>
std::vector<std::string> statistics_doubts(const Spread<T>& spread, const T& estimate,
                                           const T& error) {
  using std::hypot;
  const auto& [mean, deviation] = spread;
  if (is_rounding(deviation, mean) && is_rounding(error, mean)) {
    if (deviation == 0) return {};
    return {
        "the function varies by little more than its rounding, so the Sobol indices are given as "
        "0; subtract its mean, or raise the precision"};
  }
  std::vector<std::string> doubts;
  if (least_deviation_per_error * error > deviation) {
    doubts.push_back(
        fmt::format("the error, {:.1e}, is large beside the standard deviation, {:.1e}, so the "
                    "variance and the Sobol indices may have no correct digit, and the mean is "
                    "only as good as the error estimate; fit more closely",
                    static_cast<double>(error), static_cast<double>(deviation)));
  } else if (10 * estimate > hypot(mean, deviation)) {
    // A tolerance is relative to the largest value, which in a peaked function is far above the
    // rest.
    doubts.emplace_back(
        "the error estimate is large beside the function's root mean square, so the integral may "
        "have no correct digit; fit more closely");
  }
  const T variance = deviation * deviation;
  if (deviation > 0 && (variance < std::numeric_limits<T>::min() || !isfinite(variance))) {
    doubts.push_back(fmt::format(
        "the variance {} in this precision, though the Sobol indices do not; scale the function",
        variance < 1 ? "underflows" : "overflows"));
  }
  return doubts;
}

template <Real T>
std::vector<std::string> value_doubts(const Field<T>& f, const Matrix<T>& points,
                                      const Vector<T>& values, const Vector<T>& errors) {
  std::vector<Index> small;
  for (Index k = 0; k < values.size(); ++k) {
    if (abs(values[k]) < errors[k]) small.push_back(k);
  }
  if (small.empty()) return {};
  const Index count = std::ssize(small);
  small.resize(std::min(count, most_examined_values));
  // Up to a twentieth of a half-width towards the centre, by another part on each axis.
  const Box<T> box = f.form().usual_box();
  Matrix<T> nearby = points(small, Eigen::all);
  for (int q = 0; q < box.dim(); ++q) {
    const T step = T(1 + q % 7 + 7) / 280 * box.half_width(q);
    for (T& x : nearby.col(q)) x += x > box.centre(q) ? -step : step;
  }
  Index least = 0;
  const Vector<T> around = f.values(nearby).cwiseAbs();
  if (around.cwiseQuotient(errors(small)).minCoeff(&least) > 1000) return {};
  return {fmt::format(
      "the value at {} is below the error estimate, {:.1e}, so it may have no correct digit{}; "
      "errors go with the largest value, so ask for more accuracy or shrink the box",
      point_text<T>(points.row(small[least]).transpose()),
      static_cast<double>(errors[small[least]]),
      count > 1 ? fmt::format(" ({} of the values are that small)", count) : "")};
}

template <Real T>
std::vector<std::string> gradient_doubts(const Field<T>& f, const Matrix<T>& points,
                                         const Matrix<T>& gradients, const Vector<T>& errors) {
  const Accuracy<T>& accuracy = f.accuracy();
  const T usual =
      accuracy.magnitude.value_or(T(0)) / (f.box().upper() - f.box().lower()).minCoeff();
  const T share = T(sqrt(accuracy.tolerance.value_or(1e-4)));
  for (Index k = 0; k < points.rows() && !accuracy.missed(); ++k) {
    const T size = gradients.row(k).cwiseAbs().maxCoeff();
    if (errors[k] <= std::max<T>(share, T(1e-3)) * std::max(size, usual)) continue;
    return {
        fmt::format("the gradient at {} has the size {:.1e} and may be off by {:.1e}; on an edge "
                    "it may be infinite, and elsewhere a higher precision helps",
                    point_text<T>(points.row(k).transpose()), static_cast<double>(size),
                    static_cast<double>(errors[k]))};
  }
  return {};
}

template <Real T>
std::vector<std::string> integral_doubts(const T& mean, const Box<T>& box) {
  const T integral = box.times_volume(mean);
  if (isfinite(mean) && !isfinite(integral)) {
    return {"the integral overflows in this precision; use the mean"};
  }
  if (mean != 0 && abs(integral) < std::numeric_limits<T>::min()) {
    return {"the integral underflows in this precision; use the mean"};
  }
  return {};
}

#define INSTANTIATE(T)                                                                       \
  template std::vector<std::string> statistics_doubts(const Spread<T>&, const T&, const T&); \
  template std::vector<std::string> value_doubts(const Field<T>&, const Matrix<T>&,          \
                                                 const Vector<T>&, const Vector<T>&);        \
  template std::vector<std::string> gradient_doubts(const Field<T>&, const Matrix<T>&,       \
                                                    const Matrix<T>&, const Vector<T>&);     \
  template std::vector<std::string> integral_doubts(const T&, const Box<T>&);
HYPERCHEB_FOR_EACH_REAL(INSTANTIATE)

}  // namespace hypercheb
