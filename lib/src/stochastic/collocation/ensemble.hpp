// Runs the solves of a stage, and keeps only weighted sums of their results.
#pragma once

#include <functional>

#include "stochastic/collocation/plan.hpp"

namespace hypercheb::stochastic {

/// Sums of powers of d(y) = u(y) − u(0) at each vertex. Smolyak weights are large and cancel, and
/// a variance is small beside a squared mean, so powers of u itself would lose digits twice over.
/// Collocation has the powers 1 and 2 under each of S_0, …, S_k; Monte Carlo has the sample means
/// of the powers 1 to 4. The tables of all ranks add up to the whole.
struct PowerSums {
  PowerSums(const Stage& stage, const RandomDiffusionOptions& options);

  static double bytes(const Stage& stage, const RandomDiffusionOptions& options);

  Vector<double> centre() const { return table.col(0); }  ///< u(0)
  Vector<double> moment(int rule, int power) const { return table.col(rule * powers + power); }

  int rules;
  int powers;
  Matrix<double> table;
};

/// The memory that a stage needs while it runs, whatever its number of points.
double working_bytes(const Stage& stage, const RandomDiffusionOptions& options);

/// Does a share of a stage's solves. `advance` hears how many more are done.
PowerSums run_stage(const RandomDiffusionProblem& problem, const KarhunenLoeve& expansion,
                    const RandomDiffusionOptions& options, const Stage& stage, Share share,
                    const std::function<void(Index)>& advance);

}  // namespace hypercheb::stochastic
