#include "approximation/rules/newton_basis.hpp"

#include <fmt/format.h>

#include "base/instantiate.hpp"
#include "base/require.hpp"
#include "expansion/sweep.hpp"
#include "hypercheb/polynomial/leja.hpp"

namespace hypercheb {
namespace {

template <Real T>
Vector<T> checked_nodes(int degree) {
  require_memory(2 * std::pow(degree + 1, 2) * sizeof(T),
                 fmt::format("Leja interpolation of degree {}", degree),
                 "lower the degree, or use gauss points on a tensor set");
  return leja_nodes<T>(degree + 1);
}

}  // namespace

template <Real T>
NewtonBasis<T>::NewtonBasis(int degree)
    : nodes_(checked_nodes<T>(degree)),
      at_nodes_(Matrix<T>::Identity(degree + 1, degree + 1)),
      polynomials_(tabulate()) {}

template <Real T>
std::vector<typename Recurrence<T>::Step> NewtonBasis<T>::tabulate() {
  std::vector<typename Recurrence<T>::Step> steps;
  for (int i = 1; i <= degree(); ++i) {
    at_nodes_(0, i) = 1;
    for (int k = 1; k < i; ++k) {
      at_nodes_(k, i) = steps[k - 1].scale * (nodes_[i] - nodes_[k - 1]) * at_nodes_(k - 1, i);
    }
    steps.push_back({1 / ((nodes_[i] - nodes_[i - 1]) * at_nodes_(i - 1, i)), nodes_[i - 1], T(0)});
  }
  return steps;
}

/// Column k holds N_k, by x·T_j = (T_(j+1) + T_|j−1|)/2.
template <Real T>
Matrix<T> NewtonBasis<T>::chebyshev_coefficients(int degree) const {
  Matrix<T> columns = Matrix<T>::Zero(degree + 1, degree + 1);
  columns(0, 0) = 1;
  for (int k = 0; k < degree; ++k) {
    const auto& step = polynomials_.step(k);
    for (int j = 0; j <= k; ++j) {
      const T term = step.scale * columns(j, k);
      columns(j + 1, k + 1) += term / 2;
      columns(std::abs(j - 1), k + 1) += term / 2;
      columns(j, k + 1) -= step.shift * term;
    }
  }
  return columns;
}

template <Real T>
Vector<T> NewtonBasis<T>::surpluses(const IndexSet& indices, Vector<T> values) const {
  sweep(indices, at_nodes_, Sweep::solve_transposed, values);
  return values;
}

template <Real T>
Vector<T> NewtonBasis<T>::to_chebyshev(const IndexSet& indices, Vector<T> surpluses) const {
  sweep(indices, chebyshev_coefficients(indices.max_degree()), Sweep::multiply, surpluses);
  return surpluses;
}

template <Real T>
Vector<T> NewtonBasis<T>::weights(const IndexSet& indices, Vector<T> functional) const {
  sweep(indices, chebyshev_coefficients(indices.max_degree()), Sweep::multiply_transposed,
        functional);
  sweep(indices, at_nodes_, Sweep::solve, functional);
  return functional;
}

template <Real T>
Matrix<T> NewtonBasis<T>::points(const IndexSet& indices, std::span<const Member> members) const {
  const auto parents = indices.parents();
  const auto entries = indices.last_entries();
  Matrix<T> result = Matrix<T>::Zero(std::ssize(members), indices.dim());
  for (Index i = 0; i < result.rows(); ++i) {
    for (Member k = members[i]; k != 0; k = parents[k]) {
      result(i, entries[k].axis) = nodes_[entries[k].degree];
    }
  }
  return result;
}

#define INSTANTIATE(T) template class NewtonBasis<T>;
HYPERCHEB_FOR_EACH_REAL(INSTANTIATE)

}  // namespace hypercheb
