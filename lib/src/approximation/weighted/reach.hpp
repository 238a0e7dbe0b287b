// How far into the tails a fit goes. A train lives on a box, which must hold all of the variance.
#pragma once

#include "approximation/train/target.hpp"

namespace hypercheb::weighted {

template <Real T>
class Reach {
 public:
  /// Unless f is costly, it is tried along each unbounded axis, which is cut where f is not finite.
  /// It is an InputError if that is likely. `names` are for messages.
  Reach(const train::Target<T>& target, const std::vector<std::string>& names,
        std::optional<Index> max_samples);

  /// Those of the target, after such cuts.
  const Measures<T>& measures() const { return measures_; }
  const std::vector<std::string>& warnings() const { return warnings_; }
  Index samples() const { return samples_; }

  /// It holds the check points, all but a share of the probability far below the tolerance, and
  /// whatever matters of a formula along each axis.
  Box<T> box() const;

  /// Counts what lies beyond the box in the estimates of a train on it. Returns true if that is
  /// too much, and box() is now wider.
  bool widen_for(train::Trained<T>& found, bool is_affordable);

  /// Counts what a formula was seen to do beyond the box in the estimates of a fit with this
  /// standard deviation. Returns why its statistics may not exist, or "".
  std::string count_far_tails(Accuracy<T>& accuracy, const T& deviation) const;

 private:
  /// How far a formula is from its usual value somewhere in a tail of this probability.
  struct Rung {
    int axis, side;
    double tail;
    T x, height;
    bool is_last = false;  ///< Whether the formula is not known beyond it.

    T root_mean_square() const { return height * T(sqrt(tail)); }
  };

  Vector<T> formula_along(int axis, const Vector<T>& x) const;
  void climb_down(int axis, int side);
  void hold_rungs();
  bool is_finite_at(int axis, const T& x);
  void cut_where_undefined(int axis, int side, const std::string& name);
  void place_end(int axis, int side, double tail);

  const train::Target<T>& target_;
  Measures<T> measures_;
  Matrix<T> anchor_;  ///< A likely point in general position.
  std::vector<Rung> rungs_;
  T spread_ = 0;    ///< How much a formula varies among likely points.
  Matrix<T> ends_;  ///< dim × 2
  std::vector<std::string> warnings_;
  Index samples_ = 0;
  int widenings_ = 0;
};

}  // namespace hypercheb::weighted
