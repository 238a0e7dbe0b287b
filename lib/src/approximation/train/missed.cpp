// Importance sampling. The density is the product of the error's profiles along the axes through
// the witness, which is right for a box or a Gaussian. A ball or a simplex is smaller than its
// profiles suggest, so the points are also drawn towards the witness, rung by rung.
#include "approximation/train/missed.hpp"

#include <algorithm>
#include <numeric>

#include "approximation/weighted/features.hpp"
#include "base/instantiate.hpp"
#include "base/stable_norm.hpp"
#include "base/stacked.hpp"
#include "formula/compiled.hpp"

namespace hypercheb::train {
namespace {

using std::hypot;

constexpr Index most_features = 4;
constexpr Index cells = 8;
constexpr Index draws = 8;
constexpr int most_rungs = 64;
constexpr int bisections = 14;

/// A profile ends where it has fallen by this factor.
constexpr int fall = 100;

template <Real T>
class Feature {
 public:
  Feature(const Target<T>& target, const tensor::DenseTrain<T>& train, Index witness)
      : target_(target),
        train_(train),
        centre_(target.witnesses.points.row(witness)),
        height_(errors(centre_)[0]),
        lower_(ends_towards(target.box.lower())),
        widths_((ends_towards(target.box.upper()) - lower_) / T(cells)) {}

  /// The largest estimates of any rung. Each rung has a quarter of the volume of the last.
  Missed<T> measure(const T& level) const {
    const auto [points, log_volumes] = draw();
    const Matrix<T> middle = centre_.replicate(draws, 1);
    const T negligible = log(epsilon<T>()) - 2 * log(std::max<T>(height_ / level, 1));
    Missed<T> found;
    for (int rung = 0; rung < most_rungs; ++rung) {
      const T shrunk = T(-rung) * log(T(4));
      if (rung > 0 && log_volumes.maxCoeff() + shrunk < negligible) break;
      Matrix<T> near = middle + exp(shrunk / T(target_.dim())) * (points - middle);
      const Vector<T> roots = ((log_volumes.array() + shrunk) / 2).exp() / sqrt(T(draws));
      const Vector<T> parts = errors(near).cwiseProduct(roots);
      found.root_mean_square = std::max(found.root_mean_square, stable_norm(parts));
      if (rung > 0 && parts.dot(roots) <= found.mean) continue;
      found.mean = parts.dot(roots);
      found.points = std::move(near);
    }
    return found;
  }

 private:
  Vector<T> errors(const Matrix<T>& points) const {
    const Vector<T> values = (*formula::formula_of(target_.f))(points);
    return (values - tensor::values(train_, points)).unaryExpr([](const T& error) -> T {
      return isfinite(error) ? abs(error) : T(0);
    });
  }

  /// At the centre with each of these coordinates in turn replaced.
  Vector<T> errors_along(const std::vector<int>& axes, const Vector<T>& x) const {
    Matrix<T> points = centre_.replicate(std::ssize(axes), 1);
    for (Index k = 0; k < points.rows(); ++k) points(k, axes[k]) = x[k];
    return errors(points);
  }

  /// Where each profile ends on the way to a vertex, by bisection on the logarithm of the distance.
  Vector<T> ends_towards(Vector<T> ends) const {
    const Vector<T> at_faces = errors_along(all_axes(), ends);
    std::vector<int> axes = all_axes();
    std::erase_if(axes, [&](int axis) { return fall * at_faces[axis] >= height_; });
    if (axes.empty()) return ends;
    const Vector<T> from = centre_(0, axes).transpose();
    Vector<T> way = ends(axes) - from;
    T ratio = epsilon<T>();
    for (int step = 0; step < bisections; ++step) {
      ratio = sqrt(ratio);
      const Vector<T> found = errors_along(axes, from + ratio * way);
      way = (T(fall) * found.array() < height_).select(ratio * way, way);
    }
    ends(axes) = from + way;
    return ends;
  }

