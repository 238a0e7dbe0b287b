// Draws from the laws show the error where the inputs are likely. They miss a tail that holds much
// of the variance, but the nodes go there: so the last round must also have changed little, in the
// root mean square.
#include "approximation/weighted/search.hpp"

#include <algorithm>

#include "approximation/adaptive/rounds.hpp"
#include "approximation/doubts.hpp"
#include "approximation/rules/rule_method.hpp"
#include "approximation/train/combinations.hpp"
#include "approximation/validation.hpp"
#include "approximation/weighted/checks.hpp"
#include "base/instantiate.hpp"
#include "base/report_progress.hpp"
#include "base/stable_norm.hpp"
#include "base/stacked.hpp"

namespace hypercheb::weighted {
namespace {

using std::hypot;

constexpr Index watching_draws = 256, confirming_draws = 768, most_tails = 256;

/// A polynomial, with all that is known of its error.
template <Real T>
struct State {
  std::shared_ptr<const ChaosForm<T>> form;
  Errors<T> errors;
  T change = 0;  ///< The root mean square of what the last round added.

  T norm() const { return hypot(form->mean(), form->standard_deviation()); }
  T rounding() const { return 8 * epsilon<T>() * norm(); }
  T felt() const { return std::max<T>(2 * errors.root_mean_square, change); }
};

/// The largest of few errors is far from the largest of all.
template <Real T>
T estimate(const State<T>& state, const Checks<T>& checks) {
  const T margin = checks.draws() < watching_draws
                       ? T(few_checks_allowance(checks.draws(), state.form->degree()))
                       : T(1);
  return std::max<T>({margin * state.errors.greatest, state.felt(), state.rounding()});
}

template <Real T>
Accuracy<T> accuracy_of(const State<T>& state, const Checks<T>& checks,
                        const train::Target<T>& target) {
  const T error = estimate(state, checks), magnitude = std::max(checks.magnitude(), state.norm());
  const T typical = std::max<T>({3 * state.errors.root_mean_square, state.change,
                                 state.errors.greatest / 3, state.rounding()});
  return {.error_estimate = error,
          .magnitude = magnitude,
          .mean_error_estimate = typical,
          .typical_error = typical,
          .samples = checks.samples() + state.form->indices().size(),
          .validation_samples = checks.samples(),
          .warnings = sampling_doubts(target.f, target.witnesses, magnitude, checks.is_flat()),
          .cover = Cover::bulk};
}

template <Real T>
class Search final : public SparseSearch<T, ChaosFit<T>> {
 public:
  Search(const train::Target<T>& target, std::optional<Index> max_samples)
      : target_(target),
        is_limited_(max_samples.has_value()),
        budget_(sample_budget<T>(max_samples, target.check_points.rows(), target.dim())),
        interpolant_(target.f, target.measures),
        rounds_(interpolant_, target.is_costly),
        checks_(target) {
    rounds_.start(max_size());
  }

  std::optional<ChaosFit<T>> step(Index pause) override {
    if (!rounds_.forecast().empty()) {
      if (!rounds_.extend(findings(), pause - checks_.samples(), max_size()))
        return give_up(Stop::degree);
      if (interpolant_.set().size() == size()) {
        return give_up(size() >= max_size() ? Stop::budget : Stop::plateau);
      }
    }
    checks_.add_draws(std::min(draws_to_watch(), budget_ / 5 + 1) - checks_.draws());
    interpolant_.update();
    latest_.form = std::make_shared<const ChaosForm<T>>(
        interpolant_.grid().chaos(interpolant_.indices(), interpolant_.surpluses()));
    latest_.change = stable_norm(interpolant_.newest_sizes());
    latest_.errors = checks_.measure(*latest_.form);
    if (shortfall(latest_) <= 1 && confirm(latest_) <= 1) return result(latest_, Stop::converged);
    keep_records();
    if (has_stalled()) return give_up(Stop::plateau);
    if (size() >= max_size()) return give_up(Stop::budget);
    return std::nullopt;
  }

  SparseProgress progress() const override {
    if (rounds_.forecast().empty()) return {samples(), reserve(), samples(), samples()};
    const auto members =
        static_cast<Index>(std::min<double>(rounds_.forecast().least_size(), member_limit));
    return {samples(), reserve(), samples() + rounds_.members_wanted(findings().ratio),
            std::max<Index>(members - size(), 0) + samples(), rounds_.forecast().may_end_at_once()};
  }

  /// A train under laws has no tilted points to share.
  void watch_known(const Matrix<T>& /*points*/, const Vector<T>& /*values*/) override {}

  void cede(Index samples) override {
    if (is_limited_) budget_ -= samples - std::exchange(ceded_, samples);
  }

 private:
  Member size() const { return interpolant_.indices().size(); }
  Index samples() const { return interpolant_.samples() + checks_.samples(); }
  Index spare() const { return budget_ - samples(); }
  T scale() const { return std::max(checks_.magnitude(), latest_.norm()); }

  Index draws_to_watch() const {
    return target_.is_costly ? costly_checks(size()) : watching_draws;
  }

  /// The samples that are held back for a confirmation.
  Index reserve() const {
    const Index usual = confirmations_ == 0 ? confirming_draws + most_tails : 128;
    return std::min(target_.is_costly ? costly_checks(size()) + 2 * target_.dim() : usual,
                    budget_ / 4);
  }

