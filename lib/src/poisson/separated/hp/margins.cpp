#include "poisson/separated/hp/margins.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <span>

#include "base/instantiate.hpp"
#include "poisson/separated/hp/test_points.hpp"

namespace hypercheb::separated {
namespace {

/// The elements near an edge are limited by the spacing of the numbers there, and so is the margin.
template <Real T>
T rounding_margin(const Layout<T>& layout) {
  T grain = 0, shortest = layout.longest;
  for (const Group<T>& group : layout.groups) {
    const T farthest = std::max<T>(abs(group.planes.front()), abs(group.planes.back()));
    grain = std::max<T>(grain, epsilon<T>() * farthest / group.scales.slowest);
    shortest = std::min<T>(shortest, group.length() / group.scales.slowest);
  }
  return std::min<T>(100'000 * grain, T(0.025) * shortest);
}

}  // namespace

/// The smallest elements spoil the solution at a distance by a power of their share of it. The
/// powers here are fits to a jump of the boundary values, which is the worst case.
template <Real T>
Margins<T> margins_of(const Task<T>& task, const Layout<T>& layout) {
  const T reach = T(std::pow(task.options.tolerance, 0.3));
  const T most = layout.unit * std::clamp<T>(reach, T(1e-3), T(0.025));
  const T usual = most * std::min<T>(reach, T(0.03));
  const T share = std::min<T>(T(std::pow(task.options.tolerance, 0.2)), T(0.05));
  T depth = usual;
  for (const T& distance : edge_distances(layout, task.options.check_points)) {
    // A point on an edge can only be approached.
    const T wanted = (distance > 0 ? distance : usual * share) * share;
    depth = std::min<T>(depth, std::max<T>(wanted, layout.unit * epsilon<T>() * share));
  }
  const T negligible = task.tolerance() * task.side.given_magnitude;
  return {depth, std::max(most, rounding_margin(layout)),
          task.dim() > 1 && (task.side.has_broken_faces || find_jump(task.problem, negligible))};
}

template <Real T>
T slab_rounding(const Layout<T>& layout) {
  T part = 0;
  for (const Group<T>& group : layout.groups) {
    for (std::size_t k = 1; k < group.planes.size() && group.planes.size() > 2; ++k) {
      const T &a = group.planes[k - 1], &b = group.planes[k];
      part = std::max<T>(part, epsilon<T>() * std::max<T>(abs(a), abs(b)) / (b - a));
    }
  }
  return part;
}

/// A breakpoint is known to the spacing of the numbers, unless it is a round binary one.
template <Real T>
std::vector<std::string> placing_doubts(const Layout<T>& layout, const T& tolerance) {
  using std::floor;
  for (const Group<T>& group : layout.groups) {
    for (const T& x : std::span(group.planes).subspan(1, group.planes.size() - 2)) {
      const T shift = epsilon<T>() * abs(x) / 2 / (layout.unit * group.scales.slowest);
      if (shift <= 10 * tolerance || floor(256 * x) == 256 * x) continue;
      return {fmt::format(
          "rounding moves the breakpoint x{} = {} by {:.1e} of the least length of the problem, "
          "and the estimate leaves that out; move it nearer to 0, or raise the precision",
          group.axis + 1, to_text(x), static_cast<double>(shift))};
    }
  }
  return {};
}

#define INSTANTIATE(T)                                              \
  template Margins<T> margins_of(const Task<T>&, const Layout<T>&); \
  template T slab_rounding(const Layout<T>&);                       \
  template std::vector<std::string> placing_doubts(const Layout<T>&, const T&);
HYPERCHEB_FOR_EACH_REAL(INSTANTIATE)

}  // namespace hypercheb::separated
