#include "poisson/separated/spectral/assembly.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "axis/projection.hpp"
#include "base/instantiate.hpp"
#include "base/require.hpp"
#include "blas/dense.hpp"

namespace hypercheb::separated {
namespace {

/// A condition on the reference interval is alpha·u + (beta / h)·∂u = data. This makes their sum 1.
template <Real T>
T end_scale(const Problem<T>& problem, Face face) {
  const Condition<T>& condition = problem.faces[face.axis][face.side];
  return condition.alpha + condition.beta / problem.box.half_width(face.axis);
}

/// On the reference interval; empty for a periodic axis.
template <Real T>
std::optional<Ends<T>> ends_of(const Problem<T>& problem, int axis) {
  if (problem.is_periodic(axis)) return {};
  Ends<T> ends;
  for (const int end : {0, 1}) {
    const Condition<T>& condition = problem.faces[axis][end];
    const T scale = end_scale(problem, {axis, end});
    ends[end] = {condition.alpha / scale, condition.beta / problem.box.half_width(axis) / scale};
  }
  return ends;
}

/// Factors that differ only in who holds the edges have one load here. Renumbers the links so.
template <Real T>
std::vector<Factor<T>> distinct_factors(const std::vector<Factor<T>>& factors,
                                        tensor::Layer<T>& layer) {
  std::vector<Factor<T>> distinct;
  std::map<Factor<T>, int> places;
  std::vector<int> place_of;
  for (Factor<T> factor : factors) {
    factor.holds_edges = false;
    const auto [entry, is_new] = places.try_emplace(factor, static_cast<int>(places.size()));
    if (is_new) distinct.push_back(factor);
    place_of.push_back(entry->second);
  }
  for (tensor::Link<T>& link : layer.links) link.factor = place_of[link.factor];
  return distinct;
}

/// ∫ f φ_j dx/2 for each function among the factors, and the modes' own loads for each end.
template <Real T>
Matrix<T> factor_loads(const Problem<T>& problem, int axis, const std::vector<Factor<T>>& factors,
                       const SideSeries<T>& series, const Modes<T>& modes) {
  Matrix<T> moments = Matrix<T>::Zero(modes.shapes.rows(), std::ssize(factors));
  Index length = 1;
  for (Index f = 0; f < moments.cols(); ++f) {
    if (!factors[f].profile) continue;
    const Vector<T>& own = series.series.at(factors[f].profile);
    const Index count = std::min(moments.rows(), own.size());
    for (Index k = 0; k < count; ++k) moments(k, f) = own[k] / T(2 * k + 1);
    length = std::max(length, count);
  }
  Matrix<T> loads = dense::product<T>(modes.shapes.topRows(length), moments.topRows(length),
                                      dense::Use::transposed);
  const T h = problem.box.half_width(axis);
  for (Index f = 0; f < loads.cols(); ++f) {
    if (factors[f].profile) continue;
    const int side = factors[f].side;
    loads.col(f) = modes.end_loads.col(side) / (end_scale(problem, {axis, side}) * h * h);
  }
  return loads;
}

}  // namespace

template <Real T>
SideSeries<T> side_series(const Problem<T>& problem, const RightSide<T>& side, int highest_degree,
                          const T& tolerance) {
  SideSeries<T> result;
  for (const std::vector<Factor<T>>& factors : side.factors) {
    for (const Factor<T>& factor : factors) {
      const Profile<T>* f = factor.profile;
      if (!f || result.series.contains(f)) continue;
      const Vector<T>& series = result.series[f] = axis::legendre_series(*f, highest_degree);
      auto last = static_cast<int>(series.size()) - 1;
      while (last > result.degree && abs(series[last]) <= tolerance * f->magnitude) --last;
      result.degree = std::max(result.degree, last);
    }
  }
  // Inside the interval P_k has size k^(−1/2) and frequency k.
  Vector<T>& effects = result.tail_effects;
  for (const auto& [key, size] : side.source_sizes) {
    const auto& [axis, f] = key;
    if (!result.series.contains(f) || f->magnitude == 0) continue;
    const Vector<T>& series = result.series[f];
    if (series.size() > effects.size())
      effects.conservativeResizeLike(Vector<T>::Zero(series.size()));
    for (Index k = 1; k < series.size(); ++k) {
      const T frequency = T(k) / problem.box.half_width(axis);
      effects[k] += size * abs(series[k]) / f->magnitude / sqrt(T(k)) /
                    (problem.reaction + frequency * frequency);
    }
  }
  return result;
}

template <Real T>
ModalSystem<T> modal_system(const Problem<T>& problem, const RightSide<T>& side,
                            const SideSeries<T>& series, int degree) {
  ModalSystem<T> system{.box = problem.box, .reaction = problem.reaction, .train = side.train};
  std::vector<std::optional<Ends<T>>> kinds;
  for (int axis = 0; axis < problem.dim(); ++axis) {
    const std::optional<Ends<T>> ends = ends_of(problem, axis);
    const auto kind = std::ranges::find(kinds, ends) - kinds.begin();
    if (kind == std::ssize(kinds)) kinds.push_back(ends);
    system.modes_of_axis.push_back(static_cast<int>(kind));
  }
  // The last degree's modes are still held, and a decomposition needs a dozen matrices.
  require_memory(sizeof(T) * (1.25 * static_cast<double>(kinds.size()) + 12) * degree * degree,
                 fmt::format("the modes of degree {}", degree), "loosen the tolerance");
  for (const auto& ends : kinds) {
    system.modes.push_back(ends ? axis_modes(*ends, degree) : periodic_modes<T>(degree));
  }
  for (int axis = 0; axis < problem.dim(); ++axis) {
    system.loads.push_back(factor_loads(problem, axis,
                                        distinct_factors(side.factors[axis], system.train[axis]),
                                        series, system.modes[system.modes_of_axis[axis]]));
  }
  return system;
}

#define INSTANTIATE(T)                                                                       \
  template SideSeries<T> side_series(const Problem<T>&, const RightSide<T>&, int, const T&); \
  template ModalSystem<T> modal_system(const Problem<T>&, const RightSide<T>&,               \
                                       const SideSeries<T>&, int);
HYPERCHEB_FOR_EACH_REAL(INSTANTIATE)

}  // namespace hypercheb::separated
