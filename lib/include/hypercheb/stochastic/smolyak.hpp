// Smolyak cubature and interpolation on Gauss nodes:
//   S_L = Σ_(L−M < |l| ≤ L) (−1)^(L−|l|) binom(M − 1, L − |l|) U_(l_1) ⊗ … ⊗ U_(l_M).
#pragma once

#include <memory>
#include <string_view>
#include <vector>

#include "hypercheb/approximation/expansion.hpp"
#include "hypercheb/core/function.hpp"

namespace hypercheb::stochastic {

/// The law of each variable, which sets the rule U_l.
enum class Law {
  uniform,  ///< On [−1, 1]: 1 + ⌈γl⌉ Gauss-Legendre nodes.
  normal,   ///< Standard: 1 + ⌈(γl)²⌉ Gauss-Hermite nodes.
};

std::string_view name(Law law);
Law parse_law(std::string_view text);

struct SmolyakDefinition {
  Law law = Law::uniform;
  int dim = 1;        ///< M
  int level = 0;      ///< L
  double growth = 1;  ///< γ
};

/// Exact up to 2^53.
struct SmolyakCounts {
  double distinct = 0;
  double with_repeats = 0;  ///< Summed over the tensor grids of the formula.
  double full_tensor = 0;   ///< Of U_L ⊗ … ⊗ U_L.
};

/// Counts without building. A definition that has no meaning is an InputError.
SmolyakCounts count_points(const SmolyakDefinition& definition);

class SmolyakLadder;

/// S_L with equal points merged. For γ ≥ 1 its cubature is exact to total degree 2L + 1, and its
/// interpolant to total degree L.
class SmolyakRule {
 public:
  /// Throws a LimitError, before it allocates, if the rule is over the memory budget.
  explicit SmolyakRule(const SmolyakDefinition& definition);

  int dim() const;
  Index size() const { return weights_.size(); }

  /// They sum to 1, and have both signs.
  const Vector<double>& weights() const { return weights_; }

  /// All points (size × dim), or `count` of them from `first` on.
  Matrix<double> points() const;
  Matrix<double> points(Index first, Index count) const;

  /// The values of f at the points, of which only a few are held at a time.
  Vector<double> sample(const Function<double>& f) const;

  /// The cubature of E[f].
  double mean(const Function<double>& f) const;

  /// At the points `at` (count × dim), the interpolant of the values at this rule's points. Gauss
  /// rules are not nested, so it need not pass through those values.
  Vector<double> interpolate(const Vector<double>& values, const Matrix<double>& at) const;

  /// That interpolant in Legendre polynomials, with [−1, 1]^dim mapped to `box`. It has statistics,
  /// and can be assessed and saved. The normal law is an InputError.
  Expansion<double> expansion(const Vector<double>& values, const Box<double>& box) const;

 private:
  void require_values(const Vector<double>& values, Index columns) const;

  std::shared_ptr<const SmolyakLadder> ladder_;
  std::vector<Index> places_;  ///< Of each point in the ladder.
  Vector<double> weights_;
};

}  // namespace hypercheb::stochastic
