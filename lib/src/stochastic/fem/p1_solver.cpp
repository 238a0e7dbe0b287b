#include "stochastic/fem/p1_solver.hpp"

#include <fmt/format.h>

#include <cmath>
#include <utility>

#include "hypercheb/core/error.hpp"
#include "stochastic/fem/mesh_walk.hpp"
#include "stochastic/fem/wavelets.hpp"

namespace hypercheb::stochastic {
namespace {

constexpr double jacobi_damping = 0.8;

/// Midpoint data for `mesh`, from those of the next finer mesh.
void thin_out(const Mesh& finer, const Vector<double>& data, Vector<double>& thinned) {
  if (data.size() == 0) return;
  thinned.resize(finer.vertices());
  for_each_vertex(finer, [&](Index vertex, Index same) { thinned[vertex] = data[same]; });
}

}  // namespace

P1Solver::P1Solver(const Mesh& mesh, Preconditioner preconditioner, const Vector<double>& reaction)
    : preconditioner_(preconditioner) {
  const int lowest = preconditioner == Preconditioner::hats ? mesh.level() : 0;
  for (int l = lowest; l <= mesh.level(); ++l) levels_.push_back({mesh.at_level(l)});
  levels_.back().reaction = reaction;
  for (std::size_t l = levels_.size() - 1; l > 0; --l) {
    thin_out(levels_[l].mesh, levels_[l].reaction, levels_[l - 1].reaction);
  }
  if (preconditioner == Preconditioner::multigrid) coarsest_.emplace(levels_.front().mesh);
}

double P1Solver::bytes(const Mesh& mesh) {
  // A level holds 16 numbers a vertex, the coarser ones a third as many again, and CG 4 more.
  return 8 * 26 * static_cast<double>(mesh.vertices()) + CoarseSolver::bytes(mesh.at_level(0));
}

void P1Solver::set_coefficient(const Vector<double>& coefficient) {
  const Vector<double>* data = &coefficient;
  for (std::size_t l = levels_.size(); l-- > 0;) {
    Level& level = levels_[l];
    level.stencil.assemble(level.mesh, *data, level.reaction);
    if (preconditioner_ == Preconditioner::multigrid) {
      level.scaling = jacobi_damping / level.stencil.diagonal().array();
    } else if (preconditioner_ != Preconditioner::hats) {
      level.scaling = wavelet_scaling(level);
    }
    if (l == 0) break;
    thin_out(level.mesh, *data, levels_[l - 1].coefficient);
    data = &levels_[l - 1].coefficient;
  }
  if (coarsest_) coarsest_->factor(levels_.front().stencil);
}

Vector<double> P1Solver::wavelet_scaling(const Level& level) const {
  const int l = level.mesh.level();
  if (preconditioner_ == Preconditioner::wavelets) {
    if (l == 0) return level.stencil.diagonal().cwiseInverse();
    return Wavelets(level.mesh).inverse_energies(level.stencil);
  }
  if (l == 0) return Vector<double>::Ones(level.mesh.vertices());
  const int power = preconditioner_ == Preconditioner::wavelets_level ? level.mesh.dim() - 2 : -2;
  return std::ldexp(1.0, l * power) * Wavelets(level.mesh).carriers();
}

void P1Solver::v_cycle(int l) {
  Level& level = levels_[l];
  if (l == 0) return coarsest_->solve(level.residual, level.correction);
  Level& below = levels_[l - 1];
  level.correction = level.scaling.cwiseProduct(level.residual);
  level.stencil.multiply(level.correction, level.work);
  level.work = level.residual - level.work;
  restrict_to(below.mesh, level.work, below.residual);
  v_cycle(l - 1);
  add_prolonged(below.mesh, below.correction, level.correction);
  level.stencil.multiply(level.correction, level.work);
  level.correction += level.scaling.cwiseProduct(level.residual - level.work);
}

// B_l = P B_(l−1) Pᵀ + Q D Qᵀ. CG with it is CG on the matrix of the scaled wavelet basis.
void P1Solver::wavelet_sum(int l) {
  Level& level = levels_[l];
  if (l == 0) {
    level.correction = level.scaling.cwiseProduct(level.residual);
    return;
  }
  const Wavelets wavelets(level.mesh);
  wavelets.analyse(level.residual, level.work);
  level.work.array() *= level.scaling.array();
  wavelets.synthesise(level.work, level.correction);
  Level& below = levels_[l - 1];
  restrict_to(below.mesh, level.residual, below.residual);
  wavelet_sum(l - 1);
  add_prolonged(below.mesh, below.correction, level.correction);
}

void P1Solver::precondition(int l) {
  switch (preconditioner_) {
    case Preconditioner::multigrid: return v_cycle(l);
    case Preconditioner::hats: levels_[l].correction = levels_[l].residual; return;
    default: return wavelet_sum(l);
  }
}

int P1Solver::solve(const Vector<double>& b, double tolerance, Vector<double>& x) {
  Level& top = levels_.back();
  x.setZero(b.size());
  // Scaled, so that no square leaves the range of a double.
  const double scale = b.cwiseAbs().maxCoeff<Eigen::PropagateNaN>();
  if (scale == 0) return 0;
  top.residual = b / scale;
  direction_.setZero(b.size());
  const double goal = tolerance * top.residual.norm();
  const Index step_limit = 2000 + 50 * (top.mesh.cells(0) + top.mesh.cells(1));
  double previous = 1;
  for (int step = 1; step <= step_limit; ++step) {
    precondition(static_cast<int>(levels_.size()) - 1);
    const double energy = top.residual.dot(top.correction);
    direction_ = top.correction + (energy / std::exchange(previous, energy)) * direction_;
    top.stencil.multiply(direction_, product_);
    const double length = energy / direction_.dot(product_);
    if (!(length > 0 && isfinite(length))) break;
    x += (length * scale) * direction_;
    top.residual -= length * product_;
    if (top.residual.norm() <= goal) return step;
  }
  throw ConvergenceError(fmt::format(
      "conjugate gradients failed on the mesh of level {}, where the coefficient varies over too "
      "many orders of magnitude; lower its variance or its contrast",
      top.mesh.level()));
}

}  // namespace hypercheb::stochastic
