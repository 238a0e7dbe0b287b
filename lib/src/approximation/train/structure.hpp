// What the text of a formula tells: where its parts of one variable break, and, if it splits into
// products of those, the whole train.
#pragma once

#include <optional>

#include "approximation/train/target.hpp"

namespace hypercheb::train {

template <Real T>
struct SplitTrain {
  tensor::DenseTrain<T> train;
  T unresolved = 0;  ///< The mean |error| that the factors could not shed, over their mean size.
};

template <Real T>
struct Structure {
  std::vector<Cuts<T>> cuts;  ///< For each axis, with the user's breakpoints.
  std::optional<SplitTrain<T>> split = {};

  bool has_breaks() const {
    return std::ranges::any_of(cuts, [](const Cuts<T>& own) { return !own.breaks.empty(); });
  }
};

/// It takes no sample of f itself.
template <Real T>
Structure<T> structure_of(const Target<T>& target);

/// Multiplying out can overflow or cancel, so a split is judged by samples like any other train.
template <Real T>
Trained<T> judged_split(const Target<T>& target, Structure<T> structure, Index budget);

}  // namespace hypercheb::train
