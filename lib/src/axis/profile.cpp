#include "axis/profile.hpp"

#include <utility>

#include "base/instantiate.hpp"

namespace hypercheb::axis {
namespace {

constexpr int degrees_per_panel = 4;

/// Sizes need few digits, so a few points of each panel serve.
template <Real T>
void measure(Profile<T>& f) {
  const Vector<T> reference = Vector<T>::LinSpaced(9, T(-1), T(1));
  Vector<T> x(reference.size() * (std::ssize(f.panels) - 1)), widths(x.size());
  for (Index first = 0, k = 0; first < x.size(); first += reference.size(), ++k) {
    const T &a = f.panels[k], &b = f.panels[k + 1];
    x.segment(first, reference.size()) = points_within(reference, a, b, f.length());
    widths.segment(first, reference.size()).setConstant((b - a) / f.length());
  }
  const Vector<T> values = f.sample(x);
  f.least = values.minCoeff();
  f.magnitude = values.cwiseAbs().maxCoeff();
  f.mean_magnitude = values.cwiseAbs().dot(widths) / widths.sum();
}

template <Real T>
Profile<T> unmeasured(const Space<T>& space, Vector<T> series, const T& lower, const T& upper) {
  const T first = space.nodes.front(), last = space.nodes.back();
  Profile<T> f{.panels = {lower, upper}, .degree = space.degree};
  f.sample = [space, first, last, row = Matrix<T>(series.transpose())](const Vector<T>& x) {
    const Vector<T> inside = x.cwiseMax(first).cwiseMin(last);
    const Vector<T> values = space.evaluate(row, inside).transpose();
    return Vector<T>((inside.array() == x.array()).select(values, T(0)));
  };
  for (Index e = 0; e < space.elements(); ++e) {
    for (const T& x : panels_for(space.degree, space.nodes[e], space.nodes[e + 1])) {
      if (lower < x && x < upper) f.panels.push_back(x);
    }
  }
  sort_nodes(f.panels);
  if (first > lower) f.breaks.push_back(first);
  if (last < upper) f.breaks.push_back(last);
  if (space.nodes == Nodes<T>{lower, upper}) f.series = std::move(series);
  return f;
}

}  // namespace

template <Real T>
const GaussRule<T>& panel_rule() {
  static const GaussRule<T> rule = gauss_legendre<T>(panel_nodes<T>);
  return rule;
}

template <Real T>
T Profile<T>::at_end(int side) const {
  const Vector<T> end = Vector<T>::Constant(1, T(2 * side - 1));
  return sample(points_within(end, panels.front(), panels.back(), length()))[0];
}

template <Real T>
T Profile<T>::finest_feature() const {
  Nodes<T> limits = breaks;
  limits.insert(limits.end(), {panels.front(), panels.back()});
  sort_nodes(limits);
  T finest = length();
  for (std::size_t k = 1; k < panels.size(); ++k) {
    const T width = panels[k] - panels[k - 1];
    if (distance<T>(limits, panels[k] - width / 2) > 4 * width) finest = std::min(finest, width);
  }
  return finest;
}

template <Real T>
T doubling_length(const Profile<T>& f, int side) {
  if (f.is_constant()) return f.length();
  const T end = side == 0 ? f.panels.front() : f.panels.back(), twice = 2 * f.at_end(side);
  const T least = 256 * spacing(end, f.length());
  T step = least;
  while (step < f.length() &&
         f.sample(Vector<T>::Constant(1, side == 0 ? end + step : end - step))[0] < twice)
    step *= 4;
  return step == least ? T(0) : std::min(step, f.length());
}

template <Real T>
Profile<T> constant_profile(const T& value, const T& lower, const T& upper) {
  return {.sample = [value](const Vector<T>& x) { return Vector<T>::Constant(x.size(), value); },
          .panels = {lower, upper},
          .least = value,
          .magnitude = abs(value),
          .mean_magnitude = abs(value),
          .series = Vector<T>::Constant(1, value)};
}

template <Real T>
Profile<T> polynomial_profile(const Space<T>& space, Vector<T> series, const T& lower,
                              const T& upper) {
  Profile<T> f = unmeasured(space, std::move(series), lower, upper);
  measure(f);
  f.is_term = space.elements() > 1;
  return f;
}

template <Real T>
Profile<T> legendre_profile(int degree, const T& a, const T& b, const T& lower, const T& upper) {
  Profile<T> f = unmeasured<T>({{a, b}, degree}, Vector<T>::Unit(degree + 1, degree), lower, upper);
  f.least = -1;
  f.magnitude = 1;
  f.mean_magnitude = std::min<T>(1, (b - a) / (upper - lower));
  return f;
}

template <Real T>
Vector<T> points_within(const Vector<T>& reference, const T& a, const T& b, const T& length) {
  const T half = (b - a) / 2;
  const T first = a + std::min<T>(half, 2 * spacing(a, length));
  const T last = b - std::min<T>(half, 2 * spacing(b, length));
  return reference.unaryExpr([&](const T& s) -> T {
    return s < 0 ? std::max<T>(first, a + half * (1 + s)) : std::min<T>(last, b - half * (1 - s));
  });
}

template <Real T>
Nodes<T> panels_for(int degree, const T& a, const T& b) {
  Nodes<T> nodes{a};
  const int count = degree < panel_nodes<T> ? 1 : degree / degrees_per_panel;
  for (int k = 1; k < count; ++k) {
    nodes.push_back(a + (b - a) * T((1 - cos(pi<double>() * k / count)) / 2));
  }
  nodes.push_back(b);
  return nodes;
}

#define INSTANTIATE(T)                                                                    \
  template struct Profile<T>;                                                             \
  template const GaussRule<T>& panel_rule<T>();                                           \
  template T doubling_length(const Profile<T>&, int);                                     \
  template Profile<T> constant_profile(const T&, const T&, const T&);                     \
  template Profile<T> polynomial_profile(const Space<T>&, Vector<T>, const T&, const T&); \
  template Profile<T> legendre_profile(int, const T&, const T&, const T&, const T&);      \
  template Vector<T> points_within(const Vector<T>&, const T&, const T&, const T&);       \
  template Nodes<T> panels_for(int, const T&, const T&);
HYPERCHEB_FOR_EACH_REAL(INSTANTIATE)

}  // namespace hypercheb::axis
