#pragma once

#include <optional>
#include <string>
#include <vector>

#include "hypercheb/core/binding.hpp"
#include "hypercheb/core/function.hpp"
#include "hypercheb/field/field.hpp"
#include "hypercheb/sampling/points.hpp"

namespace hypercheb {

template <Real T>
struct AdaptiveOptions {
  /// The fit converges when its error is at most the larger of tolerance · max |f| and
  /// absolute_tolerance. A tolerance that rounding cannot meet is an InputError.
  double tolerance = default_tolerance<T>;
  double absolute_tolerance = 0;

  /// Evaluations of f, of every kind. By default as many as take a formula a few seconds.
  std::optional<Index> max_samples;

  /// Points of the box (count × dim) where the tolerance must hold too.
  Matrix<T> check_points;
};

enum class Stop {
  converged,
  budget,   ///< The samples, or the memory, ran out.
  plateau,  ///< More samples stopped helping, as they do when f is noisy.
  degree,   ///< One variable needs a higher degree than interpolation allows, as a kink does.
};

template <Real T>
struct AdaptiveFit {
  Expansion<T> expansion;
  T error_estimate;  ///< The largest |f − expansion| seen at points that are not its nodes.
  T magnitude;       ///< The largest |f| seen.
  bool converged;
  Stop stop;
  Index samples;             ///< All the evaluations of f.
  Index validation_samples;  ///< Those of them that were not at nodes.

  std::string cause = {};                ///< Why it did not converge, and what to try.
  std::vector<std::string> doubts = {};  ///< What the estimate leaves open, even if it did.
  Matrix<T> features = {};               ///< Points (count × dim) at the narrow features of f.
  std::optional<T> typical_error = {};   ///< A cautious root mean square of the error.
  std::optional<double> tolerance = {};  ///< What was asked for.
  PointKind points = PointKind::leja;    ///< The nodes that it interpolates at; gauss on a grid.

  /// All that a user must know before trusting the fit.
  std::vector<std::string> warnings() const;

  /// The expansion with all of the above.
  Field<T> field() const;
};

/// Leja interpolation on a lower set that grows where f needs it. It goes beyond the tolerance if
/// the statistics need that. A function from a Formula is searched for narrow features, which
/// the fit must resolve too. In two or three variables it may move to tensor grids. An Expansion,
/// or a Field that holds one, is not sampled but cut to the tolerance.
template <Real T>
AdaptiveFit<T> fit_adaptive(const FunctionArgument<T>& f, const Box<T>& box,
                            const AdaptiveOptions<T>& options = {});

template <Real T>
struct detail::Binding<AdaptiveFit<T>> {
  using Of = AdaptiveFit<T>;
  static constexpr std::tuple members{&Of::expansion,         &Of::error_estimate, &Of::magnitude,
                                      &Of::converged,         &Of::stop,           &Of::samples,
                                      &Of::validation_samples};
};

}  // namespace hypercheb
