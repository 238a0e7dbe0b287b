#include "hypercheb/approximation/statistics.hpp"

#include <utility>

#include "base/instantiate.hpp"
#include "expansion/evaluation.hpp"
#include "expansion/variation.hpp"

namespace hypercheb {
namespace {

/// Each member's share of the variance is unit² · shares[member].
template <Real T>
struct Shares {
  T mean;
  T unit;  ///< A power of 2 that keeps the squares in range.
  Vector<T> shares;
};

/// The Legendre products are orthogonal under the uniform measure, with mean square ∏ 1/(2m + 1).
template <Real T>
Shares<T> variance_shares(const Expansion<T>& f) {
  using std::frexp, std::ldexp;
  const IndexSet& indices = f.indices();
  Vector<T> legendre = f.in_basis(Basis::legendre).coefficients();
  const T mean = std::exchange(legendre[0], T(0));
  int exponent = 0;
  frexp(legendre.cwiseAbs().maxCoeff(), &exponent);
  const T unit = ldexp(T(1), exponent - 1);
  Vector<T> mean_squares(indices.max_degree() + 1);
  for (int k = 0; k < mean_squares.size(); ++k) mean_squares[k] = 1 / T(2 * k + 1);
  return {mean, unit,
          member_products(indices, mean_squares).cwiseProduct((legendre / unit).cwiseAbs2())};
}

}  // namespace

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
Statistics<T> statistics(const Expansion<T>& f) {
  const IndexSet& indices = f.indices();
  auto [mean, unit, subtree] = variance_shares(f);

  // The members that involve an axis are the subtrees below its entries.
  tensor::VarianceParts<T> parts{unit, T(0), Vector<T>::Zero(f.dim()), Vector<T>::Zero(f.dim())};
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

#define INSTANTIATE(T)                                                             \
  template T standard_deviation(const Expansion<T>&);                              \
  template Statistics<T> statistics_of(const T&, const tensor::VarianceParts<T>&); \
  template Statistics<T> statistics(const Expansion<T>&);
HYPERCHEB_FOR_EACH_REAL(INSTANTIATE)

}  // namespace hypercheb
