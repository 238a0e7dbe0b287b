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

/// A Field that is a polynomial: an Expansion, or one with too many coefficients to list, held in
/// separated form.
template <Real T>
class Solution : public Field<T> {
 public:
  explicit Solution(Expansion<T> expansion) : Field<T>(std::move(expansion)) {}
  explicit Solution(separated::HeatIntegral<T> integral);
  explicit Solution(Field<T> field) : Field<T>(std::move(field)) {}

  /// Null if there is an expansion().
  const separated::HeatIntegral<T>* separated_form() const;
};

template <Real T>
struct PoissonResult {
  Solution<T> u;        ///< Its accuracy() has the figures below too.
  T error_estimate;     ///< Absolute; for the covered part of the box, and the check points.
  T magnitude;          ///< The largest |u| seen.
  bool converged;       ///< error_estimate ≤ tolerance · magnitude
  T boundary_residual;  ///< The largest misfit of a boundary condition seen, in units of u.
  Index samples;        ///< Of data that had to be interpolated.
  std::vector<std::string> warnings;

  /// Absolute, for u.mean(). It is above error_estimate only if the outer part of the box is far
  /// less accurate, and then there is a warning.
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
