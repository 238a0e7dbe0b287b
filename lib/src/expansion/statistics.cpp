#include "hypercheb/approximation/statistics.hpp"

#include <utility>

#include "base/instantiate.hpp"
#include "expansion/evaluation.hpp"
#include "expansion/variation.hpp"

namespace hypercheb {

/// The Legendre products are orthogonal under the uniform measure, with mean square ∏ 1/(2m + 1).
template <Real T>
Shares<T> variance_shares(const Expansion<T>& f) {
  Shares<T> parts = orthonormal_shares(f.in_basis(Basis::legendre).coefficients());
  Vector<T> mean_squares(f.indices().max_degree() + 1);
  for (int k = 0; k < mean_squares.size(); ++k) mean_squares[k] = 1 / T(2 * k + 1);
  parts.shares.array() *= member_products(f.indices(), mean_squares).array();
  return parts;
}

template <Real T>
Shares<T> orthonormal_shares(Vector<T> coefficients) {
  using std::frexp, std::ldexp;
  const T mean = std::exchange(coefficients[0], T(0));
  int exponent = 0;
  frexp(coefficients.cwiseAbs().maxCoeff(), &exponent);
  const T unit = ldexp(T(1), exponent - 1);
  return {mean, unit, (coefficients / unit).cwiseAbs2()};
}

template <Real T>
T standard_deviation(const Expansion<T>& f) {
  const Shares<T> parts = variance_shares(f);
  return parts.unit * sqrt(parts.shares.sum());
}

template <Real T>
Statistics<T> statistics_of(const T& mean, const tensor::VarianceParts<T>& parts) {
  const T deviation = parts.unit * sqrt(parts.whole);
  // Ratios of rounding errors would look like sensitivities.
  const T scale = is_rounding(deviation, mean) ? T(0) : 1 / parts.whole;
  return {.mean = mean,
          .variance = parts.unit * parts.whole * parts.unit,
          .sobol_first = scale * parts.first,
          .sobol_total = scale * parts.total,
          .standard_deviation = deviation,
          .variance_error = parts.unit * parts.rounding * parts.unit,
          .sobol_error = 2 * scale * parts.rounding};
}

template <Real T>
Statistics<T> statistics_of(const IndexSet& indices, Shares<T> of_members) {
  auto& [mean, unit, subtree] = of_members;

  // The members that involve an axis are the subtrees below its entries.
  tensor::VarianceParts<T> parts{unit, T(0), Vector<T>::Zero(indices.dim()),
                                 Vector<T>::Zero(indices.dim())};
  const auto parents = indices.parents();
  const auto entries = indices.last_entries();
  for (Member k = 1; k < indices.first_children()[1]; ++k) {
    parts.first[entries[k].axis] += subtree[k];
  }
  for (Member k = indices.size() - 1; k > 0; --k) {
    subtree[parents[k]] += subtree[k];
    parts.total[entries[k].axis] += subtree[k];
  }
  parts.whole = subtree[0];
  return statistics_of(mean, parts);
}

template <Real T>
Statistics<T> statistics(const Expansion<T>& f) {
  return statistics_of(f.indices(), variance_shares(f));
}

/// The members of exactly two variables are the grandchildren of the root.
template <Real T>
Matrix<T> pair_indices(const IndexSet& indices, const Vector<T>& shares) {
  Matrix<T> pairs = Matrix<T>::Zero(indices.dim(), indices.dim());
  const auto parents = indices.parents();
  const auto entries = indices.last_entries();
  for (Member k = 1; k < indices.size(); ++k) {
    if (parents[k] == 0 || parents[parents[k]] != 0) continue;
    pairs(entries[parents[k]].axis, entries[k].axis) += shares[k];
  }
  return pairs / shares.sum();
}

#define INSTANTIATE(T)                                                             \
  template Shares<T> variance_shares(const Expansion<T>&);                         \
  template Shares<T> orthonormal_shares(Vector<T>);                                \
  template Statistics<T> statistics_of(const IndexSet&, Shares<T>);                \
  template Matrix<T> pair_indices(const IndexSet&, const Vector<T>&);              \
  template T standard_deviation(const Expansion<T>&);                              \
  template Statistics<T> statistics_of(const T&, const tensor::VarianceParts<T>&); \
  template Statistics<T> statistics(const Expansion<T>&);
HYPERCHEB_FOR_EACH_REAL(INSTANTIATE)

}  // namespace hypercheb
