// −div(a ∇u) + c u = f with u = 0 on the boundary, by P1 elements and conjugate gradients (CG).
#pragma once

#include <string_view>

#include "hypercheb/core/function.hpp"
#include "hypercheb/stochastic/mesh.hpp"

namespace hypercheb::stochastic {

/// The data are integrated by their values at the midpoints of the edges.
struct DiffusionProblem {
  Function<double> coefficient = 1.0;  ///< a > 0
  Function<double> reaction = 0.0;     ///< c ≥ 0
  Function<double> source = 0.0;       ///< f
};

/// The three kinds of wavelets are one basis under different scalings.
enum class Preconditioner {
  multigrid,         ///< A V-cycle with one damped Jacobi sweep each way.
  wavelets,          ///< Each scaled to unit energy.
  wavelets_level,    ///< Scaled by 2^(l(d−2)/2) on level l.
  wavelets_printed,  ///< Scaled by 2^(−l), as Bieri prints; in 2D the steps grow with the level.
  hats,              ///< None.
};

std::string_view name(Preconditioner preconditioner);
Preconditioner parse_preconditioner(std::string_view text);

struct DiffusionOptions {
  Preconditioner preconditioner = Preconditioner::multigrid;
  double tolerance = 1e-8;  ///< CG starts from 0 and stops at ‖b − Au‖₂ ≤ tolerance · ‖b‖₂.
};

struct DiffusionSolution {
  Vector<double> values;  ///< At the vertices.
  int iterations = 0;
};

/// Throws a ConvergenceError if CG breaks down or stalls.
DiffusionSolution solve(const DiffusionProblem& problem, const Mesh& mesh,
                        const DiffusionOptions& options = {});

}  // namespace hypercheb::stochastic
