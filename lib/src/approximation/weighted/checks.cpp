#include "approximation/weighted/checks.hpp"

#include "approximation/weighted/features.hpp"
#include "base/instantiate.hpp"
#include "base/largest.hpp"
#include "base/stable_norm.hpp"
#include "base/stacked.hpp"
#include "hypercheb/core/error.hpp"
#include "hypercheb/sampling/points.hpp"

namespace hypercheb::weighted {
namespace {

/// The draws themselves reach about the first of the tails.
constexpr double first_tail = 1e-3, tail_ratio = 30;

}  // namespace

template <Real T>
Checks<T>::Checks(const train::Target<T>& target) : target_(target), points_(0, target.dim()) {
  sample(target.check_points, Vector<T>::Ones(target.check_points.rows()));
}

template <Real T>
void Checks<T>::sample(const Matrix<T>& points, const Vector<T>& weights) {
  if (points.rows() == 0) return;
  values_ = stacked(std::move(values_), target_.f.values(points));
  points_ = stacked(std::move(points_), points);
  weights_ = stacked(std::move(weights_), weights);
  samples_ += points.rows();
}

template <Real T>
T Checks<T>::magnitude() const {
  return largest<T>(values_.cwiseProduct(weights_));
}

/// Sobol points are dyadic, and a random shift removes that.
template <Real T>
Matrix<T> Checks<T>::next_draws(Index count) {
  const Matrix<double> shift = uniform_points<double>(PointKind::random, target_.dim(), 1, 1);
  const Matrix<double> shifted =
      uniform_points<double>(PointKind::sobol, target_.dim(), count, draws()).rowwise() +
      shift.row(0);
  return quantiles(target_.measures, shifted.array() - shifted.array().floor());
}

template <Real T>
void Checks<T>::add_draws(Index count) {
  if (count <= 0) return;
  const Index first = points_.rows();
  sample(next_draws(count), Vector<T>::Ones(count));
  for (Index row = first; row < points_.rows(); ++row) drawn_.push_back(row);
}

template <Real T>
void Checks<T>::add_tails(Index most) {
  if (most <= 0 || !in_tails_.empty()) return;
  Matrix<T> points = next_draws(most);
  Vector<T> weights(most);
  Index count = 0;
  const double last_tail = target_.is_costly ? first_tail : target_.tolerance / 1000;
  for (double tail = first_tail; tail >= last_tail; tail /= tail_ratio) {
    for (int face = 0; face < 2 * target_.dim() && count < most; ++face) {
      const Measure<T>& measure = target_.measures[face / 2];
      const T x = measure.from_tail(tail, face % 2);
      if (x == measure.end(face % 2) || measure.is_uniform()) continue;
      points(count, face / 2) = x;
      weights[count] = T(sqrt(tail));
      in_tails_.push_back(points_.rows() + count++);
    }
  }
  sample(points.topRows(count), weights.head(count));
}

template <Real T>
void Checks<T>::add_features(const ChaosForm<T>& f, const T& negligible) {
  const LikelyErrors<T> found = likely_errors<T>(
      target_, [&](const Matrix<T>& x) { return f.values(x); }, negligible);
  std::vector<Index> rows;
  for (Index k = 0; k < found.errors.size(); ++k) {
    if (found.errors[k] * found.weights[k] > negligible) rows.push_back(k);
  }
  points_ = stacked<Matrix<T>>(std::move(points_), found.points(rows, Eigen::all));
  values_ = stacked<Vector<T>>(std::move(values_), found.values(rows));
  weights_ = stacked<Vector<T>>(std::move(weights_), found.weights(rows));
}

template <Real T>
Errors<T> Checks<T>::measure(const ChaosForm<T>& f) const {
  const Vector<T> errors = (values_ - f.values(points_)).cwiseAbs();
  if (!errors.allFinite()) {
    throw InputError("the function is too large for this precision; scale it down");
  }
  const Vector<T> weighted = errors.cwiseProduct(weights_);
  Index row = 0;
  const T greatest = weighted.maxCoeff(&row);
  const T in_bulk = stable_norm(errors(drawn_)) / sqrt(T(draws()));
  return {std::max(in_bulk, largest<T>(weighted(in_tails_))), greatest, points_.row(row),
          errors[row]};
}

#define INSTANTIATE(T) template class Checks<T>;
HYPERCHEB_FOR_EACH_REAL(INSTANTIATE)

}  // namespace hypercheb::weighted
