// The results of poisson, heat and eigen, as lines and JSON keys.
#pragma once

#include "hypercheb/poisson/eigen.hpp"
#include "hypercheb/poisson/poisson.hpp"
#include "output/describe.hpp"

namespace hypercheb::pipeline {

/// The values, gradients and fluxes that were asked for, the integral, and the accuracy. With
/// several times, the first have a list for each, and the accuracy is the worst.
template <Real T>
void describe_solution(const Settings& settings, const Field<T>& u, const SolveOptions<T>& options,
                       Results& results);

/// How near the edges the estimates hold, if the solution says.
template <Real T>
void describe_margins(const Accuracy<T>& accuracy, Results& results);

template <Real T>
void describe_eigenvalues(const Eigenvalues<T>& found, Results& results);

}  // namespace hypercheb::pipeline
