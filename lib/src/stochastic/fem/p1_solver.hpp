#pragma once

#include <optional>
#include <vector>

#include "stochastic/fem/coarse_solver.hpp"
#include "stochastic/fem/stencil.hpp"

namespace hypercheb::stochastic {

/// Preconditioned CG on one mesh, for one coefficient after another. It keeps its work space, so
/// each thread needs its own.
class P1Solver {
 public:
  /// `reaction`, like each coefficient, is as in MidpointData.
  P1Solver(const Mesh& mesh, Preconditioner preconditioner, const Vector<double>& reaction);

  static double bytes(const Mesh& mesh);

  /// Assembles the matrix on this mesh and on all coarser ones.
  void set_coefficient(const Vector<double>& coefficient);

  const Stencil& stencil() const { return levels_.back().stencil; }

  /// Starts from x = 0, and returns the number of steps to ‖b − Ax‖₂ ≤ tolerance · ‖b‖₂.
  int solve(const Vector<double>& b, double tolerance, Vector<double>& x);

 private:
  struct Level {
    Mesh mesh;
    Vector<double> coefficient, reaction;
    Stencil stencil;
    Vector<double> scaling;  ///< Of the Jacobi sweep, or the squared factor of each basis function.
    Vector<double> residual, correction, work;
  };

  Vector<double> wavelet_scaling(const Level& level) const;

  /// Each sets the correction of level l from its residual.
  void precondition(int l);
  void v_cycle(int l);
  void wavelet_sum(int l);

  Preconditioner preconditioner_;
  std::vector<Level> levels_;
  std::optional<CoarseSolver> coarsest_;
  Vector<double> direction_, product_;
};

}  // namespace hypercheb::stochastic
