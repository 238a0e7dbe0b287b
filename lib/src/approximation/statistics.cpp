#include "hypercheb/approximation/statistics.hpp"

#include "approximation/evaluation.hpp"
#include "core/instantiate.hpp"

namespace hypercheb {

template <Real T>
Statistics<T> statistics(const Expansion<T>& f) {
  // The Legendre products are orthogonal under the uniform measure, with mean square ∏ 1/(2m + 1).
  const IndexSet& indices = f.indices();
  const Expansion<T> in_legendre = f.in_basis(Basis::legendre);
  const Vector<T>& legendre = in_legendre.coefficients();
  Vector<T> mean_squares(indices.max_degree() + 1);
  for (int k = 0; k < mean_squares.size(); ++k) mean_squares[k] = 1 / T(2 * k + 1);
  Vector<T> subtree = member_products(indices, mean_squares);
  subtree.array() *= legendre.array().square();

  // The members that involve an axis are the subtrees below its entries.
  Statistics<T> result{legendre[0], T(0), Vector<T>::Zero(f.dim()), Vector<T>::Zero(f.dim())};
  subtree[0] = 0;
  const auto parents = indices.parents();
  const auto entries = indices.last_entries();
  for (Member k = 1; k < indices.first_children()[1]; ++k) {
    result.sobol_first[entries[k].axis] += subtree[k];
  }
  for (Member k = indices.size() - 1; k > 0; --k) {
    subtree[parents[k]] += subtree[k];
    result.sobol_total[entries[k].axis] += subtree[k];
  }
  result.variance = subtree[0];

  // Ratios of rounding errors would look like sensitivities.
  const bool constant = sqrt(result.variance) <= 16 * epsilon<T>() * abs(result.mean);
  const T scale = constant ? T(0) : 1 / result.variance;
  result.sobol_first *= scale;
  result.sobol_total *= scale;
  return result;
}

#define INSTANTIATE(T) template Statistics<T> statistics(const Expansion<T>&);
HYPERCHEB_FOR_EACH_REAL(INSTANTIATE)

}  // namespace hypercheb
