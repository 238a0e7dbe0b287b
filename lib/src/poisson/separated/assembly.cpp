#include "poisson/separated/assembly.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "base/instantiate.hpp"
#include "base/require.hpp"
#include "blas/dense.hpp"

namespace hypercheb::separated {
namespace {

/// ∫ f φ_j dx/2 for each function among the factors, and the modes' own loads for each end.
template <Real T>
Matrix<T> factor_loads(const std::vector<Factor<T>>& factors, const Modes<T>& modes) {
  Index length = 1;
  for (const Factor<T>& factor : factors) length = std::max(length, factor.series.size());
  Matrix<T> moments = Matrix<T>::Zero(std::min(length, modes.shapes.rows()), std::ssize(factors));
  for (Index f = 0; f < moments.cols(); ++f) {
    for (Index k = 0; k < std::min(moments.rows(), factors[f].series.size()); ++k) {
      moments(k, f) = factors[f].series[k] / T(2 * k + 1);
    }
  }
  Matrix<T> loads =
      dense::product<T>(modes.shapes.topRows(moments.rows()), moments, dense::Use::transposed);
  for (Index f = 0; f < loads.cols(); ++f) {
    if (factors[f].series.size() == 0) loads.col(f) = modes.end_loads.col(factors[f].side);
  }
  return loads;
}

}  // namespace

template <Real T>
ModalSystem<T> modal_system(const Problem<T>& problem, const RightSide<T>& side, int degree) {
  ModalSystem<T> system{.box = problem.box, .reaction = problem.reaction, .train = side.train};
  std::vector<Ends<T>> kinds;
  for (int axis = 0; axis < problem.dim(); ++axis) {
    Ends<T> ends;
    for (const int end : {0, 1}) {
      const Condition<T>& condition = problem.faces[axis][end];
      const T scale = end_scale(problem, {axis, end});
      ends[end] = {condition.alpha / scale, condition.beta / problem.box.half_width(axis) / scale};
    }
    const auto kind = std::ranges::find(kinds, ends) - kinds.begin();
    if (kind == std::ssize(kinds)) kinds.push_back(ends);
    system.modes_of_axis.push_back(static_cast<int>(kind));
  }
  // The last degree's modes are still held, and a decomposition needs a dozen matrices.
  require_memory(sizeof(T) * (1.25 * static_cast<double>(kinds.size()) + 12) * degree * degree,
                 fmt::format("the modes of degree {}", degree), "loosen the tolerance");
  for (const Ends<T>& ends : kinds) system.modes.push_back(axis_modes(ends, degree));
  for (int axis = 0; axis < problem.dim(); ++axis) {
    system.loads.push_back(
        factor_loads(side.factors[axis], system.modes[system.modes_of_axis[axis]]));
  }
  return system;
}

#define INSTANTIATE(T) \
  template ModalSystem<T> modal_system(const Problem<T>&, const RightSide<T>&, int);
HYPERCHEB_FOR_EACH_REAL(INSTANTIATE)

}  // namespace hypercheb::separated
