#include "formula/witnesses.hpp"

#include <algorithm>

#include "base/instantiate.hpp"
#include "base/largest.hpp"
#include "formula/compiled.hpp"
#include "formula/search/features.hpp"
#include "formula/search/maximise.hpp"

namespace hypercheb::formula {
namespace {

template <Real T>
Cell cell_of(const Expression& f, const Vector<T>& lower, const Vector<T>& upper) {
  Cell cell;
  for (const int axis : f.axes()) {
    cell.push_back({static_cast<double>(lower[axis]), static_cast<double>(upper[axis])});
  }
  return cell;
}

/// The lesser of two points' bounds, since one may be near a singularity.
double noise_in(const Expression& f, const Cell& cell, double epsilon) {
  const Point slant = Point::LinSpaced(std::ssize(cell), 0.83, 0.37);
  const Point offset = slant.cwiseProduct(half_widths(cell));
  const double noise = std::min(f.rounding_error(middle(cell) + offset, epsilon),
                                f.rounding_error(middle(cell) - 0.7 * offset, epsilon));
  return isfinite(noise) ? noise : 0;
}

/// The rungs as points of the box, which rounding must not take them out of.
template <Real T>
Matrix<T> box_points(const std::vector<Rung>& rungs, const std::vector<int>& axes,
                     const Vector<T>& lower, const Vector<T>& upper) {
  Matrix<T> points = (lower / 2 + upper / 2).transpose().replicate(std::ssize(rungs), 1);
  for (Index row = 0; row < points.rows(); ++row) {
    for (Index k = 0; k < std::ssize(axes); ++k) {
      points(row, axes[k]) = std::clamp(T(rungs[row].point[k]), lower[axes[k]], upper[axes[k]]);
    }
  }
  return points;
}

}  // namespace

template <Real T>
Vector<T> Witnesses<T>::misfits(const Vector<T>& approximations) const {
  return ((values - approximations).cwiseAbs() - noise).cwiseMax(T(0)).cwiseProduct(weights);
}

template <Real T>
T Witnesses<T>::misfit(const Vector<T>& approximations) const {
  return largest(misfits(approximations));
}

template <Real T>
Matrix<T> Witnesses<T>::highest(Index count) const {
  if (size() == 0) return points;
  const Vector<T> heights = misfits(Vector<T>::Zero(size()));
  std::vector<Index> rows = centres;
  Index top = 0;
  heights.maxCoeff(&top);
  if (std::ranges::count(rows, top) == 0) rows.push_back(top);
  std::ranges::stable_sort(rows, std::greater(), [&](Index row) { return heights[row]; });
  rows.resize(std::min(count, std::ssize(rows)));
  return points(rows, Eigen::all);
}

template <Real T>
Witnesses<T> find_witnesses(const Function<T>& f, const Vector<T>& lower, const Vector<T>& upper) {
  Witnesses<T> result{.points = Matrix<T>(0, lower.size())};
  const Compiled<T>* formula = formula_of(f);
  if (formula == nullptr || formula->dim != lower.size()) return result;
  const Expression& expression = *formula->expression;
  const Cell cell = cell_of(expression, lower, upper);
  const auto unit = static_cast<double>(epsilon<T>());
  const auto [rungs, is_complete] = find_features(expression, cell);
  const Matrix<T> points = box_points(rungs, expression.axes(), lower, upper);
  const Vector<T> values = formula->program->values(points);

  std::vector<Index> kept;
  Vector<T> noise(points.rows()), reach(points.rows());
  for (Index row = 0; row < points.rows(); ++row) {
    noise[row] = formula->noise_at(points.row(row));
    reach[row] = T(rungs[row].reach);
    if (!isfinite(values[row]) || !isfinite(noise[row])) continue;
    if (rungs[row].is_centre) result.centres.push_back(std::ssize(kept));
    kept.push_back(row);
  }
  result.points = points(kept, Eigen::all);
  result.values = values(kept);
  result.noise = noise(kept);
  result.reach = reach(kept);
  result.weights = Vector<T>::Ones(result.size());
  result.usual_noise = T(noise_in(expression, cell, unit));
  result.is_complete = is_complete;
  return result;
}

template <Real T>
double usual_noise(const Function<T>& f, const Vector<T>& lower, const Vector<T>& upper) {
  const Compiled<T>* formula = formula_of(f);
  if (formula == nullptr || formula->dim != lower.size()) return 0;
  const Expression& expression = *formula->expression;
  return noise_in(expression, cell_of(expression, lower, upper), static_cast<double>(epsilon<T>()));
}

#define INSTANTIATE(T)                                                                 \
  template double usual_noise(const Function<T>&, const Vector<T>&, const Vector<T>&); \
  template struct Witnesses<T>;                                                        \
  template Witnesses<T> find_witnesses(const Function<T>&, const Vector<T>&, const Vector<T>&);
HYPERCHEB_FOR_EACH_REAL(INSTANTIATE)

}  // namespace hypercheb::formula
