#include "linalg/lanczos.hpp"

#include <Spectra/SymEigsSolver.h>

#include "blas/dense.hpp"
#include "hypercheb/core/error.hpp"

namespace hypercheb {
namespace {

/// A linear map as Spectra wants it.
struct Operator {
  using Scalar = double;

  Index rows() const { return size; }
  void perform_op(const double* x, double* y) const {
    Eigen::Map<Vector<double>>(y, size) = map(Eigen::Map<const Vector<double>>(x, size));
  }

  Index size;
  const LinearMap& map;
};

}  // namespace

Vector<double> largest_eigenvalues(Index size, const LinearMap& map, Index count,
                                   const LanczosOptions& options) {
  if (2 * options.vectors > size) {
    Matrix<double> matrix(size, size);
    for (Index k = 0; k < size; ++k) matrix.col(k) = map(Vector<double>::Unit(size, k));
    return dense::symmetric_spectrum(std::move(matrix), dense::Want::values)
        .values.tail(count)
        .reverse();
  }
  Operator op{size, map};
  Spectra::SymEigsSolver<Operator> solver(op, count, options.vectors);
  solver.init();
  solver.compute(Spectra::SortRule::LargestAlge, options.max_iterations, options.tolerance);
  return solver.eigenvalues();
}

double largest_eigenvalue(Index size, const LinearMap& map) {
  const Vector<double> found =
      largest_eigenvalues(size, map, 1, {size <= 64 ? size : 16, 1e-3, 1000});
  if (found.size() == 0) {
    throw ConvergenceError("the Lanczos iteration for a largest eigenvalue did not converge");
  }
  return found[0];
}

}  // namespace hypercheb
