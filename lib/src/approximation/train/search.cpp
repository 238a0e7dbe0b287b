#include "approximation/train/search.hpp"

#include "base/instantiate.hpp"
#include "formula/compiled.hpp"
#include "hypercheb/core/error.hpp"

namespace hypercheb::train {
namespace {

/// Typical points are much the cheaper, so one part in this many of the budget waits for them.
constexpr Index parts_of_budget = 8;

}  // namespace

template <Real T>
Search<T>::Search(const Target<T>& target, std::vector<Cuts<T>> cuts, Index budget)
    : target_(target),
      bulk_target_(target),
      budget_(budget),
      whole_(target, std::move(cuts), budget) {
  bulk_target_.cover = Cover::bulk;
  lower_budget(budget);
}

template <Real T>
void Search<T>::lower_budget(Index budget) {
  budget_ = std::min(budget_, budget);
  if (bulk_) return bulk_->set_budget(budget_ - whole_.pool().samples() - whole_.reserve());
  whole_.set_budget(budget_ - (may_retreat() ? budget_ / parts_of_budget : 0));
}

template <Real T>
std::pair<Matrix<T>, Vector<T>> Search<T>::tilted() const {
  const Pool<T>& pool = whole_.pool();
  std::vector<int> rows;
  for (int k = 0; k < pool.size(); ++k) {
    if (pool.origin(k) == Origin::tilted && pool.counts(k)) rows.push_back(k);
  }
  return {pool.points()(rows, Eigen::all), pool.values()(rows)};
}

template <Real T>
std::optional<Trained<T>> Search<T>::step_on_the_box() {
  try {
    failed_ = whole_.step();
    if (!failed_ || !may_retreat() || failed_->holds_in_bulk || !failed_->accuracy.missed() ||
        failed_->accuracy.is_unbounded)
      return std::move(failed_);
  } catch (const InputError& error) {
    // A formula such as 1/Σx is infinite only at a vertex.
    if (!may_retreat() || !formula::formula_of(target_.f)) throw;
    refusal_ = error;
  }
  const Index spare = budget_ - committed_samples();
  if (failed_ && spare < whole_.reserve()) return std::move(failed_);
  bulk_.emplace(bulk_target_, whole_.pool().cuts(), spare);
  return std::nullopt;
}

template <Real T>
Trained<T> Search<T>::retreated(Trained<T> in_bulk) {
  if (failed_) {
    whole_.set_budget(budget_ - bulk_.value().pool().samples());
    return in_bulk.holds_in_bulk ? whole_.verdict_on(std::move(in_bulk.train), failed_->cause)
                                 : *std::move(failed_);
  }
  if (!in_bulk.holds_in_bulk) throw InputError(refusal_.value());
  in_bulk.accuracy.tolerance_met = false;
  in_bulk.cause =
      std::string(refusal_.value().what()) +
      ". The result is a fit at typical points; if that is all that you need, use `cover=bulk`";
  return in_bulk;
}

template <Real T>
std::optional<Trained<T>> Search<T>::step() {
  if (!bulk_) return step_on_the_box();
  std::optional<Trained<T>> in_bulk = bulk_->step();
  if (!in_bulk) return std::nullopt;
  Trained<T> found = retreated(*std::move(in_bulk));
  found.accuracy.samples = samples();
  found.accuracy.validation_samples =
      whole_.pool().checking_samples() + bulk_->pool().checking_samples();
  return found;
}

#define INSTANTIATE(T) template class Search<T>;
HYPERCHEB_FOR_EACH_REAL(INSTANTIATE)

}  // namespace hypercheb::train
