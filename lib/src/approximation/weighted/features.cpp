#include "approximation/weighted/features.hpp"

#include <algorithm>

#include "base/instantiate.hpp"
#include "base/stacked.hpp"
#include "formula/compiled.hpp"

namespace hypercheb::weighted {
namespace {

constexpr std::size_t heaviest_starts = 24, other_starts = 48;
constexpr int most_groups = 16;

/// In each pass, a coordinate keeps these parts of its distance from the median.
constexpr std::array kept_parts{0.0, 0.5, 0.0, 0.7, 0.85, 0.93};

/// The witnesses with the highest scores, and an even choice of the others that are wrong.
template <Real T>
std::vector<Index> starts(const Vector<T>& misfits, const Vector<T>& scores, const T& negligible) {
  std::vector<Index> wrong;
  for (Index k = 0; k < misfits.size(); ++k) {
    if (misfits[k] > negligible) wrong.push_back(k);
  }
  std::vector<Index> chosen = wrong;
  std::ranges::stable_sort(chosen, std::greater(), [&](Index k) { return scores[k]; });
  chosen.resize(std::min(chosen.size(), heaviest_starts));
  for (std::size_t k = 0; k < wrong.size(); k += wrong.size() / other_starts + 1) {
    append_new(chosen, {wrong[k]});
  }
  return chosen;
}

}  // namespace

template <Real T>
LikelyErrors<T> likely_errors(const train::Target<T>& target,
                              const std::function<Vector<T>(const Matrix<T>&)>& approximation,
                              const T& negligible) {
  const formula::Compiled<T>* formula = formula::formula_of(target.f);
  const formula::Witnesses<T>& witnesses = target.witnesses;
  if (!formula || witnesses.size() == 0) return {Matrix<T>(0, target.dim())};
  const auto scores_at = [&](const Matrix<T>& points) -> Vector<T> {
    const Vector<T> errors = (*formula)(points)-approximation(points);
    return errors.binaryExpr(depths(target.measures, points),
                             [](const T& error, const T& depth) -> T {
                               return isfinite(error) ? log(abs(error)) - depth / 2
                                                      : -std::numeric_limits<T>::infinity();
                             });
  };
  const Vector<T> first = scores_at(witnesses.points);
  const std::vector<Index> rows =
      starts(witnesses.misfits(approximation(witnesses.points)), first, negligible);
  Matrix<T> points = witnesses.points(rows, Eigen::all);
  if (rows.empty()) return {points};
  Vector<T> scores = first(rows);
  const Matrix<T> medians =
      quantiles(target.measures, Matrix<double>::Constant(1, target.dim(), 0.5));
  for (const double part : kept_parts) {
    for (int group = 0; group < std::min(target.dim(), most_groups); ++group) {
      Matrix<T> moved = points;
      for (int q = group; q < target.dim(); q += most_groups) {
        moved.col(q) = medians(q) + T(part) * (points.col(q).array() - medians(q));
      }
      const Vector<T> found = scores_at(moved);
      for (Index k = 0; k < found.size(); ++k) {
        if (found[k] > scores[k]) points.row(k) = moved.row(k);
      }
      scores = scores.cwiseMax(found);
    }
  }
  LikelyErrors<T> result{
      points, (*formula)(points), {}, (depths(target.measures, points) / T(-2)).array().exp()};
  result.errors = (result.values - approximation(points)).cwiseAbs();
  for (Index k = 0; k < points.rows(); ++k) {
    const T error = result.errors[k] - formula->noise_at(points.row(k));
    result.errors[k] = error > 0 ? error : T(0);
  }
  return result;
}

#define INSTANTIATE(T)                    \
  template LikelyErrors<T> likely_errors( \
      const train::Target<T>&, const std::function<Vector<T>(const Matrix<T>&)>&, const T&);
HYPERCHEB_FOR_EACH_REAL(INSTANTIATE)

}  // namespace hypercheb::weighted
