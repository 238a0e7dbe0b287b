// Points at and around the narrow features of a formula. A method that samples it checks its result
// there too, so that a peak, a small ball or a thin slab cannot pass unseen.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "hypercheb/core/function.hpp"

namespace hypercheb::formula {

template <Real T>
struct Witnesses {
  Matrix<T> points;  ///< count × dim, in the box.
  Vector<T> values;
  Vector<T> noise;             ///< A bound on the rounding error of each value, large near a 0/0.
  Vector<T> reach;             ///< Each speaks for the points up to this distance from its feature.
  Vector<T> weights;           ///< How much a misfit at each counts; at first 1.
  std::vector<Index> centres;  ///< The rows that are the features themselves.

  T usual_noise = 0;        ///< A bound on the formula's rounding error at ordinary points.
  bool is_complete = true;  ///< False if the formula was too large to search in full.

  Index size() const { return points.rows(); }

  /// weight · |value − approximation| at each, without the part that noise explains.
  Vector<T> misfits(const Vector<T>& approximations) const;

  /// The largest of those, or 0 if there is none.
  T misfit(const Vector<T>& approximations) const;
  T magnitude() const { return misfit(Vector<T>::Zero(size())); }

  /// Up to `count` features, those where |f| is largest, and the highest witness, which in a dipole
  /// is none of them.
  Matrix<T> highest(Index count = 16) const;
};

/// On the box [lower, upper], whose ends may be equal on some axes. There are none for a function
/// that is not a formula, and none where it is not finite.
template <Real T>
Witnesses<T> find_witnesses(const Function<T>& f, const Vector<T>& lower, const Vector<T>& upper);

/// Their `usual_noise`, without the search.
template <Real T>
double usual_noise(const Function<T>& f, const Vector<T>& lower, const Vector<T>& upper);

}  // namespace hypercheb::formula
