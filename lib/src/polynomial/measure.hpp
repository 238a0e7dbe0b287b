// A probability measure on one axis, with its orthonormal polynomials and its nodes.
#pragma once

#include <type_traits>
#include <vector>

#include "polynomial/jacobi_matrix.hpp"
#include "polynomial/recurrence.hpp"
#include "polynomial/tails.hpp"

namespace hypercheb {

/// Beyond this degree the polynomials of an unbounded axis overflow at its nodes.
template <Real T>
inline constexpr int highest_weighted_degree = std::same_as<T, float> ? 24 : 128;

/// Those nodes are within this depth.
template <Real T>
inline constexpr int greatest_depth = 4 * highest_weighted_degree<T> + 40;

/// A side is 0 for the lower and 1 for the upper. The depth of a point is ln(ρ(mode)/ρ), where the
/// density ρ has lost any factor that is infinite at an end.
template <Real T>
class Measure {
 public:
  static Measure normal(const T& mean, const T& deviation);
  static Measure gamma(const T& shape, const T& scale);
  static Measure beta(const T& alpha, const T& beta, const T& lower, const T& upper);
  static Measure triangular(const T& lower, const T& mode, const T& upper);
  static Measure uniform(const T& lower, const T& upper) { return beta(1, 1, lower, upper); }

  /// The same density on a part of the axis.
  Measure within(const T& lower, const T& upper) const;

  /// It may be infinite.
  T end(int side) const { return static_cast<T>(side == 0 ? lower_ : upper_); }
  bool is_uniform() const { return family_ == Family::beta && alpha_ == 1 && beta_ == 1; }

  /// The share of the whole family's probability that within() has kept.
  double kept() const { return kept_; }

  /// The probability beyond x, and its inverse.
  double tail(const T& x, int side) const;
  T from_tail(double probability, int side) const;
  T quantile(double p) const { return p < 0.5 ? from_tail(p, 0) : from_tail(1 - p, 1); }
  double probability(const T& from, const T& to) const;

  T depth(const T& x) const { return static_cast<T>(depth_at(x)); }

  /// Where the depth has that value, or else the end.
  T reach(int side, double depth) const;

  /// The mean is a[0], and the standard deviation b[0].
  JacobiMatrix<T> jacobi_matrix(int count) const;
  Recurrence<T> polynomials(int degree) const;
  GaussRule<T> gauss_rule(int count) const;

  /// Integrates polynomials of this degree times the density over a finite [from, to], to rounding.
  /// The nodes are in [−1, 1]. The weights lack a factor that is the same for every interval.
  GaussRule<T> rule_on(const T& from, const T& to, int degree) const;

  /// After the mean, each node maximises √ρ times its distances from the earlier ones (Narayan and
  /// Jakeman 2014), among fixed candidates.
  Vector<T> leja_nodes(int count) const;

  bool operator==(const Measure& other) const = default;

 private:
  /// A density leaves the range of float long before it stops mattering.
  using Wide = std::conditional_t<std::same_as<T, float>, double, T>;

  struct Panel;
  struct Atoms;

  Measure(Family family, Wide left, Wide right, Wide alpha, Wide beta);

  StandardLaw standard() const;
  double standardised(const Wide& x) const;
  bool is_whole() const { return lower_ == left_ && upper_ == right_; }
  Wide mode() const;
  Wide log_density(const Wide& from_left, const Wide& from_right, bool is_capped) const;
  Wide depth_at(const Wide& x) const;
  bool is_tame(const Panel& panel) const;
  void add_atoms(const Panel& panel, Atoms& atoms) const;
  Atoms atoms_on(const Wide& from, const Wide& to, int degree) const;
  JacobiMatrix<Wide> stieltjes(int count) const;
  JacobiMatrix<Wide> standard_matrix(int count) const;

  Family family_;
  Wide alpha_, beta_;
  Wide left_, right_;   ///< The ends of the family.
  Wide lower_, upper_;  ///< Those of the part that is kept.
  Wide origin_, unit_;  ///< x = origin + unit · z.
  double kept_ = 1;
};

/// One for each axis. Where none are given, the measure is the uniform one on the box.
template <Real T>
using Measures = std::vector<Measure<T>>;

/// The points (count × dim) with these probabilities below each coordinate.
template <Real T>
Matrix<T> quantiles(const Measures<T>& measures, const Matrix<double>& probabilities);

/// The sum of the depths of each point's coordinates.
template <Real T>
Vector<T> depths(const Measures<T>& measures, const Matrix<T>& points);

}  // namespace hypercheb