  Member max_size() const {
    const Index others = checks_.samples() + interpolant_.other_samples();
    const Index to_watch =
        std::max<Index>(std::min(draws_to_watch(), budget_ / 5) - checks_.draws(), 0);
    return affordable_members(budget_ - others - to_watch - reserve());
  }

  /// An error e of the root mean square moves the mean by e, and the variance by 2σe.
  T wanted_by_statistics(const State<T>& state) const {
    const T size = std::min(state.form->standard_deviation(), checks_.level());
    return std::max<T>({T(target_.tolerance) * size / 2, 4 * state.rounding(),
                        target_.witnesses.usual_noise, std::numeric_limits<T>::min()});
  }

  T tolerated() const {
    return std::max<T>(T(target_.tolerance) * scale(), std::numeric_limits<T>::min());
  }

  /// It is at most 1 if the state is good enough.
  T shortfall(const State<T>& state) const {
    return std::max<T>(estimate(state, checks_) / tolerated(),
                       state.felt() / wanted_by_statistics(state));
  }

  /// Measures again, with new points.
  T confirm(State<T>& state) {
    const Index count = std::min(reserve(), spare()), before = checks_.samples();
    checks_.add_tails(target_.is_costly ? count - std::min(count / 2, costly_checks(size()))
                                        : count / 4);
    checks_.add_draws(count - (checks_.samples() - before));
    checks_.add_features(*state.form, state.rounding());
    ++confirmations_;
    state.errors = checks_.measure(*state.form);
    if (best_) best_->errors = checks_.measure(*best_->form);
    return shortfall(state);
  }

  void keep_records() {
    const T error = estimate(latest_, checks_);
    if (!best_ || error < estimate(*best_, checks_)) best_ = latest_;
    rounds_.restart_if_far_above(error);
    rounds_.record(error, findings());
    // More than the tolerance must not cost far more, as it would at a kink.
    if (error <= tolerated() && !has_met_tolerance_) {
      has_met_tolerance_ = true;
      budget_ = std::min(budget_, 4 * samples() + (target_.is_costly ? 0 : 30'000));
    }

    const double reached = std::log(static_cast<double>(estimate(*best_, checks_) / scale()));
    report_progress("fitting", std::clamp(reached / std::log(target_.tolerance), 0.0, 1.0));
  }

  bool has_stalled() const {
    return rounds_.has_stalled(
        estimate(best_.value(), checks_),
        std::max<T>(scale() / 1000, noise_allowance * target_.witnesses.usual_noise));
  }

  Shortfall<T> findings() const {
    const Errors<T>& errors = latest_.errors;
    return {static_cast<double>(shortfall(latest_)), scale(), errors.greatest, errors.worst,
            errors.at_worst};
  }

  /// If later rounds changed more than an earlier state allows, its small error was a blind spot.
  ChaosFit<T> give_up(Stop stop) {
    State<T> state = best_.value();
    if (latest_.change > 100 * estimate(state, checks_)) state.change = latest_.change;
    confirm(state);
    return result(state, stop);
  }

  ChaosFit<T> result(const State<T>& state, Stop stop) const {
    ChaosFit<T> fit{state.form, accuracy_of(state, checks_, target_), stop};
    Accuracy<T>& accuracy = fit.accuracy;
    accuracy.tolerance_met =
        accuracy.error_estimate <= T(target_.tolerance) * accuracy.magnitude.value();
    accuracy.samples = samples();
    if (!accuracy.converged()) return fit;
    fit.stop = Stop::converged;
    if (train::has_combinations(target_))
      accuracy.warnings.emplace_back(train::unseen_combinations);
    return fit;
  }

  const train::Target<T>& target_;
  bool is_limited_;
  Index budget_;
  Index ceded_ = 0;
  int confirmations_ = 0;
  GrowingInterpolant<T> interpolant_;
  Rounds<T> rounds_;
  Checks<T> checks_;

  State<T> latest_;
  std::optional<State<T>> best_;  ///< With noise, the last state is not the best one.
  bool has_met_tolerance_ = false;
};

}  // namespace

template <Real T>
std::unique_ptr<SparseSearch<T, ChaosFit<T>>> start_search(const train::Target<T>& target,
                                                           std::optional<Index> max_samples) {
  return std::make_unique<Search<T>>(target, max_samples);
}

template <Real T>
ChaosFit<T> fit_on_set(const train::Target<T>& target, const IndexSet& indices) {
  NewtonGrid<T> grid(target.measures);
  grid.reach(indices);
  const Vector<T> values = sample_in_runs<T>(
      target.f, indices.size(),
      [&](Index first, Index count) { return grid.points(indices, first, count); });
  State<T> state{
      std::make_shared<const ChaosForm<T>>(grid.chaos(indices, grid.surpluses(indices, values)))};
  Checks<T> checks(target);
  checks.add_draws(target.is_costly ? 2 * costly_checks(indices.size())
                                    : watching_draws + confirming_draws);
  checks.add_tails(target.is_costly ? 2 * target.dim() : most_tails);
  checks.add_features(*state.form, state.rounding());
  state.errors = checks.measure(*state.form);
  return {state.form, accuracy_of(state, checks, target), Stop::converged};
}

#define INSTANTIATE(T)                                                                         \
  template std::unique_ptr<SparseSearch<T, ChaosFit<T>>> start_search(const train::Target<T>&, \
                                                                      std::optional<Index>);   \
  template ChaosFit<T> fit_on_set(const train::Target<T>&, const IndexSet&);
HYPERCHEB_FOR_EACH_REAL(INSTANTIATE)

}  // namespace hypercheb::weighted
