#pragma once

#include "linalg/band.hpp"

namespace hypercheb::graded {

/// An interval (0, bound), and the number of eigenvalues that are known to lie in it.
struct Slice {
  double bound;
  Index count;
};

/// The eigenvalues of A c = μ M c in the slice, ascending, for positive definite A and M.
///
/// Lanczos's method on the inverse can pass over a member of a tight cluster. The known count shows
/// when it has, and the run is then repeated with more vectors.
Vector<double> lowest_eigenvalues(BandMatrix a, const BandMatrix& m, const Slice& slice,
                                  int max_iterations);

}  // namespace hypercheb::graded
