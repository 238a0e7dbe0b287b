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

/// The value at a tiny step, if the formula keeps its digits there and has settled, to the rounding
/// of that value or of `size`.
template <Real T>
std::optional<T> settled_value(const Compiled<T>& f, const Box<T>& box, const Vector<T>& point,
                               const Vector<T>& parts, const T& size) {
  const Matrix<T> steps = approach(box, point, parts);
  const Vector<T> values = f.program->values(steps);
  const T error = abs(values[0] - values[1]) + f.noise_at(steps.row(0));
  const T rounding =
      T(32 * f.expression->size()) * epsilon<T>() * std::max<T>(abs(values[0]), size);
  return error < rounding ? std::optional(values[0]) : std::nullopt;
}

/// Whether some function in the formula is asked for a value that it has not, as √−1 is. That is
/// no 0/0.
bool leaves_a_domain(const Expression& formula, const Point& x) {
  const Vector<double> values = formula.values(x);
  for (NodeId id = 0; id < formula.size(); ++id) {
    const auto [operation, left, right] = formula[id];
    if (operand_count(operation) != 1 && operation != Operation::power) continue;
    if (isnan(values[id]) && isfinite(values[left]) && isfinite(values[right])) return true;
  }
  return false;
}

}  // namespace

/// Neville's table, as in Ridders's method. A shorter step wins if it is the more accurate, or if
/// it contradicts the longer ones, which then stepped over a feature.
template <Real T>
std::optional<T> limit_at(const Compiled<T>& f, const Box<T>& box, const Vector<T>& point) {
  const T eps = epsilon<T>();
  if (auto value = settled_value<T>(f, box, point, Vector<T>{{eps, 4 * eps}}, 0)) return value;
  Vector<T> parts(std::numeric_limits<T>::digits - 4);
  for (Index k = 0; k < parts.size(); ++k) parts[k] = (k == 0 ? T(1) : parts[k - 1]) / shrinking;
  const Matrix<T> steps = approach(box, point, parts);
  const Vector<T> values = f.program->values(steps);
  // Around 0 the numbers allow far shorter steps, which √x log x needs.
  const Vector<T> tiny = Vector<T>{{eps, T(1)}} * (eps * eps * eps);
  if (auto value = settled_value<T>(f, box, point, tiny, abs(values[1]))) return value;
  const Index first_nan =
      std::ranges::find_if(values, [](const T& v) { return isnan(v); }) - values.begin();
  if (first_nan < values.size() &&
      leaves_a_domain(*f.expression,
                      steps(first_nan, f.expression->axes()).template cast<double>())) {
    return std::nullopt;
  }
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
  return least_error <= 10 * sqrt(eps) * size ? std::optional(limit) : std::nullopt;
}

#define INSTANTIATE(T) \
  template std::optional<T> limit_at(const Compiled<T>&, const Box<T>&, const Vector<T>&);
HYPERCHEB_FOR_EACH_REAL(INSTANTIATE)

}  // namespace hypercheb::formula
