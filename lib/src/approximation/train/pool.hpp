// The points at which f is known, and the count of all its samples. A train is judged at these
// points, and its pivots are cut from them.
#pragma once

#include "approximation/train/singularity.hpp"
#include "approximation/train/target.hpp"
#include "sampling/random.hpp"

namespace hypercheb::train {

/// A sample would exceed the budget.
struct OutOfSamples {};

enum class Origin {
  uniform,  ///< Or drawn from the laws.

  marginals,  ///< Drawn from a train, as is the next.
  square,
  checked,  ///< Asked for by the user.
  tilted,
  tail_draw,
  witness,
  climbed
};

/// Whether the tolerance must hold there even under Cover::bulk.
constexpr bool is_typical(Origin origin) { return origin <= Origin::checked; }

/// Uniform points (count × dim), each drawn towards the centre, a point of the diagonal or a
/// vertex. In many dimensions uniform points fill only a thin shell.
template <Real T>
Matrix<T> tilted_points(const Box<T>& box, Index count, Random& random);

/// Points (count × dim) that are uniform on the box, or follow the laws.
template <Real T>
Matrix<T> typical_points(const Target<T>& target, Index count, Random& random);

/// The point that follows the pool point `head` up to a place in the order of the axes, and `tail`
/// from there on. If it has an x, that is the coordinate at the place itself.
template <Real T>
struct Join {
  int head, tail, place;
  std::optional<T> x = {};
};

template <Real T>
class Pool {
 public:
  /// It starts with no point. `cuts` has an entry for each axis.
  Pool(const Target<T>& target, std::vector<Cuts<T>> cuts, Index budget);

  const Target<T>& target() const { return target_; }
  const std::vector<Cuts<T>>& cuts() const { return cuts_; }
  const std::vector<Pole<T>>& poles() const { return poles_; }
  Random& random() { return random_; }

  Index samples() const { return samples_; }
  Index checking_samples() const { return checking_samples_; }
  Index spare_samples() const { return budget_ - samples_; }
  void set_budget(Index budget) { budget_ = budget; }

  /// Samples that do not join the pool. `order` has the axis at each place.
  Vector<T> sample(const Matrix<T>& points);
  Vector<T> sample(const std::vector<Join<T>>& joins, const std::vector<int>& order);

  void add(Matrix<T> points, Origin origin);
  Matrix<T> uniform_points(Index count) { return typical_points(target_, count, random_); }

  /// Adds uniform points, which measure the level of f, and then all that was known before.
  void start(Index count);

  /// Adds points on a feature that all others have missed. From then on f counts as peaked.
  void add_feature(Matrix<T> points);

  /// Adds draws in the joint tails of the laws, if they have any.
  void add_tail_draws(Index count);

  /// Adds the end of one pass of coordinate ascent on |f| from each of these pool points. Under
  /// laws it climbs |f| √ρ.
  void climb(const std::vector<int>& starts);

  /// Cuts an axis further, and looks for poles at the new breaks.
  void cut(int axis, const Cuts<T>& more);

  int size() const { return static_cast<int>(values_.size()); }
  const Matrix<T>& points() const { return points_; }
  const Vector<T>& values() const { return values_; }
  Origin origin(int point) const { return origins_[point]; }

  /// A point on a break, where f may have the value of either side, is excused and does not count.
  bool is_excused(const Vector<T>& point) const;
  bool counts(int point) const { return isfinite(slack_[point]); }

  /// Of the first uniform points, that where |f| is largest.
  int anchor() const { return static_cast<int>(anchor_); }

  /// Whether a few of the uniform points hold most of the mean of |f|, or all miss the bulk of it.
  bool is_peaked() const { return is_peaked_; }

  /// Whether points must be drawn from the train too. Under laws its variance may lie in a tail.
  bool needs_draws() const { return is_peaked_ || target_.has_laws(); }

  /// Whether the largest error counts. A function with a pole has none.
  bool covers_box() const { return target_.cover == Cover::box && poles_.empty(); }
  bool has_witnesses() const { return has_witnesses_; }
  T magnitude() const;

  /// μ, about the mean of |f|. That of a peaked function is learnt from a train.
  const T& level() const { return level_; }
  void learn_level(const T& mean);

  /// The tolerance, or less where f varies little beside its size.
  T aim() const;

  /// |f − approximation| at each point, without what noise explains. Under laws, that at a
  /// feature counts by the root of the density, and that in the tails by the root of its share.
  Vector<T> misfits(const Vector<T>& approximations) const;
  const Vector<T>& roots() const { return roots_; }

  /// (|f| + μ)/2: the size that a misfit is measured against.
  T weight(const T& value) const;
  T weight_at(int point) const { return weight(values_[point] * roots_[point]) / roots_[point]; }
  Vector<T> weighted_misfits(const Vector<T>& approximations) const;

 private:
  void spend(Index count);
  void append(const Matrix<T>& points, const Vector<T>& values, Vector<T> slack, Origin origin);
  void examine_break(const Breakpoint<T>& plane);
  void excuse(int first);
  T blur_of_poles(int point) const;
  void move_off_singularities(Matrix<T>& points);

  const Target<T>& target_;
  std::vector<Cuts<T>> cuts_;
  std::vector<Pole<T>> poles_;
  std::vector<std::pair<Breakpoint<T>, T>> excused_;  ///< Planes, and the margins around them.
  std::vector<std::pair<Breakpoint<T>, T>> avoided_;  ///< Those of them where f is not finite.
  Random random_;
  Index budget_, samples_ = 0, checking_samples_ = 0;

  Matrix<T> points_;
  Vector<T> values_;
  Vector<T> slack_;  ///< The noise of each value, if it is known.
  Vector<T> roots_;  ///< What each misfit is multiplied by.
  std::vector<Origin> origins_;

  Index anchor_ = 0;
  bool is_peaked_ = false, has_witnesses_ = false;
  T uniform_level_ = 0, level_ = 0;
  T deviation_ = 0;  ///< The mean distance of the uniform values from their mean.
};

}  // namespace hypercheb::train
