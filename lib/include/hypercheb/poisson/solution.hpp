#pragma once

#include <string>
#include <utility>
#include <vector>

#include "hypercheb/core/binding.hpp"
#include "hypercheb/field/field.hpp"

namespace hypercheb {

namespace separated {
template <Real T>
class HeatIntegral;
}

/// A Field that is an Expansion, or has too many coefficients to list and is held in separated
/// form.
template <Real T>
class Solution : public Field<T> {
 public:
  explicit Solution(Expansion<T> expansion) : Field<T>(std::move(expansion)) {}
  explicit Solution(separated::HeatIntegral<T> integral);
  explicit Solution(Field<T> field) : Field<T>(std::move(field)) {}

  /// The coefficients, or null. In one and two dimensions there always are some: for a piecewise
  /// solution they are made on demand, and match it only in the covered part, away from
  /// breakpoints.
  const Expansion<T>* expansion() const;

  /// Null if there is an expansion().
  const separated::HeatIntegral<T>* separated_form() const;
};

template <Real T>
struct PoissonResult {
  Solution<T> u;        ///< Its accuracy() has the figures below too.
  T error_estimate;     ///< Absolute; u.accuracy() says where it holds.
  T magnitude;          ///< The largest |u| seen.
  bool converged;       ///< error_estimate ≤ tolerance · magnitude
  T boundary_residual;  ///< The largest misfit of a boundary condition seen, in units of u.
  Index samples;        ///< Of data that had to be interpolated.
  std::vector<std::string> warnings;

  /// Absolute, for u.mean().
  T mean_error_estimate = error_estimate;

  /// u, with the figures as they stand here.
  Field<T> field() const;
};

template <Real T>
struct detail::Binding<PoissonResult<T>> {
  using Of = PoissonResult<T>;
  static constexpr std::tuple members{&Of::u,         &Of::error_estimate,    &Of::magnitude,
                                      &Of::converged, &Of::boundary_residual, &Of::samples,
                                      &Of::warnings};
};

}  // namespace hypercheb
