#include "axis/end_slope.hpp"

#include "base/instantiate.hpp"
#include "hypercheb/polynomial/basis.hpp"
#include "hypercheb/polynomial/gauss.hpp"

namespace hypercheb::axis {
namespace {

/// Nodes, and the matrix from the values there to Chebyshev coefficients.
template <Real T>
struct Interpolation {
  static constexpr int degree = std::numeric_limits<T>::digits * 3 / 10;

  Vector<T> nodes = chebyshev_lobatto_nodes<T>(degree + 1);
  Matrix<T> analysis = vandermonde(Basis::chebyshev, nodes, degree).transpose() * (T(2) / degree);

  Interpolation() {
    for (const int end : {0, degree}) {
      analysis.row(end) /= 2;
      analysis.col(end) /= 2;
    }
  }
};

/// An element at the end is far narrower than any layer, so its last coefficients show the noise.
/// That may be above what was foreseen, and would then stop the widening at once.
template <Real T>
T seen_noise(const Space<T>& space, const Matrix<T>& series, Index element, const T& foreseen) {
  const T last = series.middleCols((element + 1) * (space.degree + 1) - 2, 2).cwiseAbs().sum();
  return std::clamp<T>(T(space.degree) * last, foreseen, 100 * foreseen);
}

}  // namespace

template <Real T>
Slope<T> widened_slope(const Space<T>& space, const Coefficients<T>& f, const T& noise, const T& x,
                       const Slope<T>& plain) {
  static const Interpolation<T> rule;
  const bool is_lower = x - space.nodes.front() < space.nodes.back() - x;
  const T end = is_lower ? space.nodes.front() : space.nodes.back();
  const T farthest = space.length() / 4;
  const Index start = is_lower ? 0 : space.element_of(end - farthest) * (space.degree + 1);
  const Index stop =
      is_lower ? (space.element_of(end + farthest) + 1) * (space.degree + 1) : space.size();
  Matrix<T> series = Matrix<T>::Zero(1, space.size());
  series.middleCols(start, stop - start) = f(start, stop - start);
  const T seen = seen_noise(space, series, is_lower ? 0 : space.elements() - 1, noise);
  Slope<T> best{plain.value, plain.noise * (seen / noise)};
  T least = best.value - best.noise, most = best.value + best.noise;
  for (T reach = 2 * std::max<T>(abs(x - end), space.width(space.element_of(x))); reach < farthest;
       reach *= 2) {
    const T first = is_lower ? end : end - reach;
    const Vector<T> points = first + reach / 2 * (1 + rule.nodes.array());
    const Vector<T> place = Vector<T>::Constant(1, 2 * (x - first) / reach - 1);
    const Matrix<T> weights =
        derivative_vandermonde(Basis::chebyshev, place, rule.degree) * rule.analysis * (2 / reach);
    // The points are rounded too.
    const T uncertainty = seen + abs(best.value) * epsilon<T>() * (abs(end) + reach);
    const Slope<T> wide{weights.cwiseProduct(space.evaluate(series, points)).sum(),
                        weights.cwiseAbs().sum() * uncertainty};
    if (wide.noise >= best.noise) continue;
    if (wide.value + wide.noise < least || wide.value - wide.noise > most) {
      return {best.value, 2 * best.noise};
    }
    least = std::max<T>(least, wide.value - wide.noise);
    most = std::min<T>(most, wide.value + wide.noise);
    best = wide;
  }
  return best;
}

#define INSTANTIATE(T)                                                                         \
  template Slope<T> widened_slope(const Space<T>&, const Coefficients<T>&, const T&, const T&, \
                                  const Slope<T>&);
HYPERCHEB_FOR_EACH_REAL(INSTANTIATE)

}  // namespace hypercheb::axis
