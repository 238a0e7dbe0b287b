// The P1 system on a mesh. Vectors hold every vertex, with zeros on the boundary, so that a row of
// the matrix is the same few offsets everywhere.
#pragma once

#include "hypercheb/stochastic/diffusion.hpp"

namespace hypercheb::stochastic {

/// A problem's data at the vertices of the next finer mesh.
struct MidpointData {
  Vector<double> coefficient;
  Vector<double> reaction;  ///< Empty if it is 0 everywhere.
  Vector<double> source;

  /// Three functions and two coordinates at four points for each vertex.
  static double bytes(const Mesh& mesh) { return 8 * 20 * static_cast<double>(mesh.vertices()); }
};

/// The values of f. An error says `what` f is.
Vector<double> named_values(const Function<double>& f, const Matrix<double>& points,
                            std::string_view what);

/// Throws an InputError, naming the place, for a value below 0, or at 0 unless it `may_vanish`.
void require_sign(const Vector<double>& values, const Matrix<double>& points, bool may_vanish,
                  std::string_view what);

/// Throws an InputError, naming the place, unless a > 0 and c ≥ 0 there.
MidpointData sample_midpoints(const DiffusionProblem& problem, const Mesh& mesh);

/// b_i = ∫ f χ_i.
Vector<double> load_vector(const Mesh& mesh, const Vector<double>& source);

/// The symmetric matrix A_ij = ∫ a ∇χ_i·∇χ_j + c χ_i χ_j.
class Stencil {
 public:
  void assemble(const Mesh& mesh, const Vector<double>& coefficient,
                const Vector<double>& reaction);

  const Vector<double>& diagonal() const { return diagonal_; }

  /// The directions of `edge_steps` in use. Without a reaction, the cuts couple nothing.
  int directions() const { return static_cast<int>(couplings_.cols()); }
  Index offset(int direction) const { return offsets_[direction]; }

  /// The entry in row `vertex` and column `vertex + offset(direction)`; 0 at the boundary.
  double coupling(Index vertex, int direction) const { return couplings_(vertex, direction); }

  /// product = A · x.
  void multiply(const Vector<double>& x, Vector<double>& product) const;

 private:
  void add_conductances(const Mesh& mesh, const Vector<double>& coefficient);

  template <int Directions>
  void multiply_rows(const double* x, double* product) const;

  Vector<double> diagonal_;
  Matrix<double> couplings_;
  std::array<Index, 3> offsets_{};
};

}  // namespace hypercheb::stochastic
