// More statistics of f(X), where X follows the laws of the inputs, or is uniform on the box.
#pragma once

#include <string>
#include <vector>

#include "hypercheb/field/field.hpp"

namespace hypercheb {

/// The second-order Sobol indices.
template <Real T>
struct SobolPairs {
  /// Entry (i, j) is the part of the variance due to those two axes together, and to neither
  /// alone. It is symmetric, with a zero diagonal.
  Matrix<T> indices;
  T error;  ///< How far any of them may be from that of the true function.
};

/// They are exact sums for an expansion or a train. Any other form is an InputError.
template <Real T>
SobolPairs<T> sobol_pairs(const Field<T>& f);

/// Quantiles and probabilities, in the order that they were asked for. Each error has that of the
/// sampling and that of f, and is infinite where the samples say nothing.
template <Real T>
struct OutputDistribution {
  Vector<T> quantiles, quantile_errors;
  Vector<T> probabilities, probability_errors;
  Index samples;  ///< The quasi-random points at which f was evaluated.
  std::vector<std::string> warnings;
};

/// The quantile for each of `levels`, which are between 0 and 1, and the probability that f
/// exceeds each of `thresholds`.
template <Real T>
OutputDistribution<T> output_distribution(
    const Field<T>& f, const std::vector<double>& levels,
    const std::type_identity_t<std::vector<T>>& thresholds = {});

}  // namespace hypercheb
