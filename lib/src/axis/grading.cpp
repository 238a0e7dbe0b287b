#include "axis/grading.hpp"

#include <set>
#include <utility>

#include "base/instantiate.hpp"
#include "base/stacked.hpp"

namespace hypercheb::axis {
namespace {

/// Of an element's distance from a plane to that of the next. At degree 16, 0.25 does worse.
constexpr double grading_ratio = 0.35;

constexpr int widest_beside_neighbour = 3;
constexpr std::size_t most_nodes = 6000;

template <Real T>
bool can_split(const T& a, const T& b, const T& length) {
  return abs(b - a) > 512 * spacing<T>(std::max<T>(abs(a), abs(b)), length);
}

/// One sweep. is_too_wide(k) speaks of the element that ends at node k.
template <Real T, class Predicate>
bool halve(Nodes<T>& nodes, const Predicate& is_too_wide) {
  Nodes<T> finer{nodes[0]};
  for (std::size_t k = 1; k < nodes.size(); ++k) {
    const T &a = nodes[k - 1], &b = nodes[k];
    if (can_split<T>(a, b, nodes.back() - nodes[0]) && is_too_wide(k)) {
      finer.push_back(a + (b - a) / 2);
    }
    finer.push_back(b);
  }
  nodes.swap(finer);
  return nodes.size() > finer.size() && nodes.size() < most_nodes;
}

/// Beside a narrow feature, too, a solution varies on the scale of its distance.
template <Real T>
void balance(Nodes<T>& nodes) {
  const auto is_too_wide = [&](std::size_t k) {
    const T limit = (nodes[k] - nodes[k - 1]) / widest_beside_neighbour;
    return (k > 1 && nodes[k - 1] - nodes[k - 2] < limit) ||
           (k + 1 < nodes.size() && nodes[k + 1] - nodes[k] < limit);
  };
  while (halve(nodes, is_too_wide)) continue;
}

}  // namespace

template <Real T>
void grade(Nodes<T>& nodes, const Nodes<T>& planes, const T& depth) {
  const T length = nodes.back() - nodes.front();
  halve(nodes, [&](std::size_t k) {
    return distance(planes, nodes[k - 1]) == 0 && distance(planes, nodes[k]) == 0;
  });
  Nodes<T> more;
  const auto approach = [&](const T& plane, T step) {
    while (abs(step) > depth && can_split<T>(plane, plane + step, length)) {
      step *= T(grading_ratio);
      more.push_back(plane + step);
    }
  };
  for (const T& plane : planes) {
    const auto node = std::ranges::lower_bound(nodes, plane);
    if (node != nodes.begin()) approach(plane, *(node - 1) - plane);
    if (node + 1 != nodes.end()) approach(plane, *(node + 1) - plane);
  }
  append_all(nodes, more);
  sort_nodes(nodes);
}

template <Real T>
void bisect(Nodes<T>& nodes, const T& depth,
            const std::function<bool(const T&, const T&)>& is_too_wide) {
  std::set<T> settled;
  const auto needs_halving = [&](std::size_t k) {
    if (nodes[k] - nodes[k - 1] <= depth || settled.contains(nodes[k])) return false;
    if (is_too_wide(nodes[k - 1], nodes[k])) return true;
    settled.insert(nodes[k]);
    return false;
  };
  while (halve(nodes, needs_halving)) continue;
  balance(nodes);
}

template <Real T>
bool bisect_unresolved(Space<T>& space, const Matrix<T>& series, const T& depth,
                       const T& tolerance) {
  const Vector<T> allowed = tolerance * series.cwiseAbs().rowwise().maxCoeff();
  const bool has_changed = halve(space.nodes, [&](std::size_t k) {
    const auto last = series.middleCols(static_cast<Index>(k) * (space.degree + 1) - 2, 2);
    return space.nodes[k] - space.nodes[k - 1] > depth &&
           (last.cwiseAbs().rowwise().maxCoeff().array() > allowed.array()).any();
  });
  balance(space.nodes);
  return has_changed;
}

#define INSTANTIATE(T)                                                                       \
  template void grade(Nodes<T>&, const Nodes<T>&, const T&);                                 \
  template void bisect(Nodes<T>&, const T&, const std::function<bool(const T&, const T&)>&); \
  template bool bisect_unresolved(Space<T>&, const Matrix<T>&, const T&, const T&);
HYPERCHEB_FOR_EACH_REAL(INSTANTIATE)

}  // namespace hypercheb::axis
