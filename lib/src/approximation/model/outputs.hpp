// The loop over the outputs of a model. It knows nothing of their domain.
#pragma once

#include <functional>

#include "hypercheb/approximation/model.hpp"

namespace hypercheb::model {

/// Fits one function of the model's inputs, with the options that it is given.
template <Real T>
using FitOne =
    std::type_identity_t<std::function<Field<T>(const Function<T>&, const FitOptions<T>&)>>;

/// Fits each output as a costly function, within one budget of runs, and joins them under the
/// model's names. An output whose estimate covers the box is also held to the runs that
/// the others needed.
template <Real T>
Field<T> fit_outputs(const Model<T>& model, FitOptions<T> options, const FitOne<T>& fit_one);

}  // namespace hypercheb::model
