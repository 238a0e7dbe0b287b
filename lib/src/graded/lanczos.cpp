#include "graded/lanczos.hpp"

#include <Spectra/SymEigsSolver.h>
#include <fmt/format.h>

#include "core/require.hpp"
#include "hypercheb/core/error.hpp"

namespace hypercheb::graded {
namespace {

/// The relative residual of a Ritz pair. Its eigenvalue's error is of the order of the square.
constexpr double residual_tolerance = 1e-11;

/// How far rounding may move an eigenvalue out of its slice, relative to the bound.
constexpr double slice_tolerance = 1e-7;

/// bound·R⁻¹ M R⁻ᵀ, where A = R Rᵀ, as an operator for Spectra. Its eigenvalues are bound/μ.
struct ScaledInverse {
  using Scalar = double;

  BandCholesky a;
  const BandMatrix& m;
  double bound;

  Index rows() const { return m.size(); }
  Index cols() const { return m.size(); }

  void perform_op(const double* in, double* out) const {
    const Vector<double> c = a.solve_lower(dense::Use::transposed, Vector<double>::Map(in, rows()));
    Vector<double>::Map(out, rows()) = bound * a.solve_lower(dense::Use::plain, m * c);
  }
};

Vector<double> largest_by_lanczos(ScaledInverse& inverse, Index count, Index vectors,
                                  int max_iterations) {
  Spectra::SymEigsSolver<ScaledInverse> solver(inverse, count, vectors);
  solver.init();
  const Index converged =
      solver.compute(Spectra::SortRule::LargestAlge, max_iterations, residual_tolerance);
  if (solver.info() == Spectra::CompInfo::Successful) return solver.eigenvalues();
  throw ConvergenceError(fmt::format(
      "the eigensolver did not converge: it had {} of a block's {} eigenvalues after iteration {}; "
      "allow more (--max-iterations)",
      converged, count, max_iterations));
}

Vector<double> largest_by_dense_solver(const ScaledInverse& inverse, Index count) {
  Matrix<double> matrix = Matrix<double>::Identity(inverse.rows(), inverse.cols());
  for (Index j = 0; j < matrix.cols(); ++j) inverse.perform_op(&matrix(0, j), &matrix(0, j));
  return dense::symmetric_spectrum(std::move(matrix), dense::Want::values)
      .values.tail(count)
      .reverse();
}

}  // namespace

Vector<double> lowest_eigenvalues(BandMatrix a, const BandMatrix& m, const Slice& slice,
                                  int max_iterations) {
  ScaledInverse inverse{BandCholesky(std::move(a)), m, slice.bound};
  for (Index vectors = 2 * slice.count + 30;; vectors *= 2) {
    const bool whole = 2 * vectors > m.size();
    require_memory(3 * 8 * static_cast<double>(m.size()) * static_cast<double>(vectors),
                   fmt::format("finding {} eigenvalues of a symmetry block", slice.count),
                   "ask for fewer");
    const Vector<double> largest =
        whole ? largest_by_dense_solver(inverse, slice.count)
              : largest_by_lanczos(inverse, slice.count, vectors, max_iterations);
    if (largest[slice.count - 1] > 1 - slice_tolerance) return slice.bound * largest.cwiseInverse();
    if (whole) {
      throw ConvergenceError(
          "rounding has made the eigenvalues disagree with their count; lower the order or the "
          "radial order, or ask for fewer");
    }
  }
}

}  // namespace hypercheb::graded
