// The options of `poisson`, `heat`, `eigen` and `stochastic`. The problem file is `input`.
#pragma once

#include "hypercheb/poisson/eigen.hpp"
#include "requests/choices.hpp"

namespace hypercheb {

/// Those of the settings that the file of a Poisson problem takes.
Overrides equation_overrides(const Settings& settings);

template <Real T>
PoissonJob<T> read_poisson_job(const Settings& settings, const NamedData<T>& data = {});

template <Real T>
HeatJob<T> read_heat_job(const Settings& settings, const NamedData<T>& data = {});

/// What poisson() and eigen() share: all but the choice of a method.
template <Real T>
PoissonJob<T> read_steady_job(const Settings& settings, const NamedData<T>& data = {});

template <Real T>
Eigenpairs<T> find_modes(const Settings& settings, const PoissonJob<T>& job) {
  return eigen(job.problem, settings.integer("count", 1),
               {job.options.tolerance, job.options.parameters});
}

/// The file is `problem`. Without one, the mean and the source are those of Bieri's example.
RandomDiffusionJob read_random_job(const Settings& settings, const NamedData<double>& data = {});

}  // namespace hypercheb
