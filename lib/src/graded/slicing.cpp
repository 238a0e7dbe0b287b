#include "graded/slicing.hpp"

#include <fmt/format.h>

#include "base/require.hpp"
#include "hypercheb/core/error.hpp"
#include "linalg/lanczos.hpp"

namespace hypercheb::graded {
namespace {

/// The relative residual of a Ritz pair. Its eigenvalue's error is of the order of the square.
constexpr double residual_tolerance = 1e-11;

/// How far rounding may move an eigenvalue out of its slice, relative to the bound.
constexpr double slice_tolerance = 1e-7;

}  // namespace

Vector<double> lowest_eigenvalues(BandMatrix a, const BandMatrix& m, const Slice& slice,
                                  int max_iterations) {
  // With A = R Rᵀ, the eigenvalues of bound·R⁻¹ M R⁻ᵀ are bound/μ.
  const BandCholesky factor(std::move(a));
  const LinearMap inverse = [&](const Vector<double>& x) -> Vector<double> {
    const Vector<double> c = factor.solve_lower(dense::Use::transposed, x);
    return slice.bound * factor.solve_lower(dense::Use::plain, m * c);
  };
  for (Index vectors = 2 * slice.count + 30;; vectors *= 2) {
    require_memory(3 * 8 * static_cast<double>(m.size()) * static_cast<double>(vectors),
                   fmt::format("finding {} eigenvalues of a symmetry block", slice.count),
                   "ask for fewer");
    const Vector<double> largest = largest_eigenvalues(
        m.size(), inverse, slice.count, {vectors, residual_tolerance, max_iterations});
    if (largest.size() < slice.count) {
      throw ConvergenceError(fmt::format(
          "the eigensolver did not converge: it had {} of a block's {} eigenvalues after iteration "
          "{}; raise `max_iterations`",
          largest.size(), slice.count, max_iterations));
    }
    if (largest[slice.count - 1] > 1 - slice_tolerance) return slice.bound * largest.cwiseInverse();
    if (2 * vectors > m.size()) {
      throw ConvergenceError(
          "rounding has made the eigenvalues disagree with their count; lower the order or the "
          "radial order, or ask for fewer");
    }
  }
}

}  // namespace hypercheb::graded
