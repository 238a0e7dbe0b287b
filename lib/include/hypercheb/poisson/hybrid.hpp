// The hybrid Galerkin method of De Luigi, Dumont and Maire (2010): Nitsche's form without its
// penalty, on products of Chebyshev polynomials that ignore the boundary conditions.
#pragma once

#include <string>
#include <vector>

#include "hypercheb/approximation/rule.hpp"
#include "hypercheb/field/field.hpp"
#include "hypercheb/poisson/problem.hpp"
#include "hypercheb/polynomial/integrals.hpp"

namespace hypercheb {

/// The rules that fit the source and the data of the faces.
template <Real T>
struct HybridRules {
  Rule<T> interior;
  std::vector<Rule<T>> faces;  ///< For each axis. Faces with equal index sets share one rule.
};

template <Real T>
HybridRules<T> hybrid_rules(const IndexSet& indices, const RuleOptions& options = {});

/// The rows and columns of A that belong to one parity class.
template <Real T>
struct Block {
  std::vector<Member> members;
  Matrix<T> matrix;
};

/// A c = β, with both sides divided by the volume of the box. A is symmetric and indefinite.
template <Real T>
struct HybridSystem {
  IndexSet indices;
  Box<T> box;
  std::vector<Block<T>> blocks;
  Vector<T> load;             ///< β
  bool zero_mean = false;     ///< Pure Neumann: the constant is in no block, and the mean fixes it.
  double gram_kappa = 1;      ///< κ(B) of the worst rule behind β.
  double integral_error = 0;  ///< The relative error of monomial integrals; 0 for exact ones.
  Basis basis = Basis::chebyshev;
};

template <Real T>
struct detail::Binding<HybridSystem<T>> {
  using Of = HybridSystem<T>;
  static constexpr std::tuple members{&Of::indices,       &Of::box,       &Of::blocks,
                                      &Of::load,          &Of::zero_mean, &Of::gram_kappa,
                                      &Of::integral_error};
};

/// Both bases span the same polynomials, so the choice changes only κ(A) and the rounding.
template <Real T>
HybridSystem<T> assemble(const Problem<T>& problem, const HybridRules<T>& rules,
                         IntegralRoute route = IntegralRoute::exact,
                         Basis basis = Basis::chebyshev);

/// What rounding may have done to a solution. It says nothing of the truncation error.
template <Real T>
struct Conditioning {
  T kappa;            ///< κ(A) = max |eigenvalue| / min |eigenvalue|; inf if A is singular, and
                      ///< NaN if it overflowed. The coefficients are then NaN.
  double gram_kappa;  ///< κ(B)
  T residual;         ///< ‖β − A c‖∞ / ‖β‖∞
  double integral_error;  ///< As in the system.

  /// log₁₀ of κ(A)·κ(B), plus the digits that the integrals lost. Seldom are all of them lost.
  double digits_at_risk() const;
  double digits_left() const;

  /// Near 1/ε the smallest eigenvalue is rounding noise, and κ(A) is known only to be huge.
  bool kappa_is_measurable() const;

  std::vector<std::string> warnings() const;
};

template <Real T>
struct HybridSolution {
  Expansion<T> u;
  Conditioning<T> conditioning;

  /// u with the conditioning and its warnings, but no estimate: assess() and poisson() give one.
  /// A system that was not solved is an InputError.
  Field<T> field() const {
    require_solved(*this);
    return Field<T>(u, {.warnings = conditioning.warnings()}).with_details(conditioning);
  }
};

/// LU block by block. Quad factors in double and refines, or in quad where that stalls.
template <Real T>
HybridSolution<T> solve(const HybridSystem<T>& system);

/// Throws an InputError, with the remedy, if the system was singular or overflowed.
template <Real T>
void require_solved(const HybridSolution<T>& solution);

/// How far the solution moves when one part of the method is done in a narrow precision, and all
/// else in a wide one. A part whose system cannot be solved has NaN.
struct RoundingByPart {
  double rule;       ///< The points, the samples of the data, and their fits.
  double integrals;  ///< The one-dimensional integrals.
  double assembly;   ///< A and β, from fits and integrals that are rounded once.
  double solve;      ///< The solution of a system that is rounded once.
  double all;        ///< Every part.
};

/// The largest distance at `points` (count × dim) from the wide solution with exact integrals.
/// `route` is that of the narrow integrals. Both rules must have one set and one RuleOptions.
template <Real Narrow, Real Wide>
requires(sizeof(Narrow) < sizeof(Wide)) RoundingByPart
    rounding_by_part(const Problem<Wide>& problem, const HybridRules<Narrow>& narrow,
                     const HybridRules<Wide>& wide,
                     const std::type_identity_t<Matrix<Wide>>& points,
                     IntegralRoute route = IntegralRoute::exact, Basis basis = Basis::chebyshev);

}  // namespace hypercheb