  /// Points, and the logarithm of the share of the box that each stands for.
  std::pair<Matrix<T>, Vector<T>> draw() const {
    Matrix<T> odds(target_.dim(), cells);
    for (Index cell = 0; cell < cells; ++cell) {
      odds.col(cell) = errors_along(all_axes(), lower_ + (T(cell) + T(0.5)) * widths_);
    }
    odds = odds.cwiseMax(height_ / T(fall));
    Random random;
    Matrix<T> points(draws, target_.dim());
    Vector<T> log_volumes = Vector<T>::Zero(draws);
    for (int axis = 0; axis < target_.dim(); ++axis) {
      const T total = odds.row(axis).sum(), length = 2 * target_.box.half_width(axis);
      for (Index k = 0; k < draws; ++k) {
        Index cell = 0;
        T left = T(random.uniform()) * total;
        while (cell + 1 < cells && left >= odds(axis, cell)) left -= odds(axis, cell++);
        points(k, axis) = lower_[axis] + (T(cell) + T(random.uniform())) * widths_[axis];
        log_volumes[k] += log(widths_[axis] / length * (total / odds(axis, cell)));
      }
    }
    return {std::move(points), std::move(log_volumes)};
  }

  std::vector<int> all_axes() const {
    std::vector<int> axes(target_.dim());
    std::iota(axes.begin(), axes.end(), 0);
    return axes;
  }

  const Target<T>& target_;
  const tensor::DenseTrain<T>& train_;
  Matrix<T> centre_;
  T height_;
  Vector<T> lower_, widths_;  ///< Of the cells on each axis.
};

/// The worst witness of each of the features that are missed most.
template <Real T>
std::vector<Index> worst_witnesses(const Pool<T>& pool, const tensor::DenseTrain<T>& train) {
  const formula::Witnesses<T>& witnesses = pool.target().witnesses;
  Vector<T> misfits = witnesses.misfits(tensor::values(train, witnesses.points));
  for (Index k = 0; k < misfits.size(); ++k) {
    const T tolerated = T(pool.target().tolerance) * pool.weight(witnesses.values[k]);
    if (!(misfits[k] > tolerated) || pool.is_excused(witnesses.points.row(k))) misfits[k] = 0;
  }
  std::vector<Index> ends, worst;
  for (const Index centre : witnesses.centres) ends.push_back(centre + 1);
  ends.push_back(witnesses.size());
  Index first = 0;
  for (const Index end : ends) {
    Index row = 0;
    if (first < end && misfits.segment(first, end - first).maxCoeff(&row) > 0)
      worst.push_back(first + row);
    first = end;
  }
  std::ranges::stable_sort(worst, std::greater(), [&](Index row) { return misfits[row]; });
  worst.resize(std::min(std::ssize(worst), most_features));
  return worst;
}

/// Under laws no volume is measured, since the density of a feature's likeliest point stands for
/// it.
template <Real T>
Missed<T> missed_under_laws(const Pool<T>& pool, const tensor::DenseTrain<T>& train) {
  const Target<T>& target = pool.target();
  const auto values = [&](const Matrix<T>& points) { return tensor::values(train, points); };
  const weighted::LikelyErrors<T> found =
      weighted::likely_errors<T>(target, values, 16 * epsilon<T>() * pool.level());
  Missed<T> all{.points = Matrix<T>(0, target.dim())};
  for (Index k = 0; k < found.points.rows(); ++k) {
    if (pool.is_excused(found.points.row(k))) continue;
    const T error = found.errors[k] * found.weights[k];
    all.mean = std::max<T>(all.mean, error * found.weights[k]);
    all.root_mean_square = std::max(all.root_mean_square, error);
    if (error > pool.aim() * pool.weight(found.values[k] * found.weights[k])) {
      all.points = stacked<Matrix<T>>(std::move(all.points), found.points.row(k));
    }
  }
  return all;
}

}  // namespace

template <Real T>
Missed<T> missed_features(const Pool<T>& pool, const tensor::DenseTrain<T>& train) {
  const Target<T>& target = pool.target();
  if (target.has_laws())
    return pool.poles().empty() ? missed_under_laws(pool, train)
                                : Missed<T>{.points = Matrix<T>(0, target.dim())};
  const T level = pool.weight(pool.level()), tolerance = T(target.tolerance);
  Missed<T> all{.points = Matrix<T>(0, target.dim())};
  for (const Index witness : worst_witnesses(pool, train)) {
    const Missed<T> own = Feature<T>(target, train, witness).measure(level);
    all.mean += own.mean;
    all.root_mean_square = hypot(all.root_mean_square, own.root_mean_square);
    if (own.mean > tolerance * level || own.root_mean_square > sqrt(tolerance) * level)
      all.points = stacked(std::move(all.points), own.points);
  }
  return all;
}

#define INSTANTIATE(T) \
  template Missed<T> missed_features(const Pool<T>&, const tensor::DenseTrain<T>&);
HYPERCHEB_FOR_EACH_REAL(INSTANTIATE)

}  // namespace hypercheb::train
