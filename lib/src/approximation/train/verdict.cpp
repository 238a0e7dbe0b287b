#include "approximation/train/verdict.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <utility>

#include "approximation/doubts.hpp"
#include "approximation/train/combinations.hpp"
#include "approximation/train/missed.hpp"
#include "base/clamped.hpp"
#include "base/instantiate.hpp"
#include "base/largest.hpp"
#include "base/stable_norm.hpp"
#include "base/stacked.hpp"
#include "core/point_text.hpp"
#include "field/doubts.hpp"
#include "field/train_form.hpp"
#include "tensor/dense_moments.hpp"

namespace hypercheb::train {
namespace {

using std::hypot;

/// In more dimensions than this, a slab is no useful bound on the volume of a feature.
constexpr int few_dimensions = 8;

/// The mean of |error|, and its root mean square.
template <Real T>
struct Integrals {
  T mean, root_mean_square;
};

/// Each error is divided by the density of the whole batch at its point (Veach and Guibas 1995),
/// which is a mixture of 1, |train|/μ and (train/norm)².
template <Real T>
Integrals<T> sampled_integrals(const Pool<T>& pool, const Checked<T>& checked, const T& norm) {
  const Vector<T> misfits = pool.misfits(checked.values);
  std::vector<int> points;
  std::array<T, 3> counts{};
  for (int k = checked.first_new; k < pool.size(); ++k) {
    if (pool.origin(k) > Origin::square) continue;
    points.push_back(k);
    counts[static_cast<int>(pool.origin(k))] += 1;
  }
  Vector<T> shares(points.size()), roots(points.size());
  for (Index k = 0; k < shares.size(); ++k) {
    const T size = abs(checked.values[points[k]]);
    T root = sqrt(counts[0]);
    if (size > 0 && counts[1] > 0 && norm > 0 && pool.level() > 0) {
      root = hypot(hypot(root, sqrt(counts[1] * size) / sqrt(pool.level())),
                   sqrt(counts[2]) * (size / norm));
    }
    roots[k] = misfits[points[k]] / root;
    shares[k] = roots[k] / root;
  }
  return {shares.sum(), stable_norm(roots)};
}

template <Real T>
class Judge {
 public:
  Judge(tensor::DenseTrain<T> train, const Pool<T>& pool, const Checked<T>& checked,
        const std::string& cause)
      : pool_(pool),
        target_(pool.target()),
        checked_(checked),
        found_{.train = std::move(train), .cause = cause} {
    spread_ = {tensor::mean(found_.train, target_.measures),
               tensor::standard_deviation(found_.train, target_.measures)};
    for (int axis = 0; axis < target_.dim(); ++axis) {
      for (const T& x : pool.cuts()[axis].breaks) found_.breaks.push_back({axis, x});
    }
  }

  Trained<T> verdict() {
    measure_values();
    measure_integrals();
    if (target_.has_laws()) {
      weigh_tail_draws();
      weigh_likely_features();
    } else {
      weigh_features();
    }
    weigh_combinations();
    if (pool_.poles().empty() && !target_.is_datum) add_doubts();
    for (const Pole<T>& pole : pool_.poles()) add_pole(pole);
    return std::move(found_);
  }

 private:
  T norm() const { return hypot(spread_.mean, spread_.deviation); }
  T tolerated(const T& magnitude) const {
    return std::max<T>(T(target_.tolerance) * magnitude, T(target_.absolute_tolerance));
  }

  void measure_values() {
    const Vector<T> misfits = pool_.misfits(checked_.values);
    T typical_error = 0, typical_size = 0;
    for (int k = 0; k < pool_.size(); ++k) {
      if (!is_typical(pool_.origin(k))) continue;
      typical_error = std::max(typical_error, misfits[k]);
      typical_size = std::max<T>(typical_size, abs(pool_.values()[k]));
    }
    const T magnitude = pool_.magnitude();
    const T error = std::max<T>(allowance(pool_) * largest(misfits), epsilon<T>() * magnitude);
    found_.accuracy = {.error_estimate = error,
                       .magnitude = magnitude,
                       .tolerance = target_.tolerance,
                       .tolerance_met = error <= tolerated(magnitude),
                       .samples = pool_.samples(),
                       .validation_samples = pool_.checking_samples(),
                       .features = target_.witnesses.highest(),
                       .cover = target_.cover};
    found_.holds_in_bulk = typical_error <= 10 * tolerated(typical_size);
    if (!found_.holds_in_bulk || found_.accuracy.converged() || error <= 10 * typical_error ||
        target_.is_datum || target_.has_laws())
      return;
    Index worst = 0;
    misfits.maxCoeff(&worst);
    found_.cause = fmt::format(
        "only typical points could be fitted, to {:.1e}, and not one like {}. The mean and the "
        "other statistics rest on those; if they are all that you need, use `cover=bulk`",
        static_cast<double>(typical_error), point_text<T>(pool_.points().row(worst).transpose()));
  }

