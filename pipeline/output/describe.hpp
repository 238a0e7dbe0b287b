// The library's results, as the lines and the JSON keys that the commands print.
#pragma once

#include "hypercheb/io/table_file.hpp"
#include "hypercheb/poisson/hybrid.hpp"
#include "hypercheb/stochastic/collocation.hpp"
#include "output/results.hpp"

namespace hypercheb::pipeline {

/// Whether f is the mean and the variance of a random problem. Each has a key of its own, in the
/// plural: "means". Other outputs share their keys, as lists.
template <Real T>
bool has_moments(const Field<T>& f) {
  return f.template details<stochastic::RandomDiffusionSolution>() != nullptr;
}

/// Calls describe(output, its results) for each output, and joins those.
template <Real T, class Describe>
void describe_each(const Field<T>& f, Results& results, const Describe& describe) {
  std::vector<Results> parts(f.outputs());
  for (int k = 0; k < f.outputs(); ++k) describe(f.output(k), parts[k]);
  results.add_each(parts, f.names().outputs);
}

/// The values at the `points` of --at with their warnings, and the gradients for --gradient.
template <Real T>
void describe_values(const Settings& settings, const Field<T>& f, const Matrix<T>& points,
                     Results& results);

/// Those figures that it has, and its warnings.
template <Real T>
void describe_accuracy(const Accuracy<T>& accuracy, Results& results);

/// The box, the integral, the mean and the warnings.
template <Real T>
void describe_integral(const Field<T>& f, Results& results);

/// The size, statistics and accuracy of a fit with one output.
template <Real T>
void describe_fit(const Field<T>& f, Results& results);

template <Real T>
using DescribeOutput = std::type_identity_t<std::function<void(const Field<T>&, Results&)>>;

/// Calls describe(output, its results) for each output of a fit. Those of several go under
/// "outputs"; those of a single one stay at the top.
template <Real T>
void describe_outputs(const Field<T>& f, Results& results, const DescribeOutput<T>& describe);

/// The size and the conditioning of a solution that the stages made, which may have failed.
template <Real T>
void describe_hybrid(const HybridSolution<T>& solution, bool has_estimate, Results& results);

void describe_stochastic(const stochastic::RandomDiffusionSolution& solution, Results& results);

/// Adds the keys of a reading, and tells its notes. A person sees the columns if `with_lines`.
void describe_reading(const TableReading& reading, bool with_lines, Results& results);

}  // namespace hypercheb::pipeline
