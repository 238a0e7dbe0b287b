#include "axis/evolution.hpp"

#include <utility>

#include "base/instantiate.hpp"
#include "blas/dense.hpp"

namespace hypercheb::axis {
namespace {

using dense::Use;

constexpr Index most_block_times = 48;
constexpr int widest_block_ratio = 16;

/// Up to this |zt|, exp(zt) is replaced by its Taylor polynomial.
constexpr double taylor_radius = 0.25;

double node_spacing(const Contour& contour) {
  return 2 * pi<double>() * contour.angle / contour.exponent;
}

int taylor_terms(double exponent) {
  int terms = 1;
  for (double size = taylor_radius; size > exp(-exponent - 4); size *= taylor_radius / terms) {
    ++terms;
  }
  return terms;
}

/// Its nodes ascend in size. A complex number is a row, as in Shifts.
template <Real T>
struct Hyperbola {
  Shifts<T> nodes, weights;

  Hyperbola(const T& first, const T& last, const Contour& contour) {
    using std::cosh, std::sinh;
    const T h = T(node_spacing(contour)), sine = sin(T(contour.angle));
    const T cosine = cos(T(contour.angle));
    const auto count =
        static_cast<Index>(shift_count(contour, static_cast<double>(log(last) - log(first))));
    nodes.resize(count, 2);
    weights.resize(count, 2);
    for (Index k = 0; k < count; ++k) {
      const T u = (T(k) + T(0.5)) * h, even = cosh(u) / last, odd = sinh(u) / last;
      nodes.row(k) << 1 / last - sine * even, cosine * odd;
      weights.row(k) << h / pi<T>() * cosine * even, h / pi<T>() * sine * odd;
    }
  }

  /// Re(weight · x · R) is the product of this row and the two parts of R.
  Eigen::RowVector2<T> real_part(Index k, const T& re, const T& im) const {
    return {weights(k, 0) * re - weights(k, 1) * im, -weights(k, 0) * im - weights(k, 1) * re};
  }

  /// Of exp(z_k t), for nodes from `first` to before `last`.
  Matrix<T> exponentials(const Vector<T>& times, Index first, Index last) const {
    Matrix<T> result(times.size(), 2 * (last - first));
    for (Index k = first; k < last; ++k) {
      for (Index i = 0; i < times.size(); ++i) {
        const T size = exp(std::max<T>(nodes(k, 0) * times[i], 2 * log(epsilon<T>())));
        const T phase = nodes(k, 1) * times[i];
        result.row(i).segment(2 * (k - first), 2) =
            real_part(k, size * cos(phase), size * sin(phase));
      }
    }
    return result;
  }

  /// Of (z_k t)^m / m!, with a row for each m.
  Matrix<T> powers(const T& t, int terms, Index first, Index last) const {
    Matrix<T> result(terms, 2 * (last - first));
    for (Index k = first; k < last; ++k) {
      T re = 1, im = 0;
      for (int m = 0; m < terms; ++m) {
        result.row(m).segment(2 * (k - first), 2) = real_part(k, re, im);
        const T x = nodes(k, 0) * t / T(m + 1), y = nodes(k, 1) * t / T(m + 1);
        im = std::exchange(re, T(re * x - im * y)) * y + im * x;
      }
    }
    return result;
  }
};

/// (t / unit)^m, with a row for each time.
template <Real T>
Matrix<T> monomials(const Vector<T>& times, const T& unit, int terms) {
  Matrix<T> result = Matrix<T>::Ones(times.size(), terms);
  for (int m = 1; m < terms; ++m) result.col(m) = result.col(m - 1).cwiseProduct(times / unit);
  return result;
}

}  // namespace

double shift_count(const Contour& contour, double log_ratio) {
  const double reach = 2 * (contour.exponent + 4) / sin(contour.angle);
  return (log(reach) + log_ratio) / node_spacing(contour) + 2;
}

/// A time feels only some three decades of the nodes one by one. Larger ones have died out, and
/// smaller ones act through a few moments, which gather them as the times go down.
template <Real T>
Matrix<T> evolve(const Elements<T>& elements, std::span<const Load<T>> loads, const T& sigma,
                 const Vector<T>& times, const Contour& contour) {
  T unit = times[times.size() - 1];
  const Hyperbola<T> rule(times[0], unit, contour);
  Shifts<T> shifts = rule.nodes;
  shifts.col(0).array() -= sigma;
  const Matrix<T> resolvents = elements.solve(shifts, loads).series;
  const int terms = taylor_terms(contour.exponent);
  Matrix<T> result = Matrix<T>::Zero(times.size(), resolvents.cols());
  Matrix<T> moments = Matrix<T>::Zero(terms, resolvents.cols());
  Index small = 0, alive = 0;
  for (Index end = times.size(), begin = end - 1; end > 0; end = begin--) {
    const T latest = times[end - 1];
    while (begin > 0 && end - begin < most_block_times &&
           widest_block_ratio * times[begin - 1] > latest) {
      --begin;
    }
    const Vector<T> block = times.segment(begin, end - begin);
    const Index gathered = small;
    while (rule.nodes.row(small).cwiseAbs().sum() * latest < T(taylor_radius)) ++small;
    while (alive < shifts.rows() && rule.nodes(alive, 0) * block[0] > -T(contour.exponent + 4)) {
      ++alive;
    }
    moments =
        monomials<T>(Vector<T>::Constant(1, latest), unit, terms).row(0).asDiagonal() * moments;
    unit = latest;
    auto rows = result.middleRows(begin, block.size());
    if (small > gathered) {
      dense::add_product<T>(moments, rule.powers(unit, terms, gathered, small), Use::plain,
                            resolvents.middleRows(2 * gathered, 2 * (small - gathered)),
                            Use::plain);
    }
    dense::add_product<T>(rows, monomials(block, unit, terms), Use::plain, moments, Use::plain);
    dense::add_product<T>(rows, rule.exponentials(block, small, alive), Use::plain,
                          resolvents.middleRows(2 * small, 2 * (alive - small)), Use::plain);
  }
  return result;
}

#define INSTANTIATE(T)                                                              \
  template Matrix<T> evolve(const Elements<T>&, std::span<const Load<T>>, const T&, \
                            const Vector<T>&, const Contour&);
HYPERCHEB_FOR_EACH_REAL(INSTANTIATE)

}  // namespace hypercheb::axis
