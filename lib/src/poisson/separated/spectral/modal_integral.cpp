#include "poisson/separated/spectral/modal_integral.hpp"

#include <algorithm>

#include "base/instantiate.hpp"
#include "base/require.hpp"
#include "blas/dense.hpp"
#include "hypercheb/core/error.hpp"

namespace hypercheb::separated {
namespace {

constexpr int most_times = 1 << 16;

/// exp(−this) is about ε^1.44, far below rounding.
template <Real T>
T last_exponent() {
  return T(std::numeric_limits<T>::digits);
}

/// Never subnormal, which would be slow.
template <Real T>
T decay(const T& exponent) {
  return exponent < last_exponent<T>() ? exp(-exponent) : T(0);
}

/// With t = exp(s − exp(−s)) / greatest, equal steps in s are equal steps in ln t while any mode is
/// decaying, and pass quickly over the earlier times, at which the integrand is constant. Returns
/// the times, and their weights with the reaction.
template <Real T>
std::pair<Vector<T>, Vector<T>> time_rule(const ModalSystem<T>& system, const T& step,
                                          const T& node) {
  using std::ceil;
  const auto [least, greatest] = system.eigenvalue_range();
  const T first = node - step * ceil((node - first_node<T>()) / step);
  // Each axis may start above its slowest exponential, by 4/π between Dirichlet ends.
  const T last = last_exponent<T>() + T(system.dim());
  const T steps = (log(last) + log(greatest) - log(least) - first) / step;
  if (!(steps > 0 && steps < most_times)) {
    throw LimitError("the step in time of a separated solution is out of range");
  }
  const Index count = tensor::padded_terms(static_cast<Index>(steps) + 1);
  Vector<T> times(count), weights(count);
  for (Index k = 0; k < times.size(); ++k) {
    const T s = first + T(k) * step;
    times[k] = exp(s - exp(-s) - log(greatest));
    const T weight = step * (1 + exp(-s)) * times[k] * decay(system.reaction * times[k]);
    weights[k] = T(k) > steps + 1 ? T(0) : weight;
  }
  return {std::move(times), std::move(weights)};
}

template <Real T>
tensor::Factors<T> evolved(const ModalSystem<T>& system, int axis, const Vector<T>& times) {
  const Matrix<T>& loads = system.loads[axis];
  const Matrix<T> decays = (times * system.eigenvalues(axis).transpose()).unaryExpr(&decay<T>);
  Matrix<T> modes(times.size() * loads.cols(), loads.rows());
  for (Index f = 0; f < loads.cols(); ++f) {
    modes.middleRows(f * times.size(), times.size()) = decays * loads.col(f).asDiagonal();
  }
  return {{{system.box.lower()[axis], system.box.upper()[axis]}, system.degree()},
          modes.rows() == 0 ? modes
                            : dense::product<T>(modes, system.shapes(axis), dense::Use::plain,
                                                dense::Use::transposed)};
}

template <Real T>
bool are_alike(const ModalSystem<T>& system, int a, int b) {
  return system.modes_of_axis[a] == system.modes_of_axis[b] &&
         system.box.lower()[a] == system.box.lower()[b] &&
         system.box.upper()[a] == system.box.upper()[b] &&
         system.loads[a].cols() == system.loads[b].cols() && system.loads[a] == system.loads[b];
}

}  // namespace

template <Real T>
tensor::TrainSum<T> modal_integral(const ModalSystem<T>& system, const T& step, const T& node) {
  const auto [times, weights] = time_rule(system, step, node);
  // In a singular system the integrand tends to the load of the constant.
  const T limit = system.is_singular() ? system.first_load() : T(0);
  tensor::TrainSum<T> sum{system.train, weights, -limit * weights.sum()};
  std::vector<int> firsts;
  double entries = 0;
  for (int axis = 0; axis < system.dim(); ++axis) {
    const auto first =
        std::ranges::find_if(firsts, [&](int other) { return are_alike(system, axis, other); });
    sum.group_of_axis.push_back(static_cast<int>(first - firsts.begin()));
    if (first != firsts.end()) continue;
    firsts.push_back(axis);
    entries += static_cast<double>(times.size() * system.loads[axis].size());
    require_memory(2 * sizeof(T) * entries, "the separated solution", "loosen the tolerance");
    sum.groups.push_back(evolved(system, axis, times));
  }
  return sum;
}

#define INSTANTIATE(T) \
  template tensor::TrainSum<T> modal_integral(const ModalSystem<T>&, const T&, const T&);
HYPERCHEB_FOR_EACH_REAL(INSTANTIATE)

}  // namespace hypercheb::separated
