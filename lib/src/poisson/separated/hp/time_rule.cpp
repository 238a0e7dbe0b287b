#include "poisson/separated/hp/time_rule.hpp"

#include <vector>

#include "base/instantiate.hpp"
#include "hypercheb/core/error.hpp"
#include "hypercheb/polynomial/gauss.hpp"

namespace hypercheb::separated {
namespace {

constexpr std::size_t most_times = 1 << 16;

/// Steps in a panel, for each Gauss point of it.
constexpr double steps_per_point = 0.35;

/// s and ds/dy at y = ln t.
template <Real T>
std::pair<T, T> pace_at(const Pace& pace, const T& y) {
  const T s = y / T(pace.step), slope = 1 / T(pace.step);
  if (pace.peclet == 0) return {s, slope};
  const T size = T(sqrt(pace.peclet) / pace.front);
  const T half = (y + T(pace.log_drift_rate - log(pace.peclet))) / 2, v = exp(-abs(half));
  const T root = sqrt(1 + v * v);  // asinh(exp(half)) is written so that nothing overflows.
  if (half > 0) return {s + 2 * size * (half + log(1 + root)), slope + size / root};
  return {s + 2 * size * log(v + root), slope + size * v / root};
}

/// Values of ln t, `stride` apart in s, from ln `first` to beyond ln `last`.
template <Real T>
std::vector<T> even_nodes(const T& first, const T& last, const Pace& pace, const T& stride) {
  std::vector<T> nodes{log(first)};
  const T start = pace_at(pace, nodes[0]).first;
  while (nodes.back() < log(last)) {
    if (nodes.size() == most_times) {
      throw LimitError(
          "the drift is too strong, or the scales of the problem too far apart; weaken or rescale "
          "them");
    }
    T y = nodes.back();
    for (int newton = 0; newton < 8; ++newton) {
      const auto [s, slope] = pace_at(pace, y);
      y += (start + stride * T(nodes.size()) - s) / slope;
    }
    nodes.push_back(y);
  }
  return nodes;
}

}  // namespace

Pace pace_for(double exponent, int dim, double log_drift_rate, double peclet) {
  const double steepness = std::max(1.0, 0.6 * log(dim));
  return {pi<double>() * pi<double>() / exponent / steepness, 4.4 / sqrt(exponent * steepness),
          log_drift_rate, peclet};
}

template <Real T>
TimeRule<T> trapezoidal_rule(const T& first, const T& last, const Pace& pace) {
  using std::expm1;
  const std::vector<T> nodes = even_nodes(first, last, pace, T(1));
  TimeRule<T> rule{Vector<T>(nodes.size()), Vector<T>(nodes.size())};
  for (Index k = 0; k < rule.times.size(); ++k) {
    rule.times[k] = exp(nodes[k]);
    rule.weights[k] = rule.times[k] / pace_at(pace, nodes[k]).second;
  }
  rule.rest = rule.weights[0] / expm1(T(pace.step));
  return rule;
}

template <Real T>
axis::Nodes<T> panel_ends(const T& first, const T& last, const Pace& pace, int points) {
  axis::Nodes<T> ends = even_nodes(first, last, pace, T(steps_per_point * points));
  for (T& y : ends) y = std::min<T>(exp(y), last);
  ends.back() = last;
  return ends;
}

template <Real T>
TimeRule<T> gauss_panels(axis::Nodes<T> ends, int points) {
  axis::sort_nodes(ends);
  const GaussRule<T> gauss = gauss_legendre<T>(points);
  const Index count = points * (std::ssize(ends) - 1);
  TimeRule<T> rule{Vector<T>(count), Vector<T>(count), ends[0]};
  for (Index k = 0; k + 1 < std::ssize(ends); ++k) {
    const T half = (ends[k + 1] - ends[k]) / 2;
    rule.times.segment(k * points, points) = ends[k] + half * (1 + gauss.nodes.array());
    rule.weights.segment(k * points, points) = half * gauss.weights;
  }
  return rule;
}

#define INSTANTIATE(T)                                                      \
  template TimeRule<T> trapezoidal_rule(const T&, const T&, const Pace&);   \
  template axis::Nodes<T> panel_ends(const T&, const T&, const Pace&, int); \
  template TimeRule<T> gauss_panels(axis::Nodes<T>, int);
HYPERCHEB_FOR_EACH_REAL(INSTANTIATE)

}  // namespace hypercheb::separated
