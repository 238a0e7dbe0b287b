// Adaptive interpolation, for users and for the data of the solvers.
#pragma once

#include <algorithm>
#include <memory>

#include "field/as_data.hpp"
#include "formula/witnesses.hpp"
#include "hypercheb/approximation/adaptive.hpp"

namespace hypercheb {

enum class Aim {
  values,      ///< Meet the tolerance. The doubts are left to the caller.
  source,      ///< The same for a source, whose error counts by its mean square on grids.
  statistics,  ///< And make the error small beside the standard deviation, or say that it is not.
};

template <Real T>
struct Adapted {
  AdaptiveFit<T> fit;

  /// The error as a solution feels it. Up to three dimensions Green's function is square
  /// integrable, so for a source a few times the root mean square serves; otherwise this is the
  /// largest error.
  T felt_error;
};

/// Samples f, on a set that grows and then perhaps on grids. The caller checks the tolerance.
template <Real T>
Adapted<T> adapt(const Function<T>& f, const Box<T>& box, const AdaptiveOptions<T>& options,
                 const formula::Witnesses<T>& witnesses, Aim aim);

struct SparseProgress {
  Index samples;
  Index reserve;       ///< Those that it needs besides, to end.
  Index next_samples;  ///< About what it will have taken after its next round.
  Index least_total;   ///< A hopeful forecast of what it will have taken when it converges.
  bool may_end_at_once = false;
  bool is_before_grids = false;
};

/// The same work a round at a time, so that it can be run beside another search.
template <Real T, class Result = Adapted<T>>
class SparseSearch {
 public:
  virtual ~SparseSearch() = default;

  /// The last round returns the result. A round stops short where it would pass `pause` samples.
  virtual std::optional<Result> step(Index pause) = 0;
  virtual SparseProgress progress() const = 0;

  /// Makes the tolerance hold at more points of the box, where f is known.
  virtual void watch_known(const Matrix<T>& points, const Vector<T>& values) = 0;

  /// Leaves so many of the user's budget of samples, in all, to others.
  virtual void cede(Index samples) = 0;
};

/// The search refers to its arguments. It leaves `held_back` of its validation samples to the
/// caller. `costly_cover` is set if f is costly, and says where its few checks must lie.
template <Real T>
std::unique_ptr<SparseSearch<T>> start_adaptation(const Function<T>& f, const Box<T>& box,
                                                  const AdaptiveOptions<T>& options,
                                                  const formula::Witnesses<T>& witnesses, Aim aim,
                                                  Index held_back = 0,
                                                  std::optional<Cover> costly_cover = {});

/// Throws an InputError if a budget cannot pay for a fit and its checks.
void require_budget(std::optional<Index> budget, Index check_points);

/// Gives a fit the user's tolerance, the features of f, and the error that f had already.
template <Real T>
void complete(AdaptiveFit<T>& fit, const formula::Witnesses<T>& witnesses,
              const Inheritance<T>& inherited, const AdaptiveOptions<T>& options);

/// The most that the statistical error should be, over the standard deviation. The tolerance
/// usually meets it.
inline double statistics_goal(double tolerance) {
  return std::min(1e4 * tolerance, std::clamp(5 * tolerance, 0.01, 0.06));
}

}  // namespace hypercheb
