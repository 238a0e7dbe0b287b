// Surpluses steer the growth, but never decide that it is done: x·y·z vanishes on every early node.
// That is left to validation points. A first batch of them watches every round, and a fresh, larger
// one must confirm before the fit converges, together with the witnesses of a formula.
//
// A costly function gets few validation points. Its error counts for more than they show, and its
// rounds are never tiny, since each is a batch of runs that could have gone at once.
#include "approximation/adaptive/adaptation.hpp"

#include <fmt/format.h>

#include <algorithm>

#include <utility>

#include "approximation/adaptive/grids.hpp"
#include "approximation/adaptive/rounds.hpp"

#include "approximation/doubts.hpp"
#include "approximation/validation.hpp"
#include "base/instantiate.hpp"
#include "base/largest.hpp"
#include "base/report_progress.hpp"
#include "base/stacked.hpp"
#include "expansion/variation.hpp"
#include "field/doubts.hpp"
#include "hypercheb/core/error.hpp"
#include "hypercheb/core/limits.hpp"

namespace hypercheb {
namespace {

constexpr Index least_budget = 8;

constexpr Index samples_before_grids = 9'000;
constexpr Index least_budget_for_grids = 200'000;
constexpr Index grid_cost = 3;  ///< Over the samples before them.

/// The most that a costly function's newest surpluses may raise the error that the checks imply.
constexpr int most_surplus_allowance = 3;

template <Real T>
class Adaptation final : public SparseSearch<T> {
 public:
  Adaptation(const Function<T>& f, const Box<T>& box, const AdaptiveOptions<T>& options,
             const formula::Witnesses<T>& witnesses, Aim aim, Index held_back,
             std::optional<Cover> costly_cover)
      : f_(f),
        box_(box),
        options_(options),
        witnesses_(witnesses),
        aim_(aim),
        costly_cover_(costly_cover),
        budget_(sample_budget<T>(options.max_samples, options.check_points.rows(), box.dim()) -
                held_back),
        interpolant_(f, box),
        rounds_(interpolant_, is_costly()) {
    if (options.check_points.rows() > 0) watch(box.to_reference(options.check_points));
    watch_more(std::min<Index>(is_costly() ? costly_checks(0) : 256, spare_samples() / 8 + 1));
    reserve_ = std::min<Index>(768 - held_back, spare_samples() / 4);
    if (is_costly()) reserve_ = std::min(least_costly_batch, spare_samples() / 8);
    rounds_.start(max_size());
  }

  std::optional<Adapted<T>> step(Index pause) override {
    if (wants_grids()) {
      if (std::optional<Adapted<T>> found = try_grids()) return found;
    }
    if (!rounds_.forecast().empty()) {
      if (!rounds_.extend(shortfall(), pause - interpolant_.other_samples(), max_size()))
        return give_up(Stop::degree);
      if (interpolant_.set().size() == size()) {
        return give_up(size() >= max_size() ? Stop::budget : Stop::plateau);
      }
    }
    interpolant_.update();
    if (is_costly()) hold_back_checks();
    measure();
    if (error_ <= target() && confirm()) {
      Outcome outcome = judge();
      if (!tighten(outcome)) return result(std::move(outcome), Stop::plateau);
    }
    keep_records();
    if (has_stalled()) return give_up(Stop::plateau);
    if (size() >= max_size()) return give_up(Stop::budget);
    return std::nullopt;
  }

  SparseProgress progress() const override {
    const Index samples = interpolant_.samples() + grid_samples_;
    if (rounds_.forecast().empty()) return {samples, reserve_, samples, samples};
    const Index next = wants_grids()
                           ? grid_cost * samples
                           : interpolant_.samples() + rounds_.members_wanted(shortfall().ratio);
    const auto members =
        static_cast<Index>(std::min<double>(rounds_.forecast().least_size(), member_limit));
    return {samples,
            reserve_,
            next,
            std::max(members, Index{size()}) + interpolant_.other_samples(),
            rounds_.forecast().may_end_at_once(),
            wants_grids()};
  }

  void watch_known(const Matrix<T>& points, const Vector<T>& values) override {
    if (points.rows() == 0) return;
    points_ = stacked(points_, box_.to_reference(points));
    values_ = stacked(values_, values);
    witnessed_scale_ = std::max(witnessed_scale_, largest(values));
    best_.reset();
    rounds_.restart();
  }

  void cede(Index samples) override {
    if (options_.max_samples) budget_ -= samples - std::exchange(ceded_, samples);
  }

 private:
  struct State {
    IndexSet indices;
    Vector<T> surpluses;
    T error;
  };

