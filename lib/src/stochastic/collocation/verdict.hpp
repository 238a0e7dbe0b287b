#pragma once

#include "hypercheb/stochastic/collocation.hpp"

namespace hypercheb::stochastic {

/// Adds to the solution's estimates what the change between levels cannot show, and sets its
/// warnings.
void judge(const RandomDiffusionProblem& problem, const RandomDiffusionOptions& options,
           const KarhunenLoeve& expansion, RandomDiffusionSolution& solution);

}  // namespace hypercheb::stochastic
