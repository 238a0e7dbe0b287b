// The search for a train: on the whole box, and if that fails, at typical points.
#pragma once

#include "approximation/train/cross.hpp"
#include "hypercheb/core/error.hpp"

namespace hypercheb::train {

template <Real T>
class Search {
 public:
  Search(const Target<T>& target, std::vector<Cuts<T>> cuts, Index budget);

  /// One round. The last returns the result.
  std::optional<Trained<T>> step();

  Index samples() const { return whole_.pool().samples() + (bulk_ ? bulk_->pool().samples() : 0); }

  /// With those that it needs to end.
  Index committed_samples() const { return samples() + whole_.reserve(); }
  void lower_budget(Index budget);

  /// The tilted points so far, and f at them.
  std::pair<Matrix<T>, Vector<T>> tilted() const;

 private:
  bool may_retreat() const {
    return target_.cover == Cover::box && target_.dim() > 3 && !target_.is_datum;
  }
  std::optional<Trained<T>> step_on_the_box();
  Trained<T> retreated(Trained<T> in_bulk);

  const Target<T>& target_;
  Target<T> bulk_target_;
  Index budget_;
  Cross<T> whole_;
  std::optional<Cross<T>> bulk_;
  std::optional<Trained<T>> failed_;   ///< On the whole box.
  std::optional<InputError> refusal_;  ///< Instead, why f could not be sampled there.
};

}  // namespace hypercheb::train
