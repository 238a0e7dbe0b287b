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
};

template <Real T>
HybridSystem<T> assemble(const Problem<T>& problem, const HybridRules<T>& rules,
                         IntegralRoute route = IntegralRoute::exact);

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

}  // namespace hypercheb
