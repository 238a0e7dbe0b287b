// The options of `fit`, for a function that can be sampled anywhere.
#pragma once

#include "hypercheb/approximation/model.hpp"
#include "requests/choices.hpp"

namespace hypercheb {

/// Fits each `function`, which is a formula or a key of `data`, or else the `model`. With a
/// `batch`, that is the model, and each `outputs` names one of its columns.
template <Real T>
Field<T> fit_function(const Settings& settings, const NamedData<T>& data = {},
                      const typename Model<T>::Batch& batch = {});

/// How a fit was made: "sparse", "train", "interpolation" or "regression". Empty for a solution.
template <Real T>
std::optional<std::string> method_of(const Field<T>& f);

/// Refuses the options that only a model takes.
void refuse_model_options(const Settings& settings);

}  // namespace hypercheb
