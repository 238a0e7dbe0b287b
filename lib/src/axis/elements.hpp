// Galerkin's method for the operator of one axis,
//
//   L u = [−(a u′)′ + b u′] / w + c u,
//
// on continuous elements: M is the form ∫ w u v, and K the form ∫ a u′v′ + b u′v + c w u v.
#pragma once

#include <array>

#include "axis/profile.hpp"
#include "axis/sweep.hpp"

namespace hypercheb::axis {

/// The condition alpha·u + beta·∂u = g at one end, where ∂ is the outward derivative.
template <Real T>
struct End {
  T alpha;
  T beta;

  bool operator==(const End&) const = default;
};

/// At the lower end, then at the upper.
template <Real T>
using Ends = std::array<End<T>, 2>;

/// Its profiles must outlive it.
template <Real T>
struct Operator {
  const Profile<T>* diffusion;  ///< a
  const Profile<T>* drift;      ///< b
  const Profile<T>* reaction;   ///< c
  const Profile<T>* weight;     ///< w
  Ends<T> ends;
  bool is_periodic;

  bool operator==(const Operator&) const = default;

  std::array<const Profile<T>*, 4> profiles() const { return {diffusion, drift, reaction, weight}; }
  bool has_drift() const { return drift->magnitude > 0; }

  /// Whether L1 = 0, with the conditions at the ends.
  bool keeps_constants() const {
    return reaction->magnitude == 0 && (is_periodic || (ends[0].alpha == 0 && ends[1].alpha == 0));
  }
};

/// A drift is either kept, or moved into the measure: with ρ = exp(−∫ b/a), the same L has the
/// coefficients ρa and ρw, and none. That form is symmetric, but suits only eigenproblems, since it
/// magnifies the rounding of data by √(max ρ / min ρ).
enum class Drift { kept, in_measure };

template <Real T>
class Elements {
 public:
  Elements(const Operator<T>& l, Space<T> space, Drift drift = Drift::kept);

  const Operator<T>& equation() const { return l_; }
  const Space<T>& space() const { return space_; }

  /// The Gauss points, a column for each element, and their weights for ∫ w dx.
  const Matrix<T>& points() const { return points_; }
  const Matrix<T>& masses() const { return masses_; }

  /// A function's values at those points, from its coefficients, and from a profile. A profile is
  /// projected first, so that a feature between the points counts in full.
  Matrix<T> at_points(const Vector<T>& series) const;
  Matrix<T> at_points(const Profile<T>& f) const;

  /// M f, from the values of f at the points.
  Load<T> load(const Matrix<T>& values) const;

  /// M (f / w).
  Load<T> unweighted_load(const Matrix<T>& values) const;

  /// That of g = 1 at one end.
  Load<T> end_load(int side) const;

  Resolvents<T> solve(const Shifts<T>& shifts, std::span<const Load<T>> loads) const;

  /// For one real shift: a row of coefficients for each load.
  Matrix<T> solve(const T& shift, std::span<const Load<T>> loads) const;

  /// K(u, u) / M(u, u), as a sum in which nothing cancels unless c is negative.
  T rayleigh_quotient(const Vector<T>& series) const;

  /// About the greatest eigenvalue.
  T greatest_rate() const { return greatest_rate_; }

  /// (π / ∫ √(w/a) dx)², the order of the gaps among the lowest eigenvalues.
  T diffusion_rate() const { return diffusion_rate_; }

 private:
  void assemble(const Matrix<T>& drifts);

  Operator<T> l_;
  Space<T> space_;
  GaussRule<T> rule_;
  Matrix<T> legendre_;  ///< P_k at the rule's nodes, up to the degree that they determine.
  Matrix<T> tests_;     ///< The hats and the bubbles there.
  Matrix<T> points_;

  /// The Gauss weights times 1, w, a and c·w, and then times ρ.
  Matrix<T> lengths_, masses_, diffusions_, reactions_;
  std::array<T, 2> end_diffusions_;
  T greatest_rate_ = 0, diffusion_rate_ = 0;
  Forms<T> forms_;
};

}  // namespace hypercheb::axis
