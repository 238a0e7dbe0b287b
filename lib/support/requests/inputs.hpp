// The inputs of `fit` and `points`: a box, or variables with names and laws.
#pragma once

#include "hypercheb/field/law.hpp"
#include "requests/choices.hpp"

namespace hypercheb {

/// Those of `variable`, or none.
template <Real T>
RandomInputs<T> read_inputs(const Settings& settings);

/// That of the inputs if there are any, and else that of `dim` and `box`.
template <Real T>
Box<T> read_domain(const Settings& settings, const RandomInputs<T>& inputs);

}  // namespace hypercheb
