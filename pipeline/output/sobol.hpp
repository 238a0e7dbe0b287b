// Sobol indices, for a person and for JSON.
#pragma once

#include "hypercheb/field/distribution.hpp"
#include "output/results.hpp"

namespace hypercheb::pipeline {

/// The axes that a table or a chart shows: all in their order if they are few, and else those of
/// the largest total index, from the largest down.
template <Real T>
std::vector<int> shown_axes(const Statistics<T>& found);

/// A table with a row for each of those. JSON has every index.
template <Real T>
void describe_sobol(const VariableNames& names, const Statistics<T>& found, Results& results);

/// A row for each of the largest. JSON has every pair.
template <Real T>
void describe_pairs(const VariableNames& names, const SobolPairs<T>& found, Results& results);

}  // namespace hypercheb::pipeline
