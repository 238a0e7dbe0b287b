// Surpluses steer the growth, but never decide that it is done: x·y·z vanishes on every early node.
// That is left to validation points. A first batch of them watches every round, and a fresh, larger
// one must confirm before the fit converges.
#include "hypercheb/approximation/adaptive.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>

#include "approximation/growth.hpp"
#include "approximation/interpolant.hpp"
#include "approximation/validation.hpp"
#include "core/instantiate.hpp"
#include "core/report_progress.hpp"
#include "core/require.hpp"
#include "core/stacked.hpp"
#include "hypercheb/core/error.hpp"
#include "hypercheb/core/limits.hpp"

namespace hypercheb {
namespace {

constexpr Index least_budget = 8;
constexpr double bytes_per_member = 250;

template <Real T>
Index sample_budget(const AdaptiveOptions<T>& options, int dim) {
  const Index budget = options.max_samples.value_or(usual_budget<T>(dim, 2'000'000));
  if (budget < least_budget + options.check_points.rows()) {
    throw InputError(
        fmt::format("a budget of {} samples is too small to fit and to check anything; "
                    "raise --max-samples",
                    budget));
  }
  return std::min<Index>(budget, member_limit);
}

template <Real T>
class Adaptation {
 public:
  Adaptation(const Function<T>& f, const Box<T>& box, const AdaptiveOptions<T>& options)
      : box_(box),
        options_(options),
        budget_(sample_budget(options, box.dim())),
        interpolant_(f, box) {
    if (options.check_points.rows() > 0) watch(box.to_reference(options.check_points));
    watch_more(std::min<Index>(256, (budget_ - interpolant_.samples()) / 8 + 1));
    reserve_ = std::min<Index>(768, (budget_ - interpolant_.samples()) / 4);
    for (std::uint16_t degree = 1; degree <= 2; ++degree) {
      for (int axis = 0; axis < box.dim(); ++axis) {
        interpolant_.set().insert(std::array{Entry{static_cast<std::uint16_t>(axis), degree}},
                                  max_size());
      }
    }
  }

  AdaptiveFit<T> run() {
    while (true) {
      interpolant_.update();
      measure();
      if (error_ <= target() && confirm()) return result(Stop::converged);
      keep_records();
      if (has_stalled()) return result(Stop::plateau);
      if (size() >= max_size()) return result(Stop::budget);
      if (!extend()) return result(Stop::degree);
      if (interpolant_.set().size() == size()) {
        return result(size() >= max_size() ? Stop::budget : Stop::plateau);
      }
    }
  }

 private:
  struct State {
    IndexSet indices;
    Vector<T> surpluses;
    T error;
  };

  Member size() const { return interpolant_.indices().size(); }
  T scale() const { return interpolant_.largest_value(); }
  T target() const {
    return std::max<T>(T(options_.tolerance) * scale(), T(options_.absolute_tolerance));
  }

  Member max_size() const {
    const auto affordable = static_cast<double>(budget_ - interpolant_.other_samples() - reserve_);
    return static_cast<Member>(
        std::max(1.0, std::min(affordable, memory_budget() / bytes_per_member)));
  }

  void watch(const Matrix<T>& points) {
    values_ = stacked(values_, interpolant_.sample(points));
    points_ = stacked(points_, points);
  }

  void watch_more(Index count) {
    if (count > 0) watch(validation_points<T>(box_.dim(), points_.rows(), count));
  }

  void measure() {
    const Vector<T> errors = (values_ - interpolant_.values(points_)).cwiseAbs();
    if (!errors.allFinite()) {
      throw InputError("the function is too large for this precision; scale it down");
    }
    error_ = errors.maxCoeff(&worst_);
  }

  /// The points of a failed confirmation stay, and the next one needs fewer. The error of a kink
  /// lives in a width of 1/degree, which the points must resolve.
  bool confirm() {
    const Index for_kinks = 2 * interpolant_.indices().max_degree() - points_.rows();
    watch_more(std::min(std::max(reserve_, for_kinks), budget_ - interpolant_.samples()));
    reserve_ = std::min<Index>({reserve_, 128, (budget_ - interpolant_.samples()) / 2});
    best_.reset();
    measure();
    return error_ <= target();
  }

  /// A peak that no validation point sees makes an early state look good, until a node lands on it.
  void challenge_best(State& best) {
    const T error = interpolant_.error_at_newest(best.indices, best.surpluses);
    if (error <= 10 * best.error) return;
    best.error = error;
    halved_at_ = 0;
  }

  void keep_records() {
    if (best_ && error_ >= best_->error) challenge_best(*best_);
    if (!best_ || error_ < best_->error) {
      best_ = {interpolant_.indices(), interpolant_.surpluses(), error_};
    }
    if (halved_at_ == 0 || error_ < halved_error_ / 2) {
      halved_at_ = size();
      halved_error_ = error_;
    }
    const double reached = std::log(static_cast<double>(best_->error / scale()));
    report_progress("fitting", std::clamp(reached / std::log(options_.tolerance), 0.0, 1.0));
  }

