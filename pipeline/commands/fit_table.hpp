// The part of `fit` that reads --data.
#pragma once

#include "cli/options.hpp"
#include "output/results.hpp"

namespace hypercheb::pipeline {

/// The options that only a table has.
std::vector<Option> table_options();

/// Adds to `results` how the table was read.
template <Real T>
Field<T> fit_table(const Settings& settings, Basis basis, Results& results);

}  // namespace hypercheb::pipeline