  /// A state as it would be returned, with the rounding of its own basis.
  struct Outcome {
    Expansion<T> expansion;
    FitErrors<T> errors;
    T deviation = 0;  ///< The standard deviation, or a lower bound that shows the error is small.
  };

  Member size() const { return interpolant_.indices().size(); }
  bool is_costly() const { return costly_cover_.has_value(); }
  Index spare_samples() const { return budget_ - interpolant_.samples(); }
  T scale() const { return std::max(interpolant_.largest_value(), witnessed_scale_); }
  T tolerated() const {
    return std::max<T>(T(options_.tolerance) * scale(), T(options_.absolute_tolerance));
  }
  T goal() const { return T(statistics_goal(options_.tolerance)); }
  T target() const { return std::min(tolerated(), tighter_target_); }

  Member max_size() const {
    return affordable_members(budget_ - interpolant_.other_samples() - reserve_);
  }

  void watch(const Matrix<T>& points) {
    values_ = stacked(values_, interpolant_.sample(points));
    points_ = stacked(points_, points);
  }

  void watch_more(Index count) {
    if (count <= 0) return;
    watch(costly_cover_ ? costly_check_points<T>(box_.dim(), drawn_, count, *costly_cover_)
                        : validation_points<T>(box_.dim(), points_.rows(), count));
    drawn_ += count;
  }

  /// The checks of a costly function keep pace with its nodes.
  void hold_back_checks() {
    const Index due = costly_checks(size(), interpolant_.indices().max_degree()) - drawn_;
    reserve_ = std::min({std::max(due, least_costly_batch), budget_ / 8, spare_samples()});
  }

  T allowance() const {
    return T(few_checks_allowance(drawn_, interpolant_.indices().max_degree()));
  }

  /// The largest error, from what few checks have seen. The newest surpluses are errors of the last
  /// round at the points where they are largest. They say nothing once the function is exhausted,
  /// as a polynomial is, so they count only within a factor of what was seen.
  T allowed_for_few_checks(const T& seen) const {
    const T implied = allowance() * seen;
    return std::clamp<T>(largest(interpolant_.newest_sizes()), implied,
                         most_surplus_allowance * implied);
  }

  void measure() {
    const Vector<T> errors = (values_ - interpolant_.values(points_)).cwiseAbs();
    if (!errors.allFinite()) {
      throw InputError("the function is too large for this precision; scale it down");
    }
    Index row = 0;
    seen_error_ = errors.maxCoeff(&row);
    worst_ = points_.row(row);
    error_ = is_costly() ? allowed_for_few_checks(seen_error_) : seen_error_;
    if (witness_points_.rows() == 0) return;
    const T misfit = witnesses_.misfits(interpolant_.values(witness_points_)).maxCoeff(&row);
    if (misfit > error_) worst_ = witness_points_.row(row);
    error_ = std::max(error_, misfit);
    seen_error_ = std::max(seen_error_, misfit);
  }

  /// The points of a failed confirmation stay, and the next one needs fewer. The error of a kink
  /// lives in a width of 1/degree, which the points must resolve.
  bool confirm() {
    const Index for_kinks =
        is_costly() ? 0 : 2 * interpolant_.indices().max_degree() - points_.rows();
    watch_more(std::min(std::max(reserve_, for_kinks), spare_samples()));
    reserve_ = std::min<Index>({reserve_, 128, spare_samples() / 2});
    witness_points_ = box_.to_reference(witnesses_.points);
    was_confirmed_ = true;
    best_.reset();
    measure();
    rounds_.restart_if_far_above(error_);
    return error_ <= target();
  }

  /// Until the variation is resolved, the error is all that is known of it.
  T wanted_by_statistics(const Outcome& outcome) const {
    return std::max<T>({goal() * std::max(outcome.deviation, outcome.errors.statistical),
                        T(options_.absolute_tolerance), 16 * epsilon<T>() * scale()});
  }

