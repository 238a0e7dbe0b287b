#pragma once

#include <memory>
#include <string>
#include <vector>

#include "hypercheb/approximation/expansion.hpp"
#include "hypercheb/core/binding.hpp"

namespace hypercheb {

namespace separated {
template <Real T>
class HeatIntegral;
}

/// A polynomial on a box: an Expansion, or one with too many coefficients to list, held in
/// separated form. Asking at a point outside the box is an InputError.
template <Real T>
class Solution {
 public:
  explicit Solution(Expansion<T> expansion);
  explicit Solution(separated::HeatIntegral<T> integral);

  const Box<T>& box() const;
  int dim() const { return box().dim(); }

  /// The highest in any one variable.
  int degree() const;

  /// At one point. For many points, values() is faster.
  T operator()(const Vector<T>& point) const { return values(point.transpose())[0]; }
  Vector<T> gradient(const Vector<T>& point) const {
    return gradients(point.transpose()).transpose();
  }

  /// At points (count × dim); the results are count and count × dim.
  Vector<T> values(const Matrix<T>& points) const;
  Matrix<T> gradients(const Matrix<T>& points) const;

  T mean() const;
  T integral() const { return box().times_volume(mean()); }

  /// One of the two is null.
  const Expansion<T>* expansion() const { return expansion_.get(); }
  const separated::HeatIntegral<T>* separated_form() const { return separated_.get(); }

 private:
  std::shared_ptr<const Expansion<T>> expansion_;
  std::shared_ptr<const separated::HeatIntegral<T>> separated_;
};

/// The part of each half-width, from the centre, that an error estimate covers. Solutions are
/// often singular at edges, and converge more slowly there.
inline constexpr double covered_part = 0.95;

template <Real T>
struct PoissonResult {
  Solution<T> u;
  T error_estimate;     ///< Absolute; for the covered part of the box, and the check points.
  T magnitude;          ///< The largest |u| seen.
  bool converged;       ///< error_estimate ≤ tolerance · magnitude
  T boundary_residual;  ///< The largest misfit of a boundary condition seen, in units of u.
  Index samples;        ///< Of data that had to be interpolated.
  std::vector<std::string> warnings;

  /// Absolute, for u.mean(). It is above error_estimate only if the outer part of the box is far
  /// less accurate, and then there is a warning.
  T mean_error_estimate = error_estimate;
};

template <Real T>
struct detail::Binding<PoissonResult<T>> {
  using Of = PoissonResult<T>;
  static constexpr std::tuple members{&Of::u,         &Of::error_estimate,    &Of::magnitude,
                                      &Of::converged, &Of::boundary_residual, &Of::samples,
                                      &Of::warnings};
};

}  // namespace hypercheb
