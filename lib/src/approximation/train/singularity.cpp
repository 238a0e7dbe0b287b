// Take |f| at the distances h, Kh, K²h and K³h from the plane. The steps between those values
// shrink towards the plane if f has a limit. For log d they stay equal, and for d^−α they grow by
// K^α.
#include "approximation/train/singularity.hpp"

#include <algorithm>

#include "approximation/train/pool.hpp"
#include "base/instantiate.hpp"

namespace hypercheb::train {
namespace {

constexpr Index anchors = 8;
constexpr Index rungs = 4;
constexpr int rung_ratio = 16;

/// |f| on the lines through the first pool points (lines × rungs).
template <Real T>
Matrix<T> heights_beside(Pool<T>& pool, const Breakpoint<T>& plane, T step) {
  const Index count = std::min<Index>(anchors, pool.size());
  Matrix<T> points = pool.points().topRows(count).replicate(rungs, 1);
  for (Index rung = 0; rung < rungs; ++rung, step *= rung_ratio) {
    points.col(plane.axis).segment(rung * count, count).setConstant(plane.x + step);
  }
  return pool.sample(points).cwiseAbs().reshaped(count, rungs);
}

/// α from each three neighbouring rungs of the lines on which f has no limit.
template <Real T>
std::vector<T> powers_of(const Matrix<T>& heights) {
  std::vector<T> powers;
  for (const auto line : heights.rowwise()) {
    for (Index rung = 0; rung + 2 < rungs; ++rung) {
      const T near = line[rung] - line[rung + 1], far = line[rung + 1] - line[rung + 2];
      if (!(far > 0 && near > T(0.95) * far && 1000 * near > line[rung])) break;
      powers.push_back(log(near / far) / log(T(rung_ratio)));
    }
  }
  return powers;
}

/// ∫ (d/h)^−α over 0 < d < h. Where α varies, as in x^(−y), it is higher somewhere than was seen.
template <Real T>
T hidden_integral(const std::vector<T>& powers, const T& h) {
  const auto [lowest, highest] = std::ranges::minmax(powers);
  const T spread = highest - lowest;
  if (spread > T(0.03) || highest > T(0.98)) return std::numeric_limits<T>::infinity();
  return T(pow(h, 1 - spread)) / (1 - highest);
}

/// The same as a share of the whole axis. Under a measure whose mass within d grows as d^k, the
/// power in terms of that mass is α/k.
template <Real T>
T hidden_share(const Target<T>& target, const Breakpoint<T>& plane, const T& step,
               std::vector<T> powers) {
  const T lower = target.box.lower()[plane.axis], upper = target.box.upper()[plane.axis];
  const Measure<T>* measure = target.measure(plane.axis);
  if (!measure) return hidden_integral<T>(powers, abs(step) / (upper - lower));
  const auto mass = [&](const T& a, const T& b) {
    return measure->rule_on(std::min(a, b), std::max(a, b), 0).weights.sum();
  };
  const T near = mass(plane.x, plane.x + step);
  if (near == 0) return 0;
  const T k = log(mass(plane.x, plane.x + rung_ratio * step) / near) / log(T(rung_ratio));
  for (T& power : powers) power /= k;
  return hidden_integral<T>(powers, near / mass(lower, upper));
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

  const T margin = singular_margin(pool.target().box, plane);
  const T usual =
      std::max<T>(pool.values().head(std::min<Index>(anchors, pool.size())).cwiseAbs().mean(),
                  std::numeric_limits<T>::min());
  Pole<T> pole{plane, T(0), T(0)};
  for (const int side : {-1, 1}) {
    const T room = side < 0 ? plane.x - panels.front() : panels.back() - plane.x;
    if (room <= rung_ratio * rung_ratio * rung_ratio * margin) continue;
    const Matrix<T> heights = heights_beside(pool, plane, T(side) * margin);
    const std::vector<T> powers = powers_of(heights);
    if (powers.empty()) continue;
    pole.height = std::max(pole.height, heights.col(0).maxCoeff());
    pole.hidden += heights.col(0).mean() / usual *
                   hidden_share<T>(pool.target(), plane, T(side) * margin, powers);
  }
  return pole.height > 0 ? std::optional(pole) : std::nullopt;
}

#define INSTANTIATE(T)                                                                   \
  template bool is_singular(const Box<T>&, const axis::Nodes<T>&, const Breakpoint<T>&); \
  template std::optional<Pole<T>> pole_at(Pool<T>&, const Breakpoint<T>&);
HYPERCHEB_FOR_EACH_REAL(INSTANTIATE)

}  // namespace hypercheb::train
