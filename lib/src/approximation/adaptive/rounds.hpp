// The rounds of a sparse search, on a box or under laws: how far each grows the set, and whether
// they still gain.
#pragma once

#include "approximation/adaptive/forecast.hpp"
#include "approximation/adaptive/growth.hpp"
#include "approximation/adaptive/interpolant.hpp"

namespace hypercheb {

inline constexpr Index most_usual_samples = 2'000'000;

/// For a costly function: the fewest new nodes of a round, and the fewest checks that confirm.
inline constexpr Index least_costly_batch = 8;

/// The user's budget or the usual one. It is an InputError if it cannot pay for a fit.
template <Real T>
Index sample_budget(std::optional<Index> max_samples, Index check_points, int dim);

/// The members that so many samples and the memory allow.
Member affordable_members(Index samples);

/// What the checks of the last round found.
template <Real T>
struct Shortfall {
  double ratio;     ///< The error over its target.
  T scale;          ///< The size of f.
  T seen;           ///< The largest error, as it counts.
  Matrix<T> worst;  ///< Its point.
  T at_worst;       ///< The plain error there.
};

template <Real T>
class Rounds {
 public:
  Rounds(GrowingInterpolant<T>& interpolant, bool is_costly)
      : interpolant_(interpolant), is_costly_(is_costly) {}

  /// The first set has the degrees 1 and 2 of each axis.
  void start(Member max_size);

  const Forecast& forecast() const { return forecast_; }

  /// Smaller steps near the end, where a step too many is most costly.
  Member members_wanted(double shortfall) const;

  /// Adds to the set, but stops short where it would pass `pause` members. False if it needs too
  /// high a degree.
  bool extend(const Shortfall<T>& shortfall, Index pause, Member max_size);

  void record(const T& error, const Shortfall<T>& shortfall);

  /// Forgets the progress so far, since new checks have shown more error; or ten times more.
  void restart() { halved_at_ = 0; }
  void restart_if_far_above(const T& error);

  /// `resolved` is the error below which the function looks resolved.
  bool has_stalled(const T& best_error, const T& resolved) const;

 private:
  Member size() const { return interpolant_.indices().size(); }
  void fill_round(const Sizes& sizes, Growth growth);

  GrowingInterpolant<T>& interpolant_;
  bool is_costly_;
  bool was_stuck_ = false;
  Member halved_at_ = 0;  ///< The size when the error last halved.
  T halved_error_ = 0;
  Forecast forecast_;
};

}  // namespace hypercheb
