#include "stochastic/fem/coarse_solver.hpp"

#include <algorithm>

#include "stochastic/fem/mesh_walk.hpp"

namespace hypercheb::stochastic {
namespace {

Index band_rows(const Mesh& mesh) {
  return mesh.dim() == 1 ? 2 : std::min(mesh.cells(0), mesh.cells(1)) + 1;
}

}  // namespace

CoarseSolver::CoarseSolver(const Mesh& mesh) : unknowns_(mesh.vertices(), -1) {
  const bool tall = mesh.cells(0) <= mesh.cells(1);
  for (Index slow = 0; slow <= mesh.cells(tall ? 1 : 0); ++slow) {
    for (Index fast = 0; fast <= mesh.cells(tall ? 0 : 1); ++fast) {
      const Index i = tall ? fast : slow, j = tall ? slow : fast;
      if (!is_interior(mesh, i, j)) continue;
      unknowns_[mesh.vertex(i, j)] = std::ssize(vertices_);
      vertices_.push_back(mesh.vertex(i, j));
    }
  }
  // Spare columns let every loop run over the whole band.
  band_.resize(band_rows(mesh), mesh.unknowns() + band_rows(mesh));
  work_.resize(band_.cols());
}

double CoarseSolver::bytes(const Mesh& mesh) {
  return 8 * static_cast<double>(band_rows(mesh) + 3) * static_cast<double>(mesh.vertices());
}

void CoarseSolver::factor(const Stencil& stencil) {
  band_.setZero();
  const Index size = std::ssize(vertices_), rows = band_.rows();
  for (Index j = 0; j < size; ++j) {
    const Index vertex = vertices_[j];
    band_(0, j) = stencil.diagonal()[vertex];
    for (int d = 0; d < stencil.directions(); ++d) {
      const Index neighbour = unknowns_[vertex + stencil.offset(d)];
      if (neighbour >= 0) band_(neighbour - j, j) = stencil.coupling(vertex, d);
    }
  }
  for (Index j = 0; j < size; ++j) {
    double* column = &band_(0, j);
    column[0] = 1 / column[0];
    for (Index k = 1; k < rows; ++k) {
      const double multiplier = column[k] * column[0];
      double* later = &band_(0, j + k);
      for (Index i = k; i < rows; ++i) later[i - k] -= multiplier * column[i];
      column[k] = multiplier;
    }
  }
}

void CoarseSolver::solve(const Vector<double>& b, Vector<double>& x) {
  const Index size = std::ssize(vertices_), rows = band_.rows();
  work_.setZero();
  for (Index j = 0; j < size; ++j) work_[j] = b[vertices_[j]];
  for (Index j = 0; j < size; ++j) {
    const double value = work_[j];
    for (Index k = 1; k < rows; ++k) work_[j + k] -= band_(k, j) * value;
  }
  x.setZero(b.size());
  for (Index j = size - 1; j >= 0; --j) {
    double value = work_[j] * band_(0, j);
    for (Index k = rows - 1; k > 0; --k) value -= band_(k, j) * work_[j + k];
    x[vertices_[j]] = work_[j] = value;
  }
}

}  // namespace hypercheb::stochastic
