#pragma once

#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "hypercheb/core/real.hpp"

namespace hypercheb {

/// The part of each half-width, from the centre, that every error estimate of a Poisson solution
/// covers. That of the separated solver reaches much further.
inline constexpr double covered_part = 0.95;

/// Where the tolerance of a fit holds. In many dimensions, random points all lie in a thin shell.
enum class Cover {
  box,   ///< Also towards the centre and the corners.
  bulk,  ///< At typical points only, which is enough for integrals and statistics.
};

std::string_view name(Cover cover);
Cover parse_cover(std::string_view text);

/// What keeps a regression from a smaller error.
enum class Limit {
  tolerance,  ///< Nothing: the search stopped at the tolerance.
  rounding,   ///< The precision.
  noise,      ///< Noise in the values, or detail that looks like it.
  samples,    ///< Their number: more would help.
  terms,      ///< The library's own limit on the number of terms or their degree.
};

std::string_view name(Limit limit);

/// How near a computed function is to the true one. A member is empty if the method does not
/// measure it. Errors are absolute unless their name says otherwise.
template <Real T>
struct Accuracy {
  /// The estimate of the largest error. It holds at the check points, and in the box but for the
  /// margins of `planes`. With no planes and a larger boundary residual, only in the covered part.
  std::optional<T> error_estimate = {};
  std::optional<T> magnitude = {};  ///< The largest absolute value seen.

  std::optional<double> tolerance = {};    ///< What was asked for, relative to the magnitude.
  std::optional<bool> tolerance_met = {};  ///< Empty if there was no tolerance to meet.

  std::optional<T> mean_error_estimate = {};  ///< The estimate of the error of the mean.
  std::optional<T> typical_error = {};        ///< A cautious root mean square of the error.
  std::optional<T> relative_l2_error = {};  ///< ‖error‖₂ / ‖f‖₂, of a function on a mesh.

  /// The largest misfit of a boundary condition seen, in units of the solution.
  std::optional<T> boundary_residual = {};
  /// The largest difference seen from a solution that was given as exact.
  std::optional<T> true_error = {};
  /// The largest difference seen from the same discrete problem in the next higher precision.
  std::optional<T> rounding_error = {};

  std::optional<Index> samples = {};             ///< The evaluations of the data.
  std::optional<Index> validation_samples = {};  ///< Those of them that only checked the result.

  Matrix<T> check_points = {};  ///< Points (count × dim) that the estimate was made to cover.
  /// Points (count × dim) at narrow features of the data. A method that samples this function looks
  /// there too.
  Matrix<T> features = {};
  std::vector<std::string> warnings = {};

  /// The estimate for each component of the gradient, outside the gradient's margins.
  std::optional<T> gradient_error_estimate = {};
  std::optional<T> flux_error_estimate = {};  ///< The largest among the fluxes that were asked for.

  /// For each check point, its own estimates: of the value, and of each component of the gradient.
  Matrix<T> check_errors = {};

  /// Faces and breakpoints. A solution may be singular on an edge, where two of them meet. A row is
  /// an axis, a coordinate, and a margin each for values and gradients. An estimate leaves out the
  /// points that are within the margin on two axes.
  Matrix<T> planes = {};
  std::optional<T> edge_error = {};  ///< How large the error of a value may be at those points.

  /// Where the estimate of a fit holds. Outside the bulk, `edge_error` is the largest error seen.
  std::optional<Cover> cover = {};
  /// Whether the function has a pole. Its mean may still be good, but no variance is given.
  bool is_unbounded = false;

  /// The checks of a regression. A row is a given value, and its prediction by a fit without it.
  Matrix<T> held_out = {};
  std::optional<T> rms_error = {};  ///< The root mean square of the errors of those predictions.
  std::optional<Limit> limited_by = {};

  /// Whether there was a tolerance, and it was met.
  bool converged() const { return tolerance_met == true; }
  /// Whether there was a tolerance, and it was not met.
  bool missed() const { return tolerance_met == false; }
};

}  // namespace hypercheb
