// Bieri's piecewise linear wavelets. Each interior vertex i that is new on a mesh
// carries ψ_i = χ_i − Σ_k c_ik θ_k, where χ_i is its hat and k runs over the interior vertices of
// the coarser mesh. θ_k is orthogonal to every coarse hat but Φ_k, and
// c_ik = (χ_i, Φ_k) / (θ_k, Φ_k), so ψ_i is orthogonal to them all.
#pragma once

#include <span>

#include "stochastic/fem/mesh_walk.hpp"
#include "stochastic/fem/stencil.hpp"

namespace hypercheb::stochastic {

/// The wavelets of a mesh of level 1 or more. Q holds their nodal values, a column for each vertex.
class Wavelets {
 public:
  /// A weight at a step from a coarse vertex.
  struct Tap {
    Step step;
    double weight;
  };

  explicit Wavelets(Mesh mesh);

  /// 1 at the vertices that carry a wavelet, and 0 at the others.
  Vector<double> carriers() const;

  /// 1 / (ψ_iᵀ A ψ_i) at those vertices, and 0 at the others.
  Vector<double> inverse_energies(const Stencil& stencil) const;

  /// u = Q z, for a z that is 0 where there is no wavelet.
  void synthesise(const Vector<double>& z, Vector<double>& u) const;

  /// z = Qᵀ r where there is a wavelet; the other entries mean nothing.
  void analyse(const Vector<double>& r, Vector<double>& z) const;

 private:
  bool is_coarse_interior(Index i, Index j) const;
  void lift(std::span<const Tap> gather, std::span<const Tap> scatter, const Vector<double>& from,
            Vector<double>& to) const;

  Mesh mesh_;
  std::span<const Tap> theta_;    ///< The values of θ_k.
  std::span<const Tap> overlap_;  ///< The c_ik.
};

}  // namespace hypercheb::stochastic
