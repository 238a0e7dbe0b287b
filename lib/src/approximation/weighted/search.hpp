// Sparse interpolation under laws, at weighted Leja nodes.
#pragma once

#include "approximation/adaptive/adaptation.hpp"
#include "approximation/train/target.hpp"
#include "field/chaos_form.hpp"

namespace hypercheb::weighted {

template <Real T>
struct ChaosFit {
  std::shared_ptr<const ChaosForm<T>> form;
  Accuracy<T> accuracy;  ///< Its warnings are only what the estimate leaves open.
  Stop stop;
};

/// The search refers to its target.
template <Real T>
std::unique_ptr<SparseSearch<T, ChaosFit<T>>> start_search(const train::Target<T>& target,
                                                           std::optional<Index> max_samples);

/// Interpolates on a given set. The tolerance of the target only says how far out to check.
template <Real T>
ChaosFit<T> fit_on_set(const train::Target<T>& target, const IndexSet& indices);

}  // namespace hypercheb::weighted
