#include "approximation/train/pool.hpp"

#include <algorithm>

#include "approximation/adaptive/adaptation.hpp"
#include "approximation/train/tail_draws.hpp"
#include "base/clamped.hpp"
#include "base/instantiate.hpp"
#include "base/largest.hpp"
#include "base/stacked.hpp"
#include "field/train_form.hpp"
#include "formula/compiled.hpp"
#include "machine/parallel.hpp"

namespace hypercheb::train {
namespace {

/// The coordinates of one batch of joins stay in the cache.
constexpr Index batch_entries = 1 << 16;
constexpr Index least_batch = 128;

constexpr int peak_ratio = 10;
constexpr int hidden_peak_ratio = 10'000;

/// Up to this many operations, a formula's noise is bounded at each point.
constexpr int most_examined_operations = 100;

/// The noise of a formula at those points that are near a 0/0, and 0 at the others.
template <Real T>
Vector<T> lost_digits(const Target<T>& target, const Matrix<T>& points) {
  Vector<T> noises = Vector<T>::Zero(points.rows());
  const formula::Compiled<T>* formula = formula::formula_of(target.f);
  if (!formula || formula->expression->size() > most_examined_operations) return noises;
  for (Index k = 0; k < points.rows(); ++k) {
    const T noise = formula->noise_at(points.row(k));
    if (isfinite(noise) && noise > 100 * target.witnesses.usual_noise) noises[k] = noise;
  }
  return noises;
}

}  // namespace

template <Real T>
Matrix<T> tilted_points(const Box<T>& box, Index count, Random& random) {
  enum Aim { centre, lowest, highest, diagonal, vertex, aims };
  Matrix<double> points(count, box.dim());
  for (Index i = 0; i < count; ++i) {
    const auto aim = static_cast<Aim>(i % aims);
    // A tenth of the points arrive. One of each is enough where the aim is fixed.
    const double least = aim < diagonal ? 0 : -0.1;
    const double way = i < aims ? 0 : std::max(least + (1 - least) * random.uniform(), 0.0);
    const double along = aim == diagonal ? 2 * random.uniform() - 1
                         : aim == lowest ? -1
                                         : aim == highest;
    for (double& x : points.row(i)) {
      const double u = 2 * random.uniform() - 1,
                   end = aim == vertex ? std::copysign(1.0, u) : along;
      x = end + way * way * (u - end);
    }
  }
  return box.from_reference(points.cast<T>());
}

template <Real T>
Matrix<T> typical_points(const Target<T>& target, Index count, Random& random) {
  if (target.has_laws()) {
    Matrix<double> levels(count, target.dim());
    for (double& level : levels.reshaped()) level = random.uniform();
    return clamped<T>(quantiles(target.measures, levels), target.box.lower(), target.box.upper());
  }
  Matrix<T> points(count, target.dim());
  for (T& x : points.reshaped()) x = T(2 * random.uniform() - 1);
  return target.box.from_reference(std::move(points));
}

template <Real T>
Pool<T>::Pool(const Target<T>& target, std::vector<Cuts<T>> cuts, Index budget)
    : target_(target), cuts_(std::move(cuts)), budget_(budget), points_(0, target.dim()) {}

template <Real T>
void Pool<T>::spend(Index count) {
  if (count > spare_samples()) throw OutOfSamples();
  samples_ += count;
}

template <Real T>
Vector<T> Pool<T>::sample(const Matrix<T>& points) {
  spend(points.rows());
  return points.rows() == 0 ? Vector<T>() : target_.f.values(points);
}

template <Real T>
Vector<T> Pool<T>::sample(const std::vector<Join<T>>& joins, const std::vector<int>& order) {
  spend(std::ssize(joins));
  Vector<T> values(joins.size());
  const auto sample_batch = [&](Index first, Index count) {
    const Join<T>* batch = &joins[first];
    Matrix<T> points(count, target_.dim());
    for (int place = 0; place < target_.dim(); ++place) {
      const T* known = &points_(0, order[place]);
      T* out = &points(0, order[place]);
      for (Index i = 0; i < count; ++i)
        out[i] = known[place < batch[i].place ? batch[i].head : batch[i].tail];
    }
    for (Index i = 0; i < count; ++i) {
      if (const std::optional<T>& x = batch[i].x) points(i, order[batch[i].place]) = *x;
    }
    values.segment(first, count) = target_.f.values(points);
  };
  parallel_runs(values.size(), std::max(batch_entries / target_.dim(), least_batch),
                target_.f.threads() == Threads::many, sample_batch);
  return values;
}

template <Real T>
void Pool<T>::append(const Matrix<T>& points, const Vector<T>& values, Vector<T> slack,
                     Origin origin) {
  const int first = size();
  points_ = stacked(std::move(points_), points);
  values_ = stacked(std::move(values_), values);
  slack_ = stacked(std::move(slack_), slack);
  Vector<T> roots = Vector<T>::Ones(points.rows());
  if (target_.has_laws() && origin == Origin::witness) {
    roots =
        (depths(target_.measures, points) / T(-2)).array().exp().max(epsilon<T>() * epsilon<T>());
  }
  roots_ = stacked(std::move(roots_), roots);
  origins_.resize(size(), origin);
  excuse(first);
}

template <Real T>
bool Pool<T>::is_excused(const Vector<T>& point) const {
  return std::ranges::any_of(excused_, [&](const auto& slab) {
    const auto& [plane, margin] = slab;
    return abs(point[plane.axis] - plane.x) <= margin;
  });
}

/// At the distance d from a pole, the rounding of x moves f by about |f| · spacing/d.
template <Real T>
T Pool<T>::blur_of_poles(int point) const {
  T share = 0;
  for (const Pole<T>& pole : poles_) {
    const Breakpoint<T>& plane = pole.plane;
    share += singular_margin(target_.box, plane) / abs(points_(point, plane.axis) - plane.x);
  }
  return share * abs(values_[point]);
}

template <Real T>
void Pool<T>::excuse(int first) {
  for (int point = first; point < size() && !excused_.empty(); ++point) {
    slack_[point] = is_excused(points_.row(point)) ? std::numeric_limits<T>::infinity()
                                                   : std::max(slack_[point], blur_of_poles(point));
  }
}

template <Real T>
void Pool<T>::move_off_singularities(Matrix<T>& points) {
  for (const auto& [plane, margin] : avoided_) {
    for (T& x : points.col(plane.axis)) {
      while (abs(x - plane.x) <= margin) x = uniform_points(1)(plane.axis);
    }
  }
}

template <Real T>
void Pool<T>::add(Matrix<T> points, Origin origin) {
  if (origin != Origin::checked) move_off_singularities(points);
  append(points, sample(points), lost_digits(target_, points), origin);
  checking_samples_ += points.rows();
}

template <Real T>
void Pool<T>::start(Index count) {
  add(uniform_points(count), Origin::uniform);
  const T highest = values_.cwiseAbs().maxCoeff(&anchor_);
  level_ = uniform_level_ = (values_ / T(count)).cwiseAbs().sum();
  deviation_ = ((values_.array() - (values_ / T(count)).sum()).abs() / T(count)).sum();
  for (int axis = 0; axis < target_.dim(); ++axis) {
    for (const T& x : cuts_[axis].breaks) examine_break({axis, x});
  }
  const formula::Witnesses<T>& witnesses = target_.witnesses;
  const bool hides_a_peak = poles_.empty() && witnesses.magnitude() >= hidden_peak_ratio * level_;
  is_peaked_ = highest >= peak_ratio * level_ || (hides_a_peak && target_.cover == Cover::box);
  add(target_.check_points, Origin::checked);
  has_witnesses_ = target_.cover == Cover::box || (is_peaked_ && !target_.has_laws());
  if (has_witnesses_) append(witnesses.points, witnesses.values, witnesses.noise, Origin::witness);
}

template <Real T>
void Pool<T>::add_feature(Matrix<T> points) {
  is_peaked_ = is_peaked_ || (points.rows() > 0 && !target_.has_laws());
  add(std::move(points), Origin::witness);
}

template <Real T>
void Pool<T>::add_tail_draws(Index count) {
  if (!target_.has_laws() || !poles_.empty()) return;  // The square of a pole may have no integral.
  auto [points, shares] = tail_draws(target_, uniform_points(count), random_);
  add(std::move(points), Origin::tail_draw);
  roots_.tail(shares.size()) = shares.cwiseSqrt();
}

/// On a jump f may have the value of either side. On a cusp, or at an end, it has only one.
template <Real T>
void Pool<T>::examine_break(const Breakpoint<T>& plane) {
  const Box<T>& box = target_.box;
  if (!is_singular(box, cuts_[plane.axis].panels, plane)) {
    const bool is_inner = box.lower()[plane.axis] < plane.x && plane.x < box.upper()[plane.axis];
    if (is_inner) excused_.emplace_back(plane, break_margin(box, plane));
    return;
  }
  Matrix<T> point = points_.row(anchor_);
  point(plane.axis) = plane.x;
  const std::optional<Pole<T>> pole = pole_at(*this, plane);
  const formula::Compiled<T>* formula = formula::formula_of(target_.f);
  if (pole) poles_.push_back(*pole);
  if (pole || (formula && !(*formula)(point).allFinite())) {
    avoided_.emplace_back(plane, singular_margin(box, plane));
    excused_.emplace_back(plane, 100 * singular_margin(box, plane));
  } else if (target_.cover == Cover::box && !target_.is_datum) {
    add(std::move(point), Origin::tilted);
  } else {
    excused_.emplace_back(plane, break_margin(box, plane));
  }
}

template <Real T>
void Pool<T>::cut(int axis, const Cuts<T>& more) {
  append_all(cuts_[axis].panels, more.panels);
  axis::sort_nodes(cuts_[axis].panels);
  for (const T& x : more.breaks) {
    if (std::ranges::count(cuts_[axis].breaks, x) > 0) continue;
    cuts_[axis].breaks.push_back(x);
    examine_break({axis, x});
  }
  excuse(0);
}

template <Real T>
void Pool<T>::climb(const std::vector<int>& starts) {
  constexpr Index tries = 7;
  const Matrix<T> grid =
      target_.has_laws()
          ? quantiles(target_.measures,
                      Vector<double>::LinSpaced(tries, 0.05, 0.95).replicate(1, target_.dim()))
          : target_.box.from_reference(
                Vector<T>::LinSpaced(tries, T(-0.9), T(0.9)).replicate(1, target_.dim()));
  const auto height = [&](const T& value, int axis, const T& x) -> T {
    return target_.has_laws() ? abs(value) * exp(-target_.measures[axis].depth(x) / 2) : abs(value);
  };
  const auto count = std::ssize(starts);
  Matrix<T> trials = points_(starts, Eigen::all).replicate(tries, 1);
  Vector<T> heights = values_(starts);
  for (int axis = 0; axis < target_.dim() && count > 0; ++axis) {
    Vector<T> best = trials.col(axis).head(count);
    for (Index k = 0; k < trials.rows(); ++k) trials(k, axis) = grid(k / count, axis);
    move_off_singularities(trials);
    const Vector<T> found = sample(trials);
    for (Index k = 0; k < trials.rows(); ++k) {
      if (height(found[k], axis, trials(k, axis)) <=
          height(heights[k % count], axis, best[k % count]))
        continue;
      heights[k % count] = found[k];
      best[k % count] = trials(k, axis);
    }
    trials.col(axis) = best.replicate(tries, 1);
  }
  append(trials.topRows(count), heights, Vector<T>::Zero(count), Origin::climbed);
}

template <Real T>
T Pool<T>::magnitude() const {
  return largest(misfits(Vector<T>::Zero(size())));
}

template <Real T>
void Pool<T>::learn_level(const T& mean) {
  if (needs_draws() && isfinite(mean))
    level_ = std::max(uniform_level_, std::min<T>(abs(mean), magnitude()));
}

template <Real T>
T Pool<T>::aim() const {
  T tolerance = T(target_.tolerance);
  if (target_.is_datum || deviation_ == 0) return tolerance;
  // Under laws the variance must meet the tolerance itself.
  const double goal =
      target_.has_laws() ? 2 * target_.tolerance : statistics_goal(target_.tolerance);
  const T for_statistics = T(goal / 4) * (deviation_ / uniform_level_);
  return std::min(tolerance, std::max<T>(for_statistics, 100 * epsilon<T>()));
}

template <Real T>
Vector<T> Pool<T>::misfits(const Vector<T>& approximations) const {
  Vector<T> result(size());
  for (int k = 0; k < size(); ++k) {
    const T misfit = abs(values_[k] - approximations[k]);
    result[k] = !counts(k)         ? T(0)
                : isfinite(misfit) ? std::max<T>(misfit - slack_[k], 0) * roots_[k]
                                   : std::numeric_limits<T>::max();
  }
  return result;
}

template <Real T>
T Pool<T>::weight(const T& value) const {
  return std::max<T>({abs(value) / 2 + level_ / 2,
                      T(target_.absolute_tolerance / target_.tolerance),
                      std::numeric_limits<T>::min() / epsilon<T>()});
}

template <Real T>
Vector<T> Pool<T>::weighted_misfits(const Vector<T>& approximations) const {
  return misfits(approximations)
      .cwiseQuotient(values_.cwiseProduct(roots_).unaryExpr([&](const T& y) { return weight(y); }));
}

#define INSTANTIATE(T)                                                 \
  template Matrix<T> typical_points(const Target<T>&, Index, Random&); \
  template class Pool<T>;                                              \
  template Matrix<T> tilted_points(const Box<T>&, Index, Random&);
HYPERCHEB_FOR_EACH_REAL(INSTANTIATE)

}  // namespace hypercheb::train
