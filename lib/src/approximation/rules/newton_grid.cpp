#include "approximation/rules/newton_grid.hpp"

#include <fmt/format.h>

#include <numeric>

#include "approximation/adaptive/growth.hpp"
#include "base/instantiate.hpp"
#include "base/require.hpp"
#include "expansion/evaluation.hpp"
#include "expansion/sweep.hpp"
#include "field/joint_law.hpp"
#include "hypercheb/core/error.hpp"
#include "hypercheb/polynomial/leja.hpp"

namespace hypercheb {
namespace {

template <class Item>
void put(std::vector<Item>& items, std::size_t place, Item item) {
  if (place == items.size()) {
    items.push_back(std::move(item));
  } else {
    items[place] = std::move(item);
  }
}

/// `uppers` has one matrix for all axes, or one for each.
template <Real T>
void sweep_each(const IndexSet& indices, const std::vector<Matrix<T>>& uppers, Sweep how,
                Vector<T>& values) {
  for (int axis = 0; axis < indices.dim(); ++axis) {
    sweep_axis(indices, axis, uppers[uppers.size() == 1 ? 0 : axis], how, values);
  }
}

}  // namespace

template <Real T>
int NewtonGrid<T>::highest_degree() const {
  return measures_.empty() ? max_adaptive_degree : highest_weighted_degree<T>;
}

template <Real T>
Vector<T> NewtonGrid<T>::nodes(int axis, int count) const {
  return measures_.empty() ? leja_nodes<T>(count) : measures_[axis].leja_nodes(count);
}

/// A set that grows gets more than it needs now.
template <Real T>
void NewtonGrid<T>::reach(const IndexSet& indices) {
  for (std::size_t own = 0; own < std::max<std::size_t>(measures_.size(), 1); ++own) {
    const auto axis = static_cast<int>(own);
    int degree = measures_.empty() ? indices.max_degree() : indices.max_degree(axis);
    if (!measures_.empty() && degree > highest_degree()) {
      throw InputError(
          fmt::format("an input with a law takes a degree of at most {} in this "
                      "precision, and not {}; lower the level",
                      highest_degree(), degree));
    }
    if (own < bases_.size() && degree <= bases_[own].degree()) continue;
    if (own < bases_.size()) degree = std::min(degree + degree / 2 + 8, highest_degree());
    require_memory(2 * std::pow(degree + 1, 2) * sizeof(T),
                   fmt::format("Leja interpolation of degree {}", degree),
                   "lower the degree, or use gauss points on a tensor set");
    put(bases_, own, NewtonBasis<T>(nodes(axis, degree + 1)));
    put(polynomials_, own, bases_[own].polynomials());
    if (!measures_.empty()) put(orthonormal_, own, measures_[own].jacobi_matrix(degree));
  }
}

template <Real T>
Matrix<T> NewtonGrid<T>::points(const IndexSet& indices, std::span<const Member> members) const {
  const auto parents = indices.parents();
  const auto entries = indices.last_entries();
  Matrix<T> result(std::ssize(members), indices.dim());
  for (int axis = 0; axis < indices.dim(); ++axis)
    result.col(axis).setConstant(basis(axis).nodes()[0]);
  for (Index i = 0; i < result.rows(); ++i) {
    for (Member k = members[i]; k != 0; k = parents[k]) {
      result(i, entries[k].axis) = basis(entries[k].axis).nodes()[entries[k].degree];
    }
  }
  return result;
}

template <Real T>
Matrix<T> NewtonGrid<T>::points(const IndexSet& indices, Index first, Index count) const {
  std::vector<Member> members(count);
  std::iota(members.begin(), members.end(), static_cast<Member>(first));
  return points(indices, members);
}

template <Real T>
Vector<T> NewtonGrid<T>::surpluses(const IndexSet& indices, Vector<T> values) const {
  for (int axis = 0; axis < indices.dim(); ++axis) {
    sweep_axis(indices, axis, basis(axis).at_nodes(), Sweep::solve_transposed, values);
  }
  return values;
}

template <Real T>
Vector<T> NewtonGrid<T>::values(const IndexSet& indices, const Vector<T>& surpluses,
                                const Matrix<T>& points) const {
  return evaluate(indices, polynomials_, surpluses, points);
}

template <Real T>
std::vector<Matrix<T>> NewtonGrid<T>::changes_of_basis(const IndexSet& indices) const {
  if (measures_.empty()) {
    const int degree = indices.max_degree();
    return {bases_[0].coefficients_in({Basis::chebyshev, degree}, degree)};
  }
  std::vector<Matrix<T>> changes;
  changes.reserve(indices.dim());
  for (int axis = 0; axis < indices.dim(); ++axis) {
    changes.push_back(bases_[axis].coefficients_in({orthonormal_[axis].a, orthonormal_[axis].b},
                                                   indices.max_degree(axis)));
  }
  return changes;
}

template <Real T>
Vector<T> NewtonGrid<T>::coefficients(const IndexSet& indices, Vector<T> surpluses) const {
  sweep_each(indices, changes_of_basis(indices), Sweep::multiply, surpluses);
  return surpluses;
}

template <Real T>
Vector<T> NewtonGrid<T>::weights(const IndexSet& indices, Vector<T> functional) const {
  sweep_each(indices, changes_of_basis(indices), Sweep::multiply_transposed, functional);
  for (int axis = 0; axis < indices.dim(); ++axis) {
    sweep_axis(indices, axis, basis(axis).at_nodes(), Sweep::solve, functional);
  }
  return functional;
}

template <Real T>
Vector<T> NewtonGrid<T>::norms(const IndexSet& indices) const {
  Vector<T> products = Vector<T>::Ones(indices.size());

  std::vector<Vector<T>> factors;
  for (const Matrix<T>& change : changes_of_basis(indices))
    factors.emplace_back(change.colwise().stableNorm());
  const auto parents = indices.parents();
  const auto entries = indices.last_entries();
  for (Member k = 1; k < indices.size(); ++k) {
    products[k] = products[parents[k]] * factors[entries[k].axis][entries[k].degree];
  }
  return products;
}

template <Real T>
ChaosForm<T> NewtonGrid<T>::chaos(const IndexSet& indices, const Vector<T>& surpluses) const {
  return {indices, coefficients(indices, surpluses), orthonormal_, box_of(measures_)};
}

#define INSTANTIATE(T) template class NewtonGrid<T>;
HYPERCHEB_FOR_EACH_REAL(INSTANTIATE)

}  // namespace hypercheb
