// Chooses between a sparse expansion and a train, by letting both search.
#pragma once

#include <variant>

#include "approximation/adaptive/adaptation.hpp"
#include "approximation/train/target.hpp"
#include "approximation/weighted/search.hpp"
#include "hypercheb/approximation/fit.hpp"

namespace hypercheb {

template <Real T, class Sparse = Adapted<T>>
using Chosen = std::variant<Sparse, train::Trained<T>>;

struct ChoiceOptions {
  FitMethod method = FitMethod::automatic;
  std::optional<Index> max_samples = {};  ///< For both together. Without it, each has its own.
  Aim aim = Aim::statistics;

  /// Of the validation samples of a sparse fit, so many are left for the caller.
  Index held_back = 0;
};

/// The samples of the result are those of both searches.
template <Real T>
Chosen<T> choose_fit(const train::Target<T>& target, const ChoiceOptions& options);

/// The same for a target with measures.
template <Real T>
Chosen<T, weighted::ChaosFit<T>> choose_under_laws(const train::Target<T>& target,
                                                   const ChoiceOptions& options);

}  // namespace hypercheb
