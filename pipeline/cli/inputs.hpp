// The inputs of `fit` and `points`: a box, or variables with names and laws.
#pragma once

#include "cli/options.hpp"
#include "hypercheb/field/law.hpp"

namespace hypercheb::pipeline {

namespace option {

inline constexpr Option variable{
    "variable", "NAME=LAW",
    "An input such as E=normal(210,10), in place of --dim and --box; repeatable", Option::repeated};

}  // namespace option

/// Those of --variable, or none.
template <Real T>
RandomInputs<T> read_inputs(const Settings& settings);

/// That of the inputs if there are any, and else that of --dim and --box.
template <Real T>
Box<T> read_domain(const Settings& settings, const RandomInputs<T>& inputs);

}  // namespace hypercheb::pipeline