  /// Lowers the target if a confirmed state is not good enough, and a lower one can be met.
  bool tighten(const Outcome& outcome) {
    const T error = outcome.errors.greatest, felt = outcome.errors.statistical;
    T part = error > tolerated() ? tolerated() / error : T(1);
    const T wanted = wanted_by_statistics(outcome);
    if (aim_ == Aim::statistics && felt > wanted) part = std::min<T>(part, wanted / felt);
    if (part == 1 || error_ <= epsilon<T>() * scale() || ++tightenings_ > 12) return false;
    // More than was asked for must not cost far more, as it would at a kink.
    if (tightenings_ == 1)
      budget_ = std::min(budget_, 4 * interpolant_.samples() + (is_costly() ? 100 : 30'000));
    tighter_target_ = std::min<T>(part * error, error_) / 2;
    return true;
  }

  /// A peak that no validation point sees makes an early state look good, until a node lands on it.
  void challenge_best(State& best) {
    const T error = interpolant_.error_at_newest(best.indices, best.surpluses);
    if (error <= 10 * best.error) return;
    best.error = error;
    rounds_.restart();
  }

  void keep_records() {
    if (best_ && error_ >= best_->error) challenge_best(*best_);
    if (!best_ || error_ < best_->error) {
      best_ = {interpolant_.indices(), interpolant_.surpluses(), error_};
    }
    rounds_.record(error_, shortfall());
    const double reached = std::log(static_cast<double>(best_->error / scale()));
    report_progress("fitting", std::clamp(reached / std::log(options_.tolerance), 0.0, 1.0));
  }

  bool has_stalled() const {
    return rounds_.has_stalled(
        best_->error, std::max<T>(scale() / 1000, noise_allowance * witnesses_.usual_noise));
  }

  Shortfall<T> shortfall() const {
    return {static_cast<double>(error_ / target()), scale(), seen_error_, worst_, seen_error_};
  }

  Outcome judge() const {
    Expansion<T> expansion =
        best_ ? interpolant_.expansion(best_->indices, best_->surpluses)
              : interpolant_.expansion(interpolant_.indices(), interpolant_.surpluses());
    FitErrors<T> errors =
        measure_errors(expansion, box_.from_reference(points_), values_, witnesses_);
    if (is_costly())
      errors.greatest = std::max<T>(allowance() * errors.greatest, best_ ? T(0) : error_);
    if (best_) {
      // A later node that contradicts this state shows an error that the points do not.
      if (best_->error > 2 * errors.greatest) errors.statistical = best_->error;
      errors.greatest = std::max(errors.greatest, best_->error);
    }
    return with_deviation({std::move(expansion), std::move(errors)});
  }

  Outcome with_deviation(Outcome outcome) const {
    if (aim_ != Aim::statistics) return outcome;
    // The mean absolute deviation is below the standard one, and needs no change of basis.
    const Vector<T> offsets = values_.array() - values_[0];
    outcome.deviation = (offsets.array() - offsets.mean()).abs().mean();
    if (!(4 * outcome.errors.statistical < goal() * outcome.deviation)) {
      outcome.deviation = standard_deviation(outcome.expansion);
    }
    return outcome;
  }

  /// A user's grids take only samples that the growing set would not have had, so that they cost no
  /// accuracy if they fail.
  Index budget_for_grids() const {
    if (aim_ != Aim::statistics || !options_.max_samples) return budget_;
    return budget_ - usual_budget<T>(box_.dim(), most_usual_samples);
  }

  bool wants_grids() const {
    if (box_.dim() < 2 || box_.dim() > 3 || has_tried_grids_ || tightenings_ > 0) return false;
    if (interpolant_.samples() < samples_before_grids || is_costly()) return false;
    double grid = 1;
    for (int q = 0; q < box_.dim(); ++q) grid *= interpolant_.indices().max_degree(q) + 1;
    return budget_for_grids() > least_budget_for_grids &&
           (aim_ != Aim::statistics || 3.0 * size() >= grid);
  }

  /// A solver takes the best of the grids. A user gets one only if it does all that was asked.
  std::optional<Adapted<T>> try_grids() {
    has_tried_grids_ = true;
    Adapted<T> best = give_up(Stop::budget);
    const auto [nodes, node_values] = interpolant_.nodes();
    const Evidence<T> evidence{witnesses_, box_.from_reference(stacked(nodes, points_)),
                               stacked(node_values, values_)};
    AdaptiveOptions<T> options = options_;
    options.max_samples = budget_for_grids();
    fit_on_grids(f_, options, evidence, aim_, best);
    if (aim_ != Aim::statistics) return best;
    grid_samples_ = best.fit.samples - interpolant_.samples();
    grid_checks_ = best.fit.validation_samples - interpolant_.other_samples();
    if (options_.max_samples) budget_ -= grid_samples_;
    if (!best.fit.converged) return std::nullopt;
    // The grids chose by their own points, so others must confirm.
    watch_more(std::max(1024, 2 * best.fit.expansion.indices().max_degree()));
    FitErrors<T> errors =
        measure_errors(best.fit.expansion, box_.from_reference(points_), values_, witnesses_);
    errors.greatest = std::max(errors.greatest, best.fit.error_estimate);
    Outcome outcome = with_deviation({std::move(best.fit.expansion), std::move(errors)});
    if (outcome.errors.greatest > tolerated() ||
        outcome.errors.statistical > wanted_by_statistics(outcome)) {
      return std::nullopt;
    }
    was_confirmed_ = true;
    Adapted<T> found = result(std::move(outcome), Stop::converged);
    found.fit.points = best.fit.points;
    return found;
  }

  Adapted<T> give_up(Stop stop) {
    watch_more(reserve_);
    return result(judge(), stop);
  }

  /// `stop` is the cause if the tolerance is not met.
  Adapted<T> result(Outcome outcome, Stop stop) const {
    const bool converged = was_confirmed_ && outcome.errors.greatest <= tolerated();
    AdaptiveFit<T> fit{std::move(outcome.expansion),
                       outcome.errors.greatest,
                       scale(),
                       converged,
                       converged ? Stop::converged : stop,
                       interpolant_.samples() + grid_samples_,
                       interpolant_.other_samples() + grid_checks_};
    fit.typical_error = outcome.errors.statistical;
    fit.tolerance = options_.tolerance;
    if (!converged) {
      fit.cause = failure_cause(fit, witnesses_, outcome.errors.misfits, outcome.errors.sampled);
    }
    if (aim_ != Aim::statistics || box_.dim() == 0) {
      return {std::move(fit), outcome.errors.greatest};
    }
    const bool is_flat = outcome.deviation == 0 && outcome.errors.greatest == 0;
    fit.doubts = sampling_doubts(f_, witnesses_, fit.magnitude, is_flat);
    append_all(fit.doubts, statistics_doubts<T>({fit.expansion.mean(), outcome.deviation},
                                                fit.error_estimate, outcome.errors.statistical));
    return {std::move(fit), outcome.errors.greatest};
  }

  const Function<T>& f_;
  const Box<T>& box_;
  const AdaptiveOptions<T>& options_;
  const formula::Witnesses<T>& witnesses_;
  Aim aim_;
  std::optional<Cover> costly_cover_;
  Index budget_;
  Index ceded_ = 0;
  Index reserve_ = 0;  ///< Samples held back for the next confirmation.
  GrowingInterpolant<T> interpolant_;
  Rounds<T> rounds_;

  Matrix<T> points_;  ///< The validation points so far, and f at them.
  Vector<T> values_;
  Index drawn_ = 0;           ///< Those of them that came from the sequence.
  Matrix<T> witness_points_;  ///< Empty until the first confirmation.
  T witnessed_scale_ = witnesses_.magnitude();
  bool was_confirmed_ = false;
  T error_ = 0, seen_error_ = 0;  ///< They differ only for a costly function.
  Matrix<T> worst_;               ///< The point of that error.

  T tighter_target_ = std::numeric_limits<T>::infinity();
  int tightenings_ = 0;

  bool has_tried_grids_ = false;
  Index grid_samples_ = 0, grid_checks_ = 0;  ///< All that the grids took, and those not at nodes.

  std::optional<State> best_;  ///< With noise, the last state is not the best one.
};

}  // namespace

void require_budget(std::optional<Index> budget, Index check_points) {
  if (!budget || *budget >= least_budget + check_points) return;
  throw InputError(fmt::format(
      "a budget of {} samples is too small to fit and to check anything; raise `max_samples`",
      *budget));
}

template <Real T>
std::unique_ptr<SparseSearch<T>> start_adaptation(const Function<T>& f, const Box<T>& box,
                                                  const AdaptiveOptions<T>& options,
                                                  const formula::Witnesses<T>& witnesses, Aim aim,
                                                  Index held_back,
                                                  std::optional<Cover> costly_cover) {
  return std::make_unique<Adaptation<T>>(f, box, options, witnesses, aim, held_back, costly_cover);
}

template <Real T>
Adapted<T> adapt(const Function<T>& f, const Box<T>& box, const AdaptiveOptions<T>& options,
                 const formula::Witnesses<T>& witnesses, Aim aim) {
  for (const auto search = start_adaptation(f, box, options, witnesses, aim);;) {
    if (std::optional<Adapted<T>> found = search->step(member_limit)) return *std::move(found);
  }
}

#define INSTANTIATE(T)                                                                            \
  template std::unique_ptr<SparseSearch<T>> start_adaptation(                                     \
      const Function<T>&, const Box<T>&, const AdaptiveOptions<T>&, const formula::Witnesses<T>&, \
      Aim, Index, std::optional<Cover>);                                                          \
  template Adapted<T> adapt(const Function<T>&, const Box<T>&, const AdaptiveOptions<T>&,         \
                            const formula::Witnesses<T>&, Aim);
HYPERCHEB_FOR_EACH_REAL(INSTANTIATE)

}  // namespace hypercheb
