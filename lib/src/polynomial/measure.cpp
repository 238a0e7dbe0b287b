// Densities and probabilities. measure_rules.cpp has the polynomials.
#include "polynomial/measure.hpp"

#include <algorithm>
#include <limits>

#include "base/instantiate.hpp"
#include "machine/parallel.hpp"

namespace hypercheb {

template <Real T>
Measure<T>::Measure(Family family, Wide left, Wide right, Wide alpha, Wide beta)
    : family_(family),
      alpha_(std::move(alpha)),
      beta_(std::move(beta)),
      left_(std::move(left)),
      right_(std::move(right)),
      lower_(left_),
      upper_(right_),
      origin_(left_ / 2 + right_ / 2),
      unit_(right_ / 2 - left_ / 2) {}

template <Real T>
Measure<T> Measure<T>::normal(const T& mean, const T& deviation) {
  const Wide infinity = std::numeric_limits<Wide>::infinity();
  Measure measure(Family::normal, -infinity, infinity, 1, 1);
  measure.origin_ = mean;
  measure.unit_ = deviation;
  return measure;
}

template <Real T>
Measure<T> Measure<T>::gamma(const T& shape, const T& scale) {
  Measure measure(Family::gamma, 0, std::numeric_limits<Wide>::infinity(), shape, 1);
  measure.origin_ = 0;
  measure.unit_ = scale;
  return measure;
}

template <Real T>
Measure<T> Measure<T>::beta(const T& alpha, const T& beta, const T& lower, const T& upper) {
  return {Family::beta, lower, upper, alpha, beta};
}

template <Real T>
Measure<T> Measure<T>::triangular(const T& lower, const T& mode, const T& upper) {
  const Wide below = Wide(mode) - lower, above = Wide(upper) - mode;
  return {Family::triangular, lower, upper, below / (below + above), above / (below + above)};
}

template <Real T>
Measure<T> Measure<T>::within(const T& lower, const T& upper) const {
  Measure part = *this;
  part.lower_ = std::max<Wide>(lower_, lower);
  part.upper_ = std::min<Wide>(upper_, upper);
  part.kept_ = kept_ * probability(part.end(0), part.end(1));
  return part;
}

template <Real T>
StandardLaw Measure<T>::standard() const {
  return {family_, static_cast<double>(alpha_), static_cast<double>(beta_)};
}

template <Real T>
double Measure<T>::standardised(const Wide& x) const {
  return static_cast<double>((std::clamp(x, lower_, upper_) - origin_) / unit_);
}

/// The difference is taken between the smaller tails.
template <Real T>
double Measure<T>::probability(const T& from, const T& to) const {
  const StandardLaw law = standard();
  const double a = standardised(from), b = standardised(to), below = law.tail(a, 0);
  return (below < 0.5 ? law.tail(b, 0) - below : law.tail(a, 1) - law.tail(b, 1)) / kept_;
}

template <Real T>
double Measure<T>::tail(const T& x, int side) const {
  return side == 0 ? probability(end(0), x) : probability(x, end(1));
}

template <Real T>
T Measure<T>::from_tail(double probability, int side) const {
  const StandardLaw law = standard();
  const auto lost = [&](int own) {
    return is_whole() ? 0 : law.tail(standardised(own == 0 ? lower_ : upper_), own);
  };
  const double near = lost(side) + probability * kept_;
  const double far = lost(1 - side) + (1 - probability) * kept_;
  const double least = std::max(std::min(near, far), std::numeric_limits<double>::min());
  const double z = is_uniform() ? (side == 0 ? 2 * near - 1 : 1 - 2 * near)
                                : law.from_tail(least, near <= far ? side : 1 - side);
  return static_cast<T>(std::clamp<Wide>(origin_ + unit_ * z, lower_, upper_));
}

template <Real T>
auto Measure<T>::mode() const -> Wide {
  const Wide rise = std::max<Wide>(alpha_ - 1, 0), fall = std::max<Wide>(beta_ - 1, 0);
  Wide z = 0;
  if (family_ == Family::gamma) z = rise;
  if (family_ == Family::beta && rise + fall > 0) z = (rise - fall) / (rise + fall);
  if (family_ == Family::triangular) z = alpha_ - beta_;
  return std::clamp<Wide>(origin_ + unit_ * z, lower_, upper_);
}

/// Up to a constant. The distances are from the family's ends, or for a normal law from its mean.
template <Real T>
auto Measure<T>::log_density(const Wide& from_left, const Wide& from_right, bool is_capped) const
    -> Wide {
  const Wide z = from_left / unit_, rest = from_right / unit_;
  const auto power = [&](const Wide& shape, const Wide& base) -> Wide {
    return shape == 1 || (is_capped && shape < 1) ? Wide(0) : (shape - 1) * log(base);
  };
  switch (family_) {
    case Family::normal: return -z * z / 2;
    case Family::gamma: return power(alpha_, z / alpha_) - (z - alpha_);
    case Family::beta:
      return power(alpha_, z * (alpha_ + beta_) / (2 * alpha_)) +
             power(beta_, rest * (alpha_ + beta_) / (2 * beta_));
    default: return log(beta_ == 0 || z < 2 * alpha_ ? Wide(z / alpha_) : Wide(rest / beta_));
  }
}

template <Real T>
auto Measure<T>::depth_at(const Wide& x) const -> Wide {
  const Wide& start = family_ == Family::normal ? origin_ : left_;
  const Wide top = mode(), inside = std::clamp(x, left_, right_);
  return log_density(top - start, right_ - top, true) -
         log_density(inside - start, right_ - inside, true);
}

template <Real T>
T Measure<T>::reach(int side, double depth) const {
  Wide inner = mode(), outer = side == 0 ? lower_ : upper_;
  if (isfinite(outer) && depth_at(outer) <= depth) return end(side);
  for (Wide step = side == 0 ? Wide(-unit_) : unit_; !isfinite(outer); step *= 2) {
    if (!(depth_at(inner + step) <= depth)) outer = inner + step;
  }
  for (int pass = 0; pass < 40; ++pass) {
    const Wide middle = inner / 2 + outer / 2;
    (depth_at(middle) <= depth ? inner : outer) = middle;
  }
  return static_cast<T>(outer);
}

template <Real T>
Matrix<T> quantiles(const Measures<T>& measures, const Matrix<double>& probabilities) {
  Matrix<T> points(probabilities.rows(), probabilities.cols());
  parallel_runs(points.rows(), 256, points.size() > 10'000, [&](Index first, Index count) {
    for (Index q = 0; q < points.cols(); ++q) {
      for (Index i = first; i < first + count; ++i) {
        // A quasi-random number may be 0, which is no typical draw.
        points(i, q) = measures[q].quantile(std::clamp(probabilities(i, q), 1e-12, 1 - 1e-12));
      }
    }
  });
  return points;
}

template <Real T>
Vector<T> depths(const Measures<T>& measures, const Matrix<T>& points) {
  Vector<T> sums = Vector<T>::Zero(points.rows());
  for (Index q = 0; q < points.cols(); ++q) {
    sums += points.col(q).unaryExpr([&](const T& x) { return measures[q].depth(x); });
  }
  return sums;
}

#define INSTANTIATE(T)                                                     \
  template class Measure<T>;                                               \
  template Matrix<T> quantiles(const Measures<T>&, const Matrix<double>&); \
  template Vector<T> depths(const Measures<T>&, const Matrix<T>&);
HYPERCHEB_FOR_EACH_REAL(INSTANTIATE)

}  // namespace hypercheb
