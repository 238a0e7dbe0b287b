#include "formula/limit.hpp"

#include <algorithm>

#include "base/instantiate.hpp"

namespace hypercheb::formula {
namespace {

constexpr int shrinking = 2;
constexpr Index highest_order = 8;

/// Points at these parts of the half-widths. The line leans, so that it leaves every diagonal.
template <Real T>
Matrix<T> approach(const Box<T>& box, const Vector<T>& point, const Vector<T>& parts) {
  Matrix<T> steps(parts.size(), box.dim());
  for (int q = 0; q < box.dim(); ++q) {
    const double lean = 1 + std::fmod(0.618034 * q, 1.0);
    const T step = T(point[q] > box.centre(q) ? -lean : lean) * box.half_width(q);
    steps.col(q) = point[q] + step * parts.array();
  }
  return steps;
}

/// A quotient such as sin(x)/x keeps its digits however near the point is.
template <Real T>
std::optional<T> nearest_value(const Compiled<T>& f, const Box<T>& box, const Vector<T>& point) {
  const Matrix<T> steps = approach(box, point, Vector<T>{{epsilon<T>(), 4 * epsilon<T>()}});
  const Vector<T> values = f.program->values(steps);
  const T error = abs(values[0] - values[1]) + f.noise_at(steps.row(0));
  return error < T(32 * f.expression->size()) * epsilon<T>() * abs(values[0])
             ? std::optional(values[0])
             : std::nullopt;
}

}  // namespace

/// Neville's table, as in Ridders's method. A shorter step wins if it is the more accurate, or if
/// it contradicts the longer ones, which then stepped over a feature.
template <Real T>
std::optional<T> limit_at(const Compiled<T>& f, const Box<T>& box, const Vector<T>& point) {
  if (const std::optional<T> value = nearest_value(f, box, point)) return value;
  Vector<T> parts(std::numeric_limits<T>::digits - 4);
  for (Index k = 0; k < parts.size(); ++k) parts[k] = (k == 0 ? T(1) : parts[k - 1]) / shrinking;
  const Matrix<T> steps = approach(box, point, parts);
  const Vector<T> values = f.program->values(steps);
  T limit = 0, least_error = std::numeric_limits<T>::infinity();
  std::vector<T> before, row;
  for (Index k = 0; k < steps.rows() && isfinite(values[k]); ++k, before = row) {
    const T noise = 4 * f.noise_at(steps.row(k).transpose());
    row = {values[k]};
    T power = 1;
    for (Index order = 0; order < std::min(k, highest_order); ++order) {
      power *= shrinking;
      const T next = row[order] + (row[order] - before[order]) / (power - 1);
      const T error = abs(next - row[order]) + noise;
      row.push_back(next);
      if (error < least_error || abs(next - limit) > 100 * (error + least_error)) {
        limit = next;
        least_error = error;
      }
    }
  }
  const T size = std::max<T>({abs(limit), abs(values[0]), abs(values[1])});
  return least_error <= 10 * sqrt(epsilon<T>()) * size ? std::optional(limit) : std::nullopt;
}

#define INSTANTIATE(T) \
  template std::optional<T> limit_at(const Compiled<T>&, const Box<T>&, const Vector<T>&);
HYPERCHEB_FOR_EACH_REAL(INSTANTIATE)

}  // namespace hypercheb::formula
