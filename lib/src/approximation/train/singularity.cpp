// Take |f| at the distances h, Kh and K²h from the plane. The steps between those values shrink
// towards the plane if f has a limit. For log d they stay equal, and for d^−α they grow by K^α.
#include "approximation/train/singularity.hpp"

#include <algorithm>

#include "approximation/train/pool.hpp"
#include "base/instantiate.hpp"

namespace hypercheb::train {
namespace {

constexpr Index anchors = 4;
constexpr int rung_ratio = 16;

/// The mean of |f| at each of the three distances, over the lines through the first pool points.
template <Real T>
Vector<T> heights_beside(Pool<T>& pool, const Breakpoint<T>& plane, T step) {
  const Index count = std::min<Index>(anchors, pool.size());
  Matrix<T> points = pool.points().topRows(count).replicate(3, 1);
  for (Index rung = 0; rung < 3; ++rung, step *= rung_ratio) {
    points.col(plane.axis).segment(rung * count, count).setConstant(plane.x + step);
  }
  return pool.sample(points).cwiseAbs().reshaped(count, 3).colwise().mean();
}

}  // namespace

template <Real T>
bool is_singular(const Box<T>& box, const axis::Nodes<T>& panels, const Breakpoint<T>& plane) {
  const T reach = 1000 * singular_margin(box, plane);
  const auto is_near = [&](const T& x) { return x != plane.x && abs(x - plane.x) <= reach; };
  return std::ranges::any_of(panels, is_near);
}

template <Real T>
std::optional<Pole<T>> pole_at(Pool<T>& pool, const Breakpoint<T>& plane) {
  const axis::Nodes<T>& panels = pool.cuts()[plane.axis].panels;
  const T length = panels.back() - panels.front();
  const T margin = singular_margin(pool.target().box, plane);
  const T usual =
      std::max<T>(pool.values().head(std::min<Index>(anchors, pool.size())).cwiseAbs().mean(),
                  std::numeric_limits<T>::min());
  Pole<T> pole{plane, T(0), T(0)};
  for (const int side : {-1, 1}) {
    const T room = side < 0 ? plane.x - panels.front() : panels.back() - plane.x;
    if (room <= rung_ratio * rung_ratio * margin) continue;
    const Vector<T> heights = heights_beside(pool, plane, T(side) * margin);
    const T near = heights[0] - heights[1], far = heights[1] - heights[2];
    if (!(far > 0 && near > T(0.95) * far && 1000 * near > heights[0])) continue;
    const T power = log(near / far) / log(T(rung_ratio));
    pole.height = std::max(pole.height, heights[0]);
    pole.hidden += power < T(0.98) ? heights[0] / usual * (margin / length) / (1 - power)
                                   : std::numeric_limits<T>::infinity();
  }
  return pole.height > 0 ? std::optional(pole) : std::nullopt;
}

#define INSTANTIATE(T)                                                                   \
  template bool is_singular(const Box<T>&, const axis::Nodes<T>&, const Breakpoint<T>&); \
  template std::optional<Pole<T>> pole_at(Pool<T>&, const Breakpoint<T>&);
HYPERCHEB_FOR_EACH_REAL(INSTANTIATE)

}  // namespace hypercheb::train
