#include "approximation/rules/newton_basis.hpp"

#include "base/instantiate.hpp"

namespace hypercheb {

template <Real T>
NewtonBasis<T>::NewtonBasis(Vector<T> nodes)
    : nodes_(std::move(nodes)),
      at_nodes_(Matrix<T>::Identity(nodes_.size(), nodes_.size())),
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

/// By x φ_j = (φ_(j+1) + previous_j φ_(j−1))/scale_j + shift_j φ_j.
template <Real T>
Matrix<T> NewtonBasis<T>::coefficients_in(const Recurrence<T>& family, int degree) const {
  Matrix<T> columns = Matrix<T>::Zero(degree + 1, degree + 1);
  columns(0, 0) = 1;
  for (int k = 0; k < degree; ++k) {
    const auto& step = polynomials_.step(k);
    for (int j = 0; j <= k; ++j) {
      const auto& [scale, shift, previous] = family.step(j);
      const T term = step.scale * columns(j, k), part = term / scale;
      columns(j + 1, k + 1) += part;
      if (j > 0) columns(j - 1, k + 1) += previous * part;
      columns(j, k + 1) += (shift - step.shift) * term;
    }
  }
  return columns;
}

#define INSTANTIATE(T) template class NewtonBasis<T>;
HYPERCHEB_FOR_EACH_REAL(INSTANTIATE)

}  // namespace hypercheb
