#include "approximation/train/cross.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "approximation/train/combinations.hpp"
#include "approximation/train/missed.hpp"
#include "approximation/train/order.hpp"
#include "approximation/validation.hpp"
#include "base/instantiate.hpp"
#include "base/largest.hpp"
#include "base/report_progress.hpp"
#include "base/stacked.hpp"

namespace hypercheb::train {
namespace {

constexpr Index usual_batch = 896;
constexpr Index draws_of_a_round = 32;
constexpr Index least_costly_checks = 16;

/// New checks that keep failing are in a tail or among combinations, and would never end.
constexpr int most_confirmations = 60;

constexpr Index examined_per_rank = 16;
constexpr int most_idle_rounds = 8;
constexpr Index least_futile_samples = 400'000;
constexpr Index rank_for_order = 3;

/// The ascent to the apex costs the square of the dimension.
constexpr int most_climbed_axes = 40;

/// Beyond this the linear algebra outweighs the samples.
template <Real T>
constexpr Index highest_rank = std::is_floating_point_v<T> ? 300 : 100;

/// The constant function, which stands in when nothing better was made.
template <Real T>
tensor::DenseTrain<T> constant_train(const Box<T>& box, const T& value) {
  tensor::DenseTrain<T> train;
  for (int axis = 0; axis < box.dim(); ++axis) {
    train.push_back({axis,
                     {{box.lower()[axis], box.upper()[axis]}, 0},
                     Matrix<T>::Ones(1, 1),
                     Matrix<T>::Constant(1, 1, axis == 0 ? value : T(1))});
  }
  return train;
}

/// Points where the train has no correct digit, however small f is there: the highest, and three
/// others. They may be on the flank of a second peak. The pool's newest points are not in `found`.
template <Real T>
std::vector<int> lost_points(Pool<T>& pool, const Vector<T>& found) {
  const Vector<T>& values = pool.values();
  std::vector<int> lost;
  for (int k = 0; k < found.size(); ++k) {
    if (pool.counts(k) && 2 * abs(found[k] - values[k]) > abs(found[k]) + abs(values[k]))
      lost.push_back(k);
  }
  if (lost.empty()) return lost;
  std::vector<int> chosen{
      *std::ranges::max_element(lost, {}, [&](int k) -> T { return abs(values[k]); })};
  for (int more = 0; more < 3; ++more) append_new(chosen, {lost[pool.random().below(lost.size())]});
  return chosen;
}

template <Real T>
int highest_point(const Pool<T>& pool) {
  Index point = 0;
  pool.misfits(Vector<T>::Zero(pool.size())).maxCoeff(&point);
  return static_cast<int>(point);
}

/// About where |train| is largest, by one pass of coordinate ascent. In many dimensions no random
/// point comes near the top of even a broad peak, and the error is often largest there.
template <Real T>
Matrix<T> apex(const Pool<T>& pool, const tensor::DenseTrain<T>& train) {
  constexpr Index tries = 16;
  const Box<T>& box = pool.target().box;
  const Matrix<T> grid =
      box.from_reference(Vector<T>::LinSpaced(tries, T(-0.93), T(0.94)).replicate(1, box.dim()));
  Matrix<T> trials = pool.points().row(highest_point(pool)).replicate(tries + 1, 1);
  for (int axis = 0; axis < box.dim(); ++axis) {
    trials.col(axis).tail(tries) = grid.col(axis);
    Index best = 0;
    tensor::values(train, trials).cwiseAbs().maxCoeff(&best);
    trials.col(axis).setConstant(T(trials(best, axis)));
  }
  return trials.topRows(1);
}

}  // namespace

template <Real T>
Cross<T>::Cross(const Target<T>& target, std::vector<Cuts<T>> cuts, Index budget)
    : target_(target),
      budget_(budget),
      batch_(std::clamp<Index>((budget - target.check_points.rows()) / 6, 1, usual_batch)),
      pool_(target, std::move(cuts), budget) {}

template <Real T>
Index Cross<T>::batch() const {
  return target_.is_costly
             ? std::min(batch_, costly_checks(pool_.samples() / 2) + least_costly_checks)
             : batch_;
}

/// The sixth differences of f along a short line hold only its noise (Moré and Wild 2011).
template <Real T>
T Cross<T>::measured_noise() {
  constexpr Index count = 10, order = 6;
  const Matrix<T> from = pool_.points().row(pool_.anchor()), way = pool_.uniform_points(1) - from;
  const Vector<T> steps = Vector<T>::LinSpaced(count, T(0), T(4 * count) * sqrt(epsilon<T>()));
  Vector<T> values = pool_.sample(from.replicate(count, 1) + steps * way);
  values /= std::max<T>(largest(values), std::numeric_limits<T>::min() / epsilon<T>());
  for (Index n = count - 1; n >= count - order; --n)
    values = (values.tail(n) - values.head(n)).eval();
  // Each difference magnifies independent errors by √924. A kink on the line is no noise.
  return std::min<T>(values.norm() / sqrt(T(924 * values.size())), T(target_.tolerance) / 10);
}

template <Real T>
void Cross<T>::start_from(int point) {
  const std::vector<std::vector<int>> everywhere(target_.dim(), {point});
  candidates_ = {everywhere, everywhere, everywhere};
  was_offered_.assign(pool_.size(), false);
  was_offered_[point] = true;
}

template <Real T>
void Cross<T>::start() {
  pool_.start(std::max<Index>(target_.is_costly ? batch() : 2 * batch_ / 7, 1));
  if (target_.has_laws() && pool_.magnitude() == 0) {
    pool_.add_feature(missed_features(pool_, constant_train(target_.box, T(0))).points);
  } else if (pool_.covers_box() || pool_.magnitude() == 0) {
    pool_.add(tilted_points(target_.box, batch() / 2, pool_.random()), Origin::tilted);
  }
  pool_.set_budget(budget_ - reserve());
  if (pool_.is_peaked() && pool_.magnitude() > 0) pool_.climb({highest_point(pool_)});
  if (pool_.magnitude() == 0) return;
  noise_ = std::max<T>(4 * epsilon<T>(), 4 * measured_noise());
  threshold_ =
      std::max<T>(pool_.aim() / allowance(pool_) / T(10 * sqrt(target_.dim())), 2 * noise_);
  skeleton_.emplace(pool_, highest_point(pool_));
  start_from(highest_point(pool_));
}

template <Real T>
std::optional<Trained<T>> Cross<T>::step() {
  try {
    if (pool_.size() == 0) start();
    if (!skeleton_) return give_up("");
    return round();
  } catch (const OutOfSamples&) {
    return give_up("the budget of samples ran out; raise `max_samples` or the tolerance");
  }
}

template <Real T>
std::optional<Trained<T>> Cross<T>::round() {
  pool_.set_budget(budget_ - reserve());
  tensor::DenseTrain<T> train = skeleton_.value().extend(candidates_, threshold_, noise_);
  if (!best_) best_ = {train, std::numeric_limits<T>::infinity()};
  if (pool_.needs_draws())
    add_draws(pool_, train, target_.is_costly ? draws_of_a_round / 16 : draws_of_a_round);
  const Vector<T> values = tensor::values(train, pool_.points());
  Vector<T> errors = pool_.weighted_misfits(values);
  if (is_within(values, T(0.5))) {
    best_ = {train, errors.maxCoeff()};
    const Checked<T> checked = confirm(train, values);
    errors = pool_.weighted_misfits(checked.values);
    if (is_within(checked.values, T(1))) return judged(std::move(train), pool_, checked, "");
    best_.value().error = std::numeric_limits<T>::infinity();
  }
  const bool is_stalled = has_stalled(errors.maxCoeff());
  if (errors.maxCoeff() < best_.value().error) best_ = {train, errors.maxCoeff()};
  if (is_stalled || confirmations_ > most_confirmations) {
    return give_up(
        "the error reached a plateau, so the function is noisy or not smooth at that level; raise "
        "the tolerance");
  }
  if (skeleton_.value().rank() > highest_rank<T>) {
    return give_up(fmt::format(
        "a train needs a rank above {}, as an oblique kink or ridge does; raise the tolerance",
        highest_rank<T>));
  }
  const double reached = std::log(static_cast<double>(best_.value().error));
  report_progress("fitting", std::clamp(reached / std::log(target_.tolerance), 0.0, 1.0));
  choose_candidates(train, errors);
  try_another_order();
  return std::nullopt;
}

/// Far down the flank of a peak, the rounding of a polynomial may exceed the weighted tolerance.
/// Once that has stopped the progress, a little more is allowed there.
template <Real T>
bool Cross<T>::is_within(const Vector<T>& values, const T& part) const {
  const T weighted = pool_.weighted_misfits(values).maxCoeff(),
          aim = part * pool_.aim() / allowance(pool_);
  if (weighted <= aim) return true;
  return pool_.needs_draws() && slow_rounds_ >= 2 && weighted <= 100 * aim &&
         largest(pool_.misfits(values)) <= aim * pool_.magnitude();
}

template <Real T>
void Cross<T>::add_checks(const tensor::DenseTrain<T>& train) {
  add_batch(pool_, train, batch());
  pool_.add_tail_draws(batch() / 2);
}

template <Real T>
Checked<T> Cross<T>::confirm(const tensor::DenseTrain<T>& train, const Vector<T>& values) {
  const int first = pool_.size();
  if (++confirmations_ == 1 && pool_.covers_box() && !target_.is_datum &&
      target_.dim() <= most_climbed_axes) {
    pool_.add(apex(pool_, train), Origin::climbed);
  }
  pool_.add(check_combinations(pool_, train).wrong_points, Origin::climbed);
  if (!pool_.has_witnesses()) pool_.add_feature(missed_features(pool_, train).points);
  if (pool_.is_peaked()) pool_.climb(lost_points(pool_, values));
  pool_.set_budget(budget_);
  add_checks(train);
  const Matrix<T> fresh = pool_.points().bottomRows(pool_.size() - first);
  return {stacked(values, tensor::values(train, fresh)), first};
}

/// A round that gains little and adds little lowers the threshold, as far as the noise allows.
template <Real T>
bool Cross<T>::has_stalled(const T& error) {
  const Index extent = skeleton_.value().extent();
  const T floor = std::max<T>(2 * noise_, 3 * skeleton_.value().noise());
  if (2 * (extent - extent_) <= target_.dim() && 2 * error > best_.value().error) {
    ++slow_rounds_;
    idle_rounds_ += threshold_ <= floor;
    threshold_ /= 3;
  } else if (threshold_ <= floor && error > 1000 * best_.value().error) {
    ++idle_rounds_;  // Its pivots are noise.
  }
  threshold_ = std::max(threshold_, floor);
  extent_ = std::max(extent_, extent);
  if (8 * error < last_gain_.error || !isfinite(best_.value().error))
    last_gain_ = {error, pool_.samples(), 0};
  return idle_rounds_ > most_idle_rounds || is_futile();
}

/// An error near 1 may still drop at once, when the rank reaches the number of waves.
template <Real T>
bool Cross<T>::is_futile() {
  return ++last_gain_.rounds > 5 && 5 * last_gain_.error < 1 &&
         pool_.samples() > std::max(5 * last_gain_.samples / 2, least_futile_samples);
}

/// The worst points that were not offered before go to every bond and axis. Each of those also
/// picks its own among the worst.
template <Real T>
void Cross<T>::choose_candidates(const tensor::DenseTrain<T>& train, const Vector<T>& errors) {
  was_offered_.resize(pool_.size(), false);
  std::vector<int> wrong, worst;
  for (int k = 0; k < pool_.size(); ++k) {
    if (errors[k] > 0) wrong.push_back(k);
  }
  std::ranges::stable_sort(wrong, std::greater(), [&](int k) { return errors[k]; });
  const Index rank = skeleton_.value().rank();
  std::ranges::copy_if(wrong, std::back_inserter(worst), [&](int k) { return !was_offered_[k]; });
  worst.resize(std::min(std::ssize(worst), 1 + rank / 8));
  wrong.resize(std::min(std::ssize(wrong), examined_per_rank * (rank + 2)));
  Candidates strained = skeleton_.value().strained(train, wrong);
  for (const int point : worst) was_offered_[point] = true;
  for (auto* lists : {&strained.heads, &strained.tails, &strained.fibres}) {
    for (std::vector<int>& own : *lists) append_new(own, std::exchange(own, worst));
  }
  candidates_ = std::move(strained);
}

template <Real T>
void Cross<T>::try_another_order() {
  const Index dim = target_.dim(), cost = dim * (dim + 1) / 2;
  if (has_tried_order_ || target_.is_datum || dim < 4) return;
  if (skeleton_.value().rank() <= rank_for_order || 16 * cost > pool_.samples()) return;
  has_tried_order_ = true;
  if (std::optional<std::vector<int>> order = better_order(pool_)) {
    skeleton_.value().reorder(*std::move(order));
    start_from(highest_point(pool_));
    extent_ = 0;
    best_.value().error = std::numeric_limits<T>::infinity();
  }
}

template <Real T>
Trained<T> Cross<T>::give_up(const std::string& cause) {
  return verdict_on(
      best_ ? std::move(best_->train) : constant_train(target_.box, pool_.values()[0]), cause);
}

template <Real T>
Trained<T> Cross<T>::verdict_on(tensor::DenseTrain<T> train, const std::string& cause) {
  pool_.set_budget(budget_);
  // If a confirmation has just taken the last samples, its points are still new to the train.
  const bool is_affordable = pool_.spare_samples() >= reserve();
  const int first = is_affordable ? pool_.size() : 0;
  if (is_affordable) add_checks(train);
  const Checked<T> checked{tensor::values(train, pool_.points()), first};
  return judged(std::move(train), pool_, checked, cause);
}

#define INSTANTIATE(T) template class Cross<T>;
HYPERCHEB_FOR_EACH_REAL(INSTANTIATE)

}  // namespace hypercheb::train
