#include "papers/error_norms.hpp"

#include "hypercheb/polynomial/gauss.hpp"

namespace hypercheb::stochastic {
namespace {

/// Adds the squared errors at the same place (s, t) ∈ [0, 1]² of every cell.
void add_squares(const Mesh& mesh, const Vector<double>& u, const SmoothField& exact, double s,
                 double t, double weight, ErrorNorms& sums) {
  const Vector<double> x1 = mesh.coordinates(0).head(mesh.cells(0)).array() + s * mesh.width(0);
  const Vector<double> x2 = mesh.coordinates(1).head(mesh.cells(1)).array() + t * mesh.width(1);
  const Matrix<double> value = exact.value(x1, x2);
  const Matrix<double> slope1 = exact.slopes[0](x1, x2), slope2 = exact.slopes[1](x1, x2);
  const Index above = s < t ? 1 : 0;
  for (Index j = 0; j < x2.size(); ++j) {
    for (Index i = 0; i < x1.size(); ++i) {
      const double rise1 = u[mesh.vertex(i + 1, j + above)] - u[mesh.vertex(i, j + above)];
      const double rise2 = u[mesh.vertex(i + 1 - above, j + 1)] - u[mesh.vertex(i + 1 - above, j)];
      const double gap = u[mesh.vertex(i, j)] + s * rise1 + t * rise2 - value(i, j);
      const double gap1 = rise1 / mesh.width(0) - slope1(i, j);
      const double gap2 = rise2 / mesh.width(1) - slope2(i, j);
      sums.l2 += weight * gap * gap;
      sums.h1 += weight * (gap1 * gap1 + gap2 * gap2);
    }
  }
}

}  // namespace

ErrorNorms error_norms(const Mesh& mesh, const Vector<double>& u, const SmoothField& exact) {
  const GaussRule<double> rule = gauss_legendre<double>(4);
  const double area = mesh.width(0) * mesh.width(1);
  ErrorNorms sums;
  for (Index a = 0; a < rule.nodes.size(); ++a) {
    for (Index b = 0; b < rule.nodes.size(); ++b) {
      // The square of the product rule, collapsed onto each triangle.
      const double large = (1 + rule.nodes[a]) / 2, small = large * (1 + rule.nodes[b]) / 2;
      const double weight = area * large * rule.weights[a] * rule.weights[b] / 4;
      add_squares(mesh, u, exact, large, small, weight, sums);
      add_squares(mesh, u, exact, small, large, weight, sums);
    }
  }
  return {sqrt(sums.l2), sqrt(sums.h1)};
}

ErrorNorms relative_errors(const Mesh& mesh, const Vector<double>& u, const SmoothField& exact) {
  const Mesh coarse = mesh.at_level(std::min(mesh.level(), 1));
  const ErrorNorms size = error_norms(coarse, Vector<double>::Zero(coarse.vertices()), exact);
  const ErrorNorms errors = error_norms(mesh, u, exact);
  return {errors.l2 / size.l2, errors.h1 / size.h1};
}

}  // namespace hypercheb::stochastic
