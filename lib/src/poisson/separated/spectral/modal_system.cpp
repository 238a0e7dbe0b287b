#include "poisson/separated/spectral/modal_system.hpp"

#include <algorithm>

#include "base/instantiate.hpp"
#include "blas/dense.hpp"
#include "hypercheb/core/error.hpp"
#include "indices/tensor_positions.hpp"

namespace hypercheb::separated {
namespace {

/// Divides the loads by their eigenvalues, a line of the last axis at a time.
template <Real T>
void divide(const ModalSystem<T>& system, Vector<T>& tensor) {
  const Index n = system.degree() + 1;
  Vector<T> sums = Vector<T>::Constant(1, system.reaction);
  for (int axis = 0; axis + 1 < system.dim(); ++axis) {
    const Vector<T> own = system.eigenvalues(axis);
    Vector<T> longer(sums.size() * n);
    for (Index k = 0; k < longer.size(); ++k) longer[k] = sums[k / n] + own[k % n];
    sums = std::move(longer);
  }
  const Vector<T> last = system.eigenvalues(system.dim() - 1);
  for (Index line = 0; line < sums.size(); ++line) {
    tensor.segment(line * n, n).array() /= last.array() + sums[line];
  }
  if (system.is_singular()) tensor[0] = 0;
}

}  // namespace

template <Real T>
bool ModalSystem<T>::is_singular() const {
  return reaction == 0 &&
         std::ranges::all_of(modes, [](const Modes<T>& axis) { return axis.eigenvalues[0] == 0; });
}

template <Real T>
T ModalSystem<T>::first_load() const {
  std::vector<Vector<T>> first;
  for (const Matrix<T>& load : loads) first.emplace_back(load.row(0).transpose());
  return contract(train, first);
}

template <Real T>
std::pair<T, T> ModalSystem<T>::eigenvalue_range() const {
  T least = reaction, greatest = reaction, second = std::numeric_limits<T>::infinity();
  for (int axis = 0; axis < dim(); ++axis) {
    const Vector<T> own = eigenvalues(axis);
    least += own[0];
    greatest += own.maxCoeff();
    second = std::min(second, own.tail(own.size() - 1).minCoeff());
  }
  if (is_singular()) least = second;
  if (least * epsilon<T>() < std::numeric_limits<T>::min() || !isfinite(greatest / epsilon<T>())) {
    throw InputError(
        "the box or the reaction is too large or too small for this precision; rescale");
  }
  return {least, greatest};
}

template <Real T>
Expansion<T> tensor_solution(const ModalSystem<T>& system) {
  system.eigenvalue_range();  // Refuses what would overflow.
  const Index n = system.degree() + 1;
  const IndexSet indices = IndexSet::tensor(std::vector<int>(system.dim(), system.degree()));
  Vector<T> tensor = multiply_out(system.train, system.loads);
  divide(system, tensor);
  // Each product transforms the fastest axis and makes it the slowest.
  Vector<T> turned(tensor.size());
  for (int axis = system.dim() - 1; axis >= 0; --axis) {
    turned.setZero();
    Eigen::Map<Matrix<T>> target(turned.data(), turned.size() / n, n);
    dense::add_product<T>(target, Eigen::Map<Matrix<T>>(tensor.data(), n, tensor.size() / n),
                          dense::Use::transposed, system.shapes(axis), dense::Use::transposed);
    tensor.swap(turned);
  }
  return {indices, tensor(tensor_positions(indices, Fastest::last_axis)), system.box,
          Basis::legendre};
}

#define INSTANTIATE(T)            \
  template struct ModalSystem<T>; \
  template Expansion<T> tensor_solution(const ModalSystem<T>&);
HYPERCHEB_FOR_EACH_REAL(INSTANTIATE)

}  // namespace hypercheb::separated