  /// Rounding moves a jump by a spacing of the numbers, which matters for a tall, thin pulse.
  T moved_by_breaks() const {
    const auto count = std::ssize(found_.breaks);
    if (count == 0 || !pool_.poles().empty()) return 0;
    Matrix<T> beside = pool_.points().row(pool_.anchor()).replicate(2 * count, 1);
    Vector<T> shares(count);
    for (Index k = 0; k < count; ++k) {
      const Breakpoint<T>& plane = found_.breaks[k];
      const T margin = break_margin(target_.box, plane);
      beside(k, plane.axis) = plane.x - margin;
      beside(count + k, plane.axis) = plane.x + margin;
      shares[k] = margin / 8 / target_.box.half_width(plane.axis);
    }
    const Vector<T> values = tensor::values(
        found_.train, clamped<T>(std::move(beside), target_.box.lower(), target_.box.upper()));
    return (values.head(count) - values.tail(count)).cwiseAbs().dot(shares);
  }

  void weigh_combinations() {
    const Combinations<T> seen = check_combinations(pool_, found_.train);
    if (seen.checks == 0) return;
    Accuracy<T>& accuracy = found_.accuracy;
    const T height = std::max<T>({pool_.magnitude(), target_.witnesses.magnitude(), seen.greatest});
    raise_estimates(seen.wrong_share * height, sqrt(seen.wrong_share) * height);
    accuracy.error_estimate = std::max<std::optional<T>>(accuracy.error_estimate, seen.greatest);
    if (seen.greatest > tolerated(height) && accuracy.converged()) {
      accuracy.tolerance_met = found_.holds_in_bulk = false;
      found_.cause = "the train has not met every combination of the jumps";
    }
    accuracy.warnings.push_back(fmt::format(
        "the formula switches on a combination of jumps, and {} checks cannot show that every "
        "combination is right; the fit may be wholly wrong with a probability of up to {:.0e}",
        seen.checks, static_cast<double>(seen.wrong_share)));
  }

  void measure_integrals() {
    const auto [mean, root_mean_square] = sampled_integrals(pool_, checked_, norm());
    const T rounding = T(target_.dim() + 4) * epsilon<T>();
    found_.accuracy.mean_error_estimate =
        allowance(pool_) * mean + rounding * pool_.level() + moved_by_breaks();
    found_.accuracy.typical_error =
        std::min<T>(3 * root_mean_square, found_.accuracy.error_estimate.value_or(T(0)));
  }

  void raise_estimates(const T& of_mean, const T& typical) {
    Accuracy<T>& accuracy = found_.accuracy;
    accuracy.mean_error_estimate =
        std::max<std::optional<T>>(accuracy.mean_error_estimate, of_mean);
    accuracy.typical_error = std::max<std::optional<T>>(accuracy.typical_error, typical);
  }

  /// A witness speaks for a slab at most. Where the train has digits, the integrals have as many.
  void add_slab(const T& reach, const T& misfit, const T& relative) {
    const T share = std::min<T>(reach / (target_.box.upper() - target_.box.lower()).minCoeff(), 1);
    const auto effect = [&](const T& part, const T& size) -> T {
      return 2 * relative < 1 ? std::min<T>(misfit * part, relative * size) : misfit * part;
    };
    raise_estimates(effect(share, pool_.level()), effect(sqrt(share), norm()));
  }

  void weigh_tail_draws() {
    Vector<T> misfits = allowance(pool_) * pool_.misfits(checked_.values);
    for (int k = 0; k < pool_.size(); ++k) {
      if (k < checked_.first_new || pool_.origin(k) != Origin::tail_draw) misfits[k] = 0;
    }
    raise_estimates(misfits.dot(pool_.roots()), stable_norm(misfits));
  }

  void weigh_likely_features() {
    const Missed<T> missed = missed_features(pool_, found_.train);
    raise_estimates(missed.mean, missed.root_mean_square);
    Accuracy<T>& accuracy = found_.accuracy;
    accuracy.error_estimate =
        std::max<std::optional<T>>(accuracy.error_estimate, missed.root_mean_square);
    if (missed.points.rows() == 0 || missed.root_mean_square <= tolerated(pool_.magnitude()))
      return;
    accuracy.tolerance_met = found_.holds_in_bulk = false;
    name_feature(missed.points.row(0), missed.root_mean_square);
  }

