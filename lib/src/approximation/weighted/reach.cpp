#include "approximation/weighted/reach.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "base/instantiate.hpp"
#include "base/stacked.hpp"
#include "formula/compiled.hpp"
#include "hypercheb/core/error.hpp"
#include "hypercheb/indices/index_set.hpp"
#include "tensor/dense_moments.hpp"

namespace hypercheb::weighted {
namespace {

/// A law that makes f undefined more often than this is a mistake.
constexpr double likeliest_cut = 1e-6;

template <Real T>
constexpr double least_tail = std::same_as<T, float> ? 1e-30 : 1e-120;

constexpr int most_widenings = 5;

/// The mean square of f beyond an end is taken to be at most this many times that on it.
constexpr int growth_beyond = 10;

}  // namespace

template <Real T>
Reach<T>::Reach(const train::Target<T>& target, const std::vector<std::string>& names,
                std::optional<Index> max_samples)
    : target_(target),
      measures_(target.measures),
      anchor_(quantiles(measures_,
                        Vector<double>::LinSpaced(std::ssize(measures_), 0.57, 0.71).transpose())),
      ends_(measures_.size(), 2) {
  const bool is_affordable =
      formula::formula_of(target.f) ||
      (!target.is_costly && 100 * ends_.size() < max_samples.value_or(member_limit));
  // If f fails even at the anchor, the fit will say so.
  const bool may_try = is_affordable && is_finite_at(0, anchor_(0));
  for (int axis = 0; axis < ends_.rows(); ++axis) {
    for (const int side : {0, 1}) {
      if (may_try && !isfinite(measures_[axis].end(side)))
        cut_where_undefined(axis, side, names[axis]);
    }
    for (const int side : {0, 1}) {
      place_end(axis, side, target.tolerance / 1000 / static_cast<double>(ends_.rows()));
      if (may_try && formula::formula_of(target.f)) climb_down(axis, side);
    }
  }
  hold_rungs();
}

/// Without its limits, which would hide where it is undefined.
template <Real T>
Vector<T> Reach<T>::formula_along(int axis, const Vector<T>& x) const {
  Matrix<T> points = anchor_.replicate(x.size(), 1);
  points.col(axis) = x;
  formula::Compiled<T> plain = *formula::formula_of(target_.f);
  plain.domain.reset();
  return plain(points);
}

/// The rungs are at the depths of a normal law's 3, 3.6, … standard deviations.
template <Real T>
void Reach<T>::climb_down(int axis, int side) {
  const Measure<T>&whole = target_.measures[axis], &kept = measures_[axis];
  std::vector<T> places{anchor_(axis), kept.from_tail(0.1, side)};
  for (double z = 3; !isfinite(whole.end(side)) && exp(-z * z / 2) > least_tail<T>;
       z += 0.5 + z / 30) {
    append_new(places, {kept.reach(side, z * z / 2)});
  }
  const Vector<T> values = formula_along(axis, Vector<T>::Map(places.data(), std::ssize(places)));
  const Vector<T> heights = (values.array() - values[0]).abs();
  if (isfinite(heights[1])) spread_ = std::max(spread_, heights[1]);
  for (Index k = 2; k < heights.size(); ++k) {
    if (!isfinite(heights[k])) continue;
    rungs_.push_back(
        {axis, side, whole.tail(places[k], side), places[k], heights[k], k + 1 == heights.size()});
  }
}

/// A rung that matters is held with the next, since the formula may rise anywhere between them.
template <Real T>
void Reach<T>::hold_rungs() {
  const T negligible =
      spread_ * T(sqrt(target_.tolerance / 1000 / static_cast<double>(ends_.rows())));
  for (std::size_t k = 0; k < rungs_.size(); ++k) {
    const Rung& rung = rungs_[k];
    const bool follows = k > 0 && !rungs_[k - 1].is_last && rungs_[k - 1].axis == rung.axis &&
                         rungs_[k - 1].side == rung.side;
    if (rung.height * T(sqrt(follows ? rungs_[k - 1].tail : rung.tail)) <= negligible) continue;
    T& end = ends_(rung.axis, rung.side);
    end = rung.side == 0 ? std::min(end, rung.x) : std::max(end, rung.x);
  }
}

template <Real T>
std::string Reach<T>::count_far_tails(Accuracy<T>& accuracy, const T& deviation) const {
  T of_mean = 0, of_deviation = 0;
  for (const Rung& rung : rungs_) {
    const T& end = ends_(rung.axis, rung.side);
    if (!rung.is_last && (rung.side == 0 ? rung.x > end : rung.x < end)) continue;
    of_mean += rung.height * T(growth_beyond * rung.tail);
    of_deviation = std::max(of_deviation, rung.root_mean_square());
  }
  if (of_deviation == 0) return "";
  const bool is_heavy = !(100 * of_deviation < deviation);
  accuracy.mean_error_estimate = accuracy.mean_error_estimate.value_or(T(0)) + of_mean;
  if (accuracy.typical_error) {
    *accuracy.typical_error +=
        is_heavy ? std::max(of_deviation, deviation) : of_deviation * (of_deviation / deviation);
  }
  if (!is_heavy || of_deviation <= T(sqrt(target_.tolerance)) * spread_) return "";
  accuracy.tolerance_met = false;
  return "the function grows so fast in a tail that the variance or the mean may not exist; "
         "truncate the laws";
}

template <Real T>
bool Reach<T>::is_finite_at(int axis, const T& x) {
  if (formula::formula_of(target_.f))
    return formula_along(axis, Vector<T>::Constant(1, x)).allFinite();
  Matrix<T> point = anchor_;
  point(axis) = x;
  try {
    ++samples_;
    target_.f.values(point);
    return true;
  } catch (const InputError&) {
    return false;
  }
}

/// The cut is where the tail has twice the probability, since f may be singular where it ends. A
/// callable is not tried as far out as a formula.
template <Real T>
void Reach<T>::cut_where_undefined(int axis, int side, const std::string& name) {
  Measure<T>& measure = measures_[axis];
  T inner = anchor_(axis), outer = formula::formula_of(target_.f)
                                       ? measure.reach(side, greatest_depth<T>)
                                       : measure.from_tail(target_.tolerance * 1e-6, side);
  if (is_finite_at(axis, outer)) return;
  for (int pass = 0; pass < 16; ++pass) {
    const T middle = inner / 2 + outer / 2;
    (is_finite_at(axis, middle) ? inner : outer) = middle;
  }
  const double lost = std::max(measure.tail(inner, side), std::numeric_limits<double>::min());
  const std::string finding =
      fmt::format("the function is not finite in the {} tail of {}, with probability {:.1e}",
                  side == 0 ? "lower" : "upper", name, lost);
  if (lost > likeliest_cut) {
    throw InputError(finding +
                     "; truncate that law, as in normal(mean,sd,a,b), or choose a lognormal one");
  }
  if (100 * lost > target_.tolerance) {
    warnings_.push_back(
        finding +
        ", and the statistics leave out twice that; truncate the law to choose the place");
  }
  const T end = measure.from_tail(2 * lost, side);
  measure = side == 0 ? measure.within(end, measure.end(1)) : measure.within(measure.end(0), end);
}

/// A near end is kept, unless a formula has a pole there that the density tames.
template <Real T>
void Reach<T>::place_end(int axis, int side, double tail) {
  const Measure<T>& measure = measures_[axis];
  const T end = measure.end(side);
  T x = measure.from_tail(std::max(tail, least_tail<T>), side);
  const bool is_near = 20 * abs(x - end) <= abs(x - anchor_(axis));
  const bool is_tamed_pole = is_near && formula::formula_of(target_.f) &&
                             !isfinite(measure.depth(end)) && !is_finite_at(axis, end);
  if (is_near && !is_tamed_pole) x = end;
  if (widenings_ > 0)
    x = side == 0 ? std::min(x, ends_(axis, side)) : std::max(x, ends_(axis, side));
  for (Index k = 0; k < target_.check_points.rows(); ++k) {
    const T& asked = target_.check_points(k, axis);
    x = side == 0 ? std::min(x, asked) : std::max(x, asked);
  }
  ends_(axis, side) = x;
}

template <Real T>
Box<T> Reach<T>::box() const {
  return {ends_.col(0), ends_.col(1)};
}

template <Real T>
bool Reach<T>::widen_for(train::Trained<T>& found, bool is_affordable) {
  Accuracy<T>& accuracy = found.accuracy;
  const T mean = abs(tensor::mean(found.train, measures_));
  const T deviation = std::max<T>({tensor::standard_deviation(found.train, measures_),
                                   16 * epsilon<T>() * mean, std::numeric_limits<T>::min()});
  const Matrix<T> heights =
      (tensor::norms_on_faces(found.train, measures_).array() + mean) / deviation;
  const Matrix<T> before = ends_;
  const T allowed = T(target_.tolerance) / T(4 * ends_.size());
  const bool may_widen = is_affordable && accuracy.converged() && widenings_++ < most_widenings;
  T of_mean = 0, of_variance = 0;  // Over the standard deviation and the variance.
  for (int axis = 0; axis < ends_.rows(); ++axis) {
    for (const int side : {0, 1}) {
      const double tail = measures_[axis].tail(ends_(axis, side), side);
      const T first = T(growth_beyond * tail) * heights(axis, side),
              second = first * heights(axis, side) + T(tail);
      // The train's own measure is the rest, scaled up by that tail.
      of_mean += first;
      of_variance += second;
      if (may_widen && second > allowed) {
        place_end(axis, side, tail * std::pow(static_cast<double>(allowed / second), 2) / 1000);
      }
    }
  }
  if (ends_ != before) return true;
  accuracy.mean_error_estimate = accuracy.mean_error_estimate.value_or(T(0)) + of_mean * deviation;
  if (accuracy.is_unbounded) return false;
  accuracy.typical_error =
      accuracy.typical_error.value_or(T(0)) + std::max(of_mean, of_variance) * deviation;
  if (!(of_variance <= T(target_.tolerance)) && (accuracy.converged() || 100 * of_variance > 1)) {
    accuracy.tolerance_met = false;
    found.cause = fmt::format(
        "the function grows so fast in the tails that {:.1e} of its variance may lie beyond the "
        "fit, and the variance or the mean may not exist; truncate the laws",
        static_cast<double>(of_variance));
  }
  return false;
}

#define INSTANTIATE(T) template class Reach<T>;
HYPERCHEB_FOR_EACH_REAL(INSTANTIATE)

}  // namespace hypercheb::weighted
