// Fits as the command line makes them: each returns a Field that has been judged.
#pragma once

#include <optional>

#include "hypercheb/approximation/fit_data.hpp"
#include "hypercheb/approximation/rule.hpp"
#include "hypercheb/approximation/train.hpp"
#include "hypercheb/field/field.hpp"

namespace hypercheb {

/// The form of a fit that chooses its own basis.
enum class FitMethod {
  automatic,  ///< Whichever of the two is the cheaper.
  sparse,     ///< An expansion, as fit_adaptive() makes.
  train,      ///< A tensor train; see train.hpp.
};

/// "auto", "sparse" or "train".
std::string_view name(FitMethod method);
FitMethod parse_fit_method(std::string_view text);

template <Real T>
struct FitOptions {
  /// The error to reach, relative to the largest |f| seen; by default default_tolerance<T>. With a
  /// set it is only a check, and there is none by default.
  std::optional<double> tolerance = {};
  std::optional<Index> max_samples = {};  ///< The most evaluations of f.
  Matrix<T> check_points = {};            ///< Points (count × dim) that the estimate covers too.

  /// The basis to use. Without one, the fit chooses its own.
  std::optional<SetDefinition> set = {};
  /// The rule on that set. The default is Gauss points for a tensor shape, and else Leja points.
  std::optional<RuleOptions> rule = {};
  Basis basis = Basis::chebyshev;  ///< That of the coefficients of an expansion.

  /// Fit again on the same points in the next higher precision, to measure the rounding error. A
  /// callable is sampled again, in its own precision. In quad this is an InputError.
  bool check_rounding = false;

  FitMethod method = FitMethod::automatic;

  /// Where the tolerance must hold. By default that is the box, but a sparse fit that converges
  /// cheaply at typical points is kept, and its accuracy says that it covers the bulk.
  std::optional<Cover> cover = {};

  /// Jumps and kinks of a callable, which a train would otherwise have to search for.
  std::vector<Breakpoint<T>> breakpoints = {};

  /// Whether each value of f is precious, as a Model's is. Checks are then a small share of the
  /// samples, the estimate allows for that, and a train is tried only once it can pay.
  bool is_costly = false;
};

/// Approximates a number, a callable, a Formula or another Field on a box.
template <Real T>
Field<T> fit(const FunctionArgument<T>& f, const Box<T>& box, const FitOptions<T>& options = {});

/// Judges an approximation of f from elsewhere, such as project() or a Smolyak rule, by fresh
/// samples. Of the options, it takes the tolerance, the check points and `is_costly`.
template <Real T>
Field<T> assess(const FunctionArgument<T>& f, const Expansion<T>& approximation,
                const FitOptions<T>& options = {});

}  // namespace hypercheb
