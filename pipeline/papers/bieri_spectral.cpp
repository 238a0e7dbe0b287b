// A reference for Bieri's example that shares no code with the finite elements.
#include <utility>

#include "blas/dense.hpp"
#include "hypercheb/approximation/projection.hpp"
#include "hypercheb/core/error.hpp"
#include "hypercheb/polynomial/basis.hpp"
#include "hypercheb/polynomial/gauss.hpp"
#include "papers/bieri_examples.hpp"

namespace hypercheb::stochastic::bieri {
namespace {

using dense::Use;

/// Σ c(i, j) f_i(x₁) g_j(x₂) on a grid, where the columns of f and g hold those functions.
Matrix<double> on_grid(const Matrix<double>& f, const Matrix<double>& c, const Matrix<double>& g) {
  return dense::product<double>(dense::product<double>(f, c), g, Use::plain, Use::transposed);
}

/// A Gauss grid that determines u², and the Galerkin solution on it.
class SpectralSolver {
 public:
  explicit SpectralSolver(int degree) : rule_(gauss_legendre<double>(2 * degree + 1)) {
    // (P_k − P_(k+2)) / √(4k + 6) vanish at ±1 and have orthonormal slopes. The eigenvectors of
    // their mass matrix then make the Laplacian diagonal.
    Matrix<double> compact = Matrix<double>::Zero(degree + 1, degree - 1);
    for (int k = 0; k < degree - 1; ++k) {
      compact(k, k) = 1 / sqrt(4.0 * k + 6);
      compact(k + 2, k) = -compact(k, k);
    }
    const Matrix<double> legendre = vandermonde(Basis::legendre, rule_.nodes, degree);
    const Matrix<double> at_nodes = dense::product<double>(legendre, compact);
    const dense::Spectrum<double> mass = dense::symmetric_spectrum(
        dense::product<double>(at_nodes, rule_.weights.asDiagonal() * at_nodes, Use::transposed),
        dense::Want::vectors);
    values_ = dense::product<double>(at_nodes, mass.vectors);
    slopes_ = dense::product<double>(derivative_vandermonde(Basis::legendre, rule_.nodes, degree),
                                     dense::product<double>(compact, mass.vectors));
    laplacian_ = mass.values.replicate(1, degree - 1);
    laplacian_ += laplacian_.transpose().eval();
    weights_ = rule_.weights * rule_.weights.transpose();
  }

  const Vector<double>& nodes() const { return rule_.nodes; }

  Matrix<double> sample(const Function<double>& f) const {
    return f.values(grid_points<double>({nodes(), nodes()}))
        .reshaped(nodes().size(), nodes().size());
  }

  /// u on the grid, from a and f there, by CG with the Laplacian as its preconditioner.
  Matrix<double> solve(const Matrix<double>& a, const Matrix<double>& f) const {
    Matrix<double> residual = tested(values_, f, values_);
    Matrix<double> u = 0 * residual, direction = u;
    double previous = 1, goal = 0;
    for (int step = 0; step < 100; ++step) {
      const Matrix<double> correction = residual.cwiseQuotient(laplacian_);
      const double energy = residual.cwiseProduct(correction).sum();
      if (step == 0) goal = 1e-22 * energy;
      if (energy <= goal) return on_grid(values_, u, values_);
      direction = correction + energy / std::exchange(previous, energy) * direction;
      const Matrix<double> product =
          tested(slopes_, a.cwiseProduct(on_grid(slopes_, direction, values_)), values_) +
          tested(values_, a.cwiseProduct(on_grid(values_, direction, slopes_)), slopes_);
      const double length = energy / direction.cwiseProduct(product).sum();
      u += length * direction;
      residual -= length * product;
    }
    throw ConvergenceError("the spectral reference solution did not converge");
  }

  /// The polynomial with these values on the grid.
  SmoothField field(const Matrix<double>& values) const {
    const auto top = static_cast<int>(nodes().size()) - 1;
    Matrix<double> dual = vandermonde(Basis::legendre, rule_.nodes, top);
    for (int k = 0; k <= top; ++k) dual.col(k) *= k + 0.5;
    const auto series = [top, coefficients = tested(dual, values, dual)](auto* first,
                                                                         auto* second) {
      return [=](const Vector<double>& x1, const Vector<double>& x2) {
        return on_grid(first(Basis::legendre, x1, top), coefficients,
                       second(Basis::legendre, x2, top));
      };
    };
    auto* const value = &vandermonde<double>;
    auto* const slope = &derivative_vandermonde<double>;
    return {series(value, value), {series(slope, value), series(value, slope)}};
  }

 private:
  /// ∫ g(x) left_i(x₁) right_j(x₂) dx.
  Matrix<double> tested(const Matrix<double>& left, const Matrix<double>& g,
                        const Matrix<double>& right) const {
    return dense::product<double>(left, dense::product<double>(weights_.cwiseProduct(g), right),
                                  Use::transposed);
  }

  GaussRule<double> rule_;
  Matrix<double> values_, slopes_;  ///< Of the basis at the nodes.
  Matrix<double> laplacian_;        ///< Its diagonal, by the orders in x₁ and x₂.
  Matrix<double> weights_;
};

}  // namespace

SpectralStatistics spectral_statistics(int modes, int level, int degree) {
  const RandomDiffusionProblem problem = example();
  const KarhunenLoeve expansion(problem.covariance, problem.box, modes);
  const SpectralSolver solver(degree);
  std::vector<Matrix<double>> scaled_modes(modes);
  for (int m = 0; m < modes; ++m) {
    scaled_modes[m] = sqrt(expansion.eigenvalues()[m]) *
                      expansion.eigenfunction(m, solver.nodes(), solver.nodes());
  }
  const Matrix<double> mean_coefficient = solver.sample(problem.data.coefficient);
  const Matrix<double> source = solver.sample(problem.data.source);
  const Matrix<double> centre = solver.solve(mean_coefficient, source);
  Matrix<double> shift = 0 * centre, square = shift;
  const SmolyakRule rule({Law::uniform, modes, level});
  for (Index i = 0; i < rule.size(); ++i) {
    const Matrix<double> y = rule.points(i, 1);
    Matrix<double> a = mean_coefficient;
    for (int m = 0; m < modes; ++m) a += y(m) * scaled_modes[m];
    const Matrix<double> difference = solver.solve(a, source) - centre;
    shift += rule.weights()[i] * difference;
    square += rule.weights()[i] * difference.cwiseAbs2();
  }
  return {solver.field(centre + shift), solver.field(square - shift.cwiseAbs2())};
}

}  // namespace hypercheb::stochastic::bieri
