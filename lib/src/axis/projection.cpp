#include "axis/projection.hpp"

#include "base/instantiate.hpp"

namespace hypercheb::axis {
namespace {

constexpr int first_degree = 48;

/// Samples on a part of the axis, with their places in [−1, 1] and weights that sum to 1.
template <Real T>
struct Samples {
  Vector<T> x, places, weights, values;
};

template <Real T>
Samples<T> samples_on(const Profile<T>& f, const T& a, const T& b, int degree) {
  constexpr int n = panel_nodes<T>;
  Nodes<T> cuts = panels_for(degree, a, b);
  cuts.insert(cuts.end(), std::ranges::upper_bound(f.panels, a),
              std::ranges::lower_bound(f.panels, b));
  sort_nodes(cuts);
  const auto& [nodes, weights] = panel_rule<T>();
  const Vector<T> blank(n * (std::ssize(cuts) - 1));
  Samples<T> result{blank, blank, blank};
  for (Index k = 0; k + 1 < std::ssize(cuts); ++k) {
    const T share = (cuts[k + 1] - cuts[k]) / (b - a);
    const T middle = (cuts[k] - a) / (b - a) - (b - cuts[k + 1]) / (b - a);
    result.x.segment(k * n, n) = points_within(nodes, cuts[k], cuts[k + 1], f.length());
    result.places.segment(k * n, n) = middle + share * nodes.array();
    result.weights.segment(k * n, n) = share / 2 * weights;
  }
  result.values = f.sample(result.x);
  return result;
}

/// Coefficient k is (2k + 1) Σ_i weight_i value_i P_k(place_i).
template <Real T>
Vector<T> moments(const Samples<T>& samples, int degree) {
  Vector<T> result(degree + 1), current = samples.weights.cwiseProduct(samples.values);
  Vector<T> before = Vector<T>::Zero(current.size());
  for (int k = 0; k <= degree; ++k) {
    result[k] = T(2 * k + 1) * current.sum();
    const T up = T(2 * k + 1) / T(k + 1), back = T(k) / T(k + 1);
    before = up * samples.places.cwiseProduct(current) - back * before;
    before.swap(current);
  }
  return result;
}

}  // namespace

template <Real T>
Vector<T> project(const Profile<T>& f, const T& a, const T& b, int degree) {
  return moments(samples_on(f, a, b, degree), degree);
}

template <Real T>
bool is_resolved(const Profile<T>& f, const T& a, const T& b, int degree, const T& tolerance) {
  if (f.series.size() > 0 && f.series.size() <= degree + 1) return true;
  const Samples<T> samples = samples_on(f, a, b, degree);
  const Space<T> reference{{T(-1), T(1)}, degree};
  const Vector<T> fitted =
      reference.evaluate(moments(samples, degree).transpose(), samples.places).transpose();
  const T size = std::max<T>(samples.values.cwiseAbs().maxCoeff(), f.mean_magnitude);
  const T grain = spacing<T>(abs(a) + abs(b), f.length()) / (b - a);
  const T noise =
      T(32 * degree) *
      (epsilon<T>() * size + grain * (samples.values.maxCoeff() - samples.values.minCoeff()));
  return (fitted - samples.values).cwiseAbs().maxCoeff() <= tolerance * size + noise;
}

template <Real T>
Vector<T> legendre_series(const Profile<T>& f, int highest_degree) {
  if (f.series.size() > 0) return f.series;
  // Rounding in the samples and in the recurrence leaves about this much in coefficient k.
  // A narrow peak has small coefficients, which are not noise.
  const T size = std::min<T>(f.magnitude, 1000 * f.mean_magnitude);
  const auto noise = [&](int k) { return 4 * epsilon<T>() * T(k + 4) * size; };
  for (int degree = first_degree;; degree = std::min(4 * degree, highest_degree)) {
    const Vector<T> series = project(f, f.panels.front(), f.panels.back(), degree);
    int last = degree;
    while (last > 0 && abs(series[last]) <= noise(last)) --last;
    if (last > degree - degree / 4 && degree < highest_degree) continue;
    return series.head(std::min(last + last / 8 + 2, degree) + 1);
  }
}

#define INSTANTIATE(T)                                                             \
  template Vector<T> project(const Profile<T>&, const T&, const T&, int);          \
  template bool is_resolved(const Profile<T>&, const T&, const T&, int, const T&); \
  template Vector<T> legendre_series(const Profile<T>&, int);
HYPERCHEB_FOR_EACH_REAL(INSTANTIATE)

}  // namespace hypercheb::axis