  /// Noise: the function looks resolved, yet eight times the members have not halved the error, and
  /// single surpluses are as large as it. In high dimension slow progress has small surpluses.
  bool has_stalled() const {
    if (size() < 8.0 * halved_at_ + 300 || best_->error > scale() / 1000) return false;
    return 20 * interpolant_.newest_surpluses().cwiseAbs().maxCoeff() > best_->error;
  }

  /// Smaller steps near the end, where a step too many is most costly.
  Member members_wanted() const {
    const double digits_to_go = std::log10(static_cast<double>(error_ / target()));
    return std::max(4, static_cast<Member>(size() * std::clamp(0.3 * digits_to_go, 0.12, 0.6)));
  }

  bool extend() {
    const T unit = std::max(scale(), std::numeric_limits<T>::min());
    Sizes sizes(size());
    for (Member k = 0; k < std::ssize(sizes); ++k) {
      sizes[k] = static_cast<float>(abs(interpolant_.surpluses()[k]) / unit);
    }
    const Growth growth{members_wanted(), max_size(), static_cast<float>(epsilon<T>())};
    if (!grow(interpolant_.set(), interpolant_.indices(), sizes, growth)) return false;

    const bool unexplained = error_ / unit > 30 * (interpolant_.newest_surpluses() / unit).norm();
    if (unexplained || interpolant_.set().size() == size()) {
      const Index spare = max_size() - interpolant_.set().size();
      const std::vector<Entry> index =
          missing_index<T>(interpolant_, points_.row(worst_), error_, spare / 2);
      interpolant_.set().insert(index, max_size());
      widen(interpolant_.set(), interpolant_.indices(), {growth.wanted / 2, max_size()});
    }
    return true;
  }

  /// The estimate is that of the expansion that is returned, with the rounding of its own basis.
  AdaptiveFit<T> result(Stop stop) {
    if (stop != Stop::converged) watch_more(reserve_);
    Expansion<T> expansion =
        best_ ? interpolant_.expansion(best_->indices, best_->surpluses)
              : interpolant_.expansion(interpolant_.indices(), interpolant_.surpluses());
    T error = (values_ - expansion.values(box_.from_reference(points_))).cwiseAbs().maxCoeff();
    if (best_) error = std::max(error, best_->error);
    if (stop == Stop::converged && !(error <= 2 * target())) stop = Stop::plateau;
    return {std::move(expansion),        error, scale(),
            stop == Stop::converged,     stop,  interpolant_.samples(),
            interpolant_.other_samples()};
  }

  const Box<T>& box_;
  const AdaptiveOptions<T>& options_;
  Index budget_;
  Index reserve_ = 0;  ///< Samples held back for the next confirmation.
  GrowingInterpolant<T> interpolant_;

  Matrix<T> points_;  ///< The validation points so far, and f at them.
  Vector<T> values_;
  T error_ = 0;
  Index worst_ = 0;

  std::optional<State> best_;  ///< With noise, the last state is not the best one.
  Member halved_at_ = 0;       ///< The size when the error last halved.
  T halved_error_ = 0;
};

}  // namespace

template <Real T>
std::vector<std::string> AdaptiveFit<T>::warnings() const {
  if (converged) return {};
  const std::string cause =
      stop == Stop::budget
          ? fmt::format("the budget ran out at {} samples; raise --max-samples or the tolerance",
                        samples)
      : stop == Stop::plateau ? "the error reached a plateau, so the function is noisy or not "
                                "smooth at that level; raise the tolerance"
                              : fmt::format(
                                    "a variable needs a degree above {}, as a kink or a jump does; "
                                    "split the box there, or raise the tolerance",
                                    max_adaptive_degree);
  return {fmt::format(
      "the tolerance was not reached: the error is about {:.1e}, or {:.1e} of the largest value; "
      "{}",
      static_cast<double>(error_estimate), static_cast<double>(error_estimate / magnitude), cause)};
}

template <Real T>
AdaptiveFit<T> fit_adaptive(const FunctionArgument<T>& f, const Box<T>& box,
                            const AdaptiveOptions<T>& options) {
  require_tolerance<T>(options.tolerance);
  return Adaptation<T>(f, box, options).run();
}

#define INSTANTIATE(T)                                                            \
  template struct AdaptiveFit<T>;                                                 \
  template AdaptiveFit<T> fit_adaptive(const FunctionArgument<T>&, const Box<T>&, \
                                       const AdaptiveOptions<T>&);
HYPERCHEB_FOR_EACH_REAL(INSTANTIATE)

}  // namespace hypercheb