  void weigh_features() {
    const formula::Witnesses<T>& witnesses = target_.witnesses;
    const Vector<T> misfits = witnesses.misfits(tensor::values(found_.train, witnesses.points));
    const bool takes_slabs = target_.dim() <= few_dimensions || !found_.holds_in_bulk ||
                             (pool_.is_peaked() && pool_.has_witnesses());
    std::optional<Index> worst;
    for (Index k = 0; k < witnesses.size(); ++k) {
      const T relative = misfits[k] / pool_.weight(witnesses.values[k]);
      if (pool_.is_excused(witnesses.points.row(k))) continue;
      if (relative <= T(target_.tolerance)) {
        // A tall peak on a constant may hold all the variance, though no draw meets it.
        const T height = abs(witnesses.values[k] - spread_.mean);
        if (height > 100 * spread_.deviation && 2 * abs(witnesses.values[k]) > pool_.magnitude())
          raise_estimates(T(0), misfits[k] / height * spread_.deviation);
        continue;
      }
      if (!worst || misfits[k] > misfits[*worst]) worst = k;
      if (takes_slabs) add_slab(witnesses.reach[k], misfits[k], relative);
    }
    if (!worst) return;
    if (!takes_slabs) {
      const Missed<T> missed = missed_features(pool_, found_.train);
      raise_estimates(3 * missed.mean, 3 * missed.root_mean_square);
    }
    if (misfits[*worst] > tolerated(pool_.magnitude()) && pool_.poles().empty())
      name_feature(witnesses.points.row(*worst), misfits[*worst]);
  }

  void name_feature(const Matrix<T>& point, const T& misfit) {
    const std::string feature =
        fmt::format("the function has a narrow peak, a jump or a kink near {} that is not resolved",
                    point_text<T>(point.transpose()));
    // A function that is largest at a vertex has a witness there, but no feature.
    const bool is_vertex = target_.box.to_reference(point).cwiseAbs().minCoeff() > T(0.5);
    if (found_.holds_in_bulk && !is_vertex) {
      found_.accuracy.warnings.push_back(feature + ", so values near it are wrong");
    } else if (!found_.holds_in_bulk && 2 * misfit > found_.accuracy.error_estimate) {
      found_.cause = feature + ", and " + found_.cause;
    }
  }

  void add_doubts() {
    Accuracy<T>& accuracy = found_.accuracy;
    const bool is_flat =
        (stacked(pool_.values(), target_.witnesses.values).array() == pool_.values()[0]).all();
    append_all(accuracy.warnings,
               sampling_doubts(target_.f, target_.witnesses, pool_.magnitude(), is_flat));
    append_all(accuracy.warnings,
               statistics_doubts(spread_, accuracy.mean_error_estimate.value_or(T(0)),
                                 accuracy.typical_error.value_or(T(0))));
  }

  void add_pole(const Pole<T>& pole) {
    Accuracy<T>& accuracy = found_.accuracy;
    accuracy.mean_error_estimate =
        accuracy.mean_error_estimate.value_or(T(0)) + pole.hidden * pool_.level();
    accuracy.error_estimate = accuracy.magnitude =
        std::max<std::optional<T>>(accuracy.magnitude, pole.height);
    accuracy.tolerance_met = false;
    accuracy.typical_error.reset();
    if (std::exchange(accuracy.is_unbounded, true) && isfinite(pole.hidden)) return;
    found_.cause = fmt::format(
        "the function is unbounded towards x{} = {}, so it has no largest error, and no variance "
        "is given; {}",
        pole.plane.axis + 1, to_text(pole.plane.x),
        isfinite(pole.hidden)
            ? "the mean and the integral have their own estimate"
            : "it grows so fast, or so unevenly, that the integral may not exist");
  }

  const Pool<T>& pool_;
  const Target<T>& target_;
  const Checked<T>& checked_;
  Trained<T> found_;
  Spread<T> spread_{};
};

}  // namespace

template <Real T>
void add_draws(Pool<T>& pool, const tensor::DenseTrain<T>& train, Index count) {
  const Measures<T>& measures = pool.target().measures;
  pool.learn_level(tensor::mean(train, measures));
  pool.add(draw(train, measures, tensor::Density::marginals, count, pool.random()),
           Origin::marginals);
  if (!pool.poles().empty()) return;  // The square need not have an integral.
  pool.add(draw(train, measures, tensor::Density::square, count, pool.random()), Origin::square);
}

template <Real T>
void add_batch(Pool<T>& pool, const tensor::DenseTrain<T>& train, Index count) {
  pool.add(pool.uniform_points(count), Origin::uniform);
  if (pool.needs_draws()) add_draws(pool, train, count / 4);
  if (!pool.covers_box()) return;
  pool.add(tilted_points(pool.target().box, count / 2, pool.random()), Origin::tilted);
}

template <Real T>
Trained<T> judged(tensor::DenseTrain<T> train, const Pool<T>& pool, const Checked<T>& checked,
                  const std::string& cause) {
  return Judge<T>(std::move(train), pool, checked, cause).verdict();
}

#define INSTANTIATE(T)                                                                 \
  template void add_draws(Pool<T>&, const tensor::DenseTrain<T>&, Index);              \
  template void add_batch(Pool<T>&, const tensor::DenseTrain<T>&, Index);              \
  template Trained<T> judged(tensor::DenseTrain<T>, const Pool<T>&, const Checked<T>&, \
                             const std::string&);
HYPERCHEB_FOR_EACH_REAL(INSTANTIATE)

}  // namespace hypercheb::train
