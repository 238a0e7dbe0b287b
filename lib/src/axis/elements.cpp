#include "axis/elements.hpp"

#include <utility>

#include "axis/projection.hpp"
#include "base/instantiate.hpp"
#include "blas/dense.hpp"
#include "hypercheb/core/error.hpp"
#include "hypercheb/polynomial/basis.hpp"
#include "machine/parallel.hpp"

namespace hypercheb::axis {
namespace {

using dense::Use;

constexpr int extra_points = 6;

template <Real T>
constexpr Index shifts_per_task = std::is_floating_point_v<T> ? 64 : 8;

/// The constant, the ramp and the bubbles, from the Legendre polynomials or their slopes.
template <Real T>
Matrix<T> trial_functions(const Matrix<T>& legendre, int degree) {
  Matrix<T> result = legendre.leftCols(degree + 1);
  result.col(1) = (legendre.col(0) + legendre.col(1)) / 2;
  for (int k = 2; k <= degree; ++k) {
    result.col(k) = (legendre.col(k - 2) - legendre.col(k)) / sqrt(T(4 * k - 2));
  }
  return result;
}

/// The same with the left hat in place of the constant.
template <Real T>
Matrix<T> test_functions(const Matrix<T>& legendre, int degree) {
  Matrix<T> result = trial_functions(legendre, degree);
  result.col(0) = (legendre.col(0) - legendre.col(1)) / 2;
  return result;
}

/// Of the entries above rounding. Those beside the hats count as if the hats were at place 1.
template <Real T>
int bandwidth(const Matrix<T>& block, const Vector<T>& sizes) {
  Index band = 2;
  for (Index j = 0; j < block.cols(); ++j) {
    for (Index i = 0; i < block.rows(); ++i) {
      if (abs(block(i, j)) <= 32 * epsilon<T>() * sizes[i] * sizes[j]) continue;
      band = std::max(band, std::abs(std::max<Index>(i, 1) - std::max<Index>(j, 1)));
    }
  }
  return static_cast<int>(band);
}

/// ∫ f from the lower end to each point, in rows like those of `weighted` = f · Gauss weight, and
/// in a last row to the end of each element.
template <Real T>
Matrix<T> running_integrals(const Matrix<T>& weighted, const Vector<T>& nodes) {
  const auto count = static_cast<int>(nodes.size());
  const Matrix<T> legendre = vandermonde(Basis::legendre, nodes, count);
  // (2k + 1) ∫ P_k = P_(k+1) − P_(k−1), with −1 for P_(−1).
  Matrix<T> integrals = legendre.rightCols(count);
  integrals.col(0) += legendre.col(0);
  integrals.rightCols(count - 1) -= legendre.leftCols(count - 1);
  Matrix<T> result(count + 1, weighted.cols());
  result.topRows(count) = dense::product<T>(
      integrals / T(2), dense::product<T>(legendre.leftCols(count), weighted, Use::transposed));
  result.row(count) = weighted.colwise().sum();
  for (Index e = 1; e < result.cols(); ++e) result.col(e).array() += result(count, e - 1);
  return result;
}

}  // namespace

template <Real T>
Elements<T>::Elements(const Operator<T>& l, Space<T> space, Drift drift)
    : l_(l), space_(std::move(space)), rule_(gauss_legendre<T>(space_.degree + extra_points)) {
  const Index count = rule_.nodes.size();
  legendre_ = vandermonde(Basis::legendre, rule_.nodes, static_cast<int>(count) - 1);
  tests_ = test_functions(legendre_, space_.degree);
  points_.resize(count, space_.elements());
  lengths_.resizeLike(points_);
  for (Index e = 0; e < space_.elements(); ++e) {
    points_.col(e) =
        points_within(rule_.nodes, space_.nodes[e], space_.nodes[e + 1], space_.length());
    lengths_.col(e) = space_.width(e) / 2 * rule_.weights;
  }
  const auto sampled = [&](const Profile<T>* f) -> Matrix<T> {
    return f->sample(points_.reshaped()).reshaped(count, space_.elements());
  };
  const Matrix<T> a = sampled(l.diffusion), w = sampled(l.weight);
  Matrix<T> drifts = sampled(l.drift).cwiseProduct(lengths_);
  const T crossing = lengths_.cwiseProduct(w.cwiseQuotient(a).cwiseSqrt()).sum();
  diffusion_rate_ = pi<T>() / crossing * pi<T>() / crossing;
  end_diffusions_ = {l.diffusion->at_end(0), l.diffusion->at_end(1)};
  if (drift == Drift::in_measure && l.has_drift()) {
    const Matrix<T> exponents = running_integrals<T>(drifts.cwiseQuotient(a), rule_.nodes);
    const T middle = (exponents.maxCoeff() + exponents.minCoeff()) / 2;
    if (exponents.maxCoeff() - middle > T(0.75) * log(std::numeric_limits<T>::max())) {
      throw LimitError("the drift is too strong for its modes to fit this precision; raise that");
    }
    lengths_.array() *= (middle - exponents.topRows(count).array()).exp();
    end_diffusions_[0] *= exp(middle);
    end_diffusions_[1] *= exp(middle - exponents(exponents.size() - 1));
    drifts.setZero();
  }
  masses_ = w.cwiseProduct(lengths_);
  diffusions_ = a.cwiseProduct(lengths_);
  reactions_ = sampled(l.reaction).cwiseProduct(masses_);
  assemble(drifts);
}

template <Real T>
void Elements<T>::assemble(const Matrix<T>& drifts) {
  const int degree = space_.degree;
  const Matrix<T> slopes = derivative_vandermonde(Basis::legendre, rule_.nodes, degree);
  const Matrix<T> trials = trial_functions(legendre_, degree);
  const Matrix<T> trial_slopes = trial_functions(slopes, degree);
  const Matrix<T> test_slopes = test_functions(slopes, degree);
  const auto form = [](const Matrix<T>& v, const Vector<T>& weights, const Matrix<T>& u) {
    if (weights.isZero(0)) return Matrix<T>::Zero(v.cols(), u.cols()).eval();
    return dense::product<T>(v, weights.asDiagonal() * u, Use::transposed);
  };
  forms_ = {.degree = degree, .is_periodic = l_.is_periodic};
  forms_.mass.resize(degree + 1, space_.size());
  forms_.stiffness.resize(degree + 1, space_.size());
  for (Index e = 0; e < space_.elements(); ++e) {
    const T stretch = 2 / space_.width(e);
    const Matrix<T> mass = form(tests_, masses_.col(e), trials);
    const Matrix<T> stiffness =
        form(test_slopes, diffusions_.col(e) * stretch * stretch, trial_slopes) +
        form(tests_, drifts.col(e) * stretch, trial_slopes);
    const Matrix<T> reaction = form(tests_, reactions_.col(e), trials);
    forms_.mass.middleCols(e * (degree + 1), degree + 1) = mass;
    forms_.stiffness.middleCols(e * (degree + 1), degree + 1) = stiffness + reaction;
    const Vector<T> sizes = mass.diagonal().cwiseSqrt();
    const T rate = reactions_.col(e).cwiseAbs().sum() / masses_.col(e).sum();
    const T stiffest = stiffness.cwiseAbs().maxCoeff();
    forms_.bandwidths.push_back(
        std::max({bandwidth(mass, sizes), bandwidth<T>(reaction, sqrt(rate) * sizes),
                  bandwidth<T>(stiffness, Vector<T>::Constant(degree + 1, sqrt(stiffest)))}));
    greatest_rate_ = std::max<T>(greatest_rate_,
                                 rate + T(std::pow(degree, 4)) * stiffest / masses_.col(e).sum());
  }
  for (const int side : {0, 1}) {
    const auto& [alpha, beta] = l_.ends[side];
    forms_.conductances[side] =
        beta == 0 ? std::numeric_limits<T>::infinity() : end_diffusions_[side] * (alpha / beta);
  }
  if (!isfinite(greatest_rate_ / epsilon<T>()) || !(diffusion_rate_ * epsilon<T>() > 0)) {
    throw InputError(
        "the box or a coefficient is too large or too small for this precision; rescale");
  }
}

template <Real T>
Matrix<T> Elements<T>::at_points(const Vector<T>& series) const {
  return dense::product<T>(legendre_.leftCols(space_.degree + 1),
                           series.reshaped(space_.degree + 1, space_.elements()));
}

template <Real T>
Matrix<T> Elements<T>::at_points(const Profile<T>& f) const {
  Matrix<T> values = f.sample(points_.reshaped()).reshaped(points_.rows(), points_.cols());
  for (Index e = 0; e < space_.elements() && f.series.size() == 0; ++e) {
    const T &a = space_.nodes[e], &b = space_.nodes[e + 1];
    if (*std::ranges::upper_bound(f.panels, a) >= b) continue;
    values.col(e) = legendre_ * project(f, a, b, static_cast<int>(legendre_.cols()) - 1);
  }
  return values;
}

template <Real T>
Load<T> Elements<T>::load(const Matrix<T>& values) const {
  return {dense::product<T>(tests_, values.cwiseProduct(masses_), Use::transposed)};
}

template <Real T>
Load<T> Elements<T>::unweighted_load(const Matrix<T>& values) const {
  return {dense::product<T>(tests_, values.cwiseProduct(lengths_), Use::transposed)};
}

template <Real T>
Load<T> Elements<T>::end_load(int side) const {
  const auto& [alpha, beta] = l_.ends[side];
  Load<T> result{Matrix<T>::Zero(space_.degree + 1, space_.elements())};
  result.ends[side] = beta == 0 ? 1 / alpha : end_diffusions_[side] / beta;
  return result;
}

template <Real T>
Resolvents<T> Elements<T>::solve(const Shifts<T>& shifts, std::span<const Load<T>> loads) const {
  Resolvents<T> result{Matrix<T>(2 * shifts.rows(), space_.size() * std::ssize(loads)),
                       Vector<int>(shifts.rows())};
  parallel_runs(shifts.rows(), shifts_per_task<T>, true, [&](Index first, Index count) {
    sweep(forms_, shifts, loads, first, count, result);
  });
  return result;
}

template <Real T>
Matrix<T> Elements<T>::solve(const T& shift, std::span<const Load<T>> loads) const {
  const Resolvents<T> found = solve(Shifts<T>{{shift, T(0)}}, loads);
  return found.series.row(0).reshaped(space_.size(), std::ssize(loads)).transpose();
}

template <Real T>
T Elements<T>::rayleigh_quotient(const Vector<T>& series) const {
  const int degree = space_.degree;
  const Matrix<T> squares = at_points(series).cwiseAbs2();
  Matrix<T> slopes = dense::product<T>(derivative_vandermonde(Basis::legendre, rule_.nodes, degree),
                                       series.reshaped(degree + 1, space_.elements()));
  for (Index e = 0; e < space_.elements(); ++e) slopes.col(e) *= 2 / space_.width(e);
  T energy = diffusions_.cwiseProduct(slopes).cwiseProduct(slopes).sum() +
             reactions_.cwiseProduct(squares).sum();
  const Matrix<T> ends =
      space_.evaluate(series.transpose(), Vector<T>{{space_.nodes.front(), space_.nodes.back()}});
  for (const int side : {0, 1}) {
    if (l_.is_periodic || l_.ends[side].beta == 0) continue;
    energy += forms_.conductances[side] * ends(side) * ends(side);
  }
  return energy / masses_.cwiseProduct(squares).sum();
}

#define INSTANTIATE(T) template class Elements<T>;
HYPERCHEB_FOR_EACH_REAL(INSTANTIATE)

}  // namespace hypercheb::axis
