#pragma once

#include <string>

#include "hypercheb/core/real.hpp"

namespace hypercheb {

/// The product of the intervals [lower_q, upper_q]. Axes count from 0 here and from 1 in messages.
template <Real T>
class Box {
 public:
  /// The cube [lower, upper]^dim. Dimension 0 is a point: the face of an interval.
  explicit Box(int dim, const T& lower = T(-1), const T& upper = T(1));

  /// Throws an InputError, naming the axis, unless each interval is finite with lower < upper.
  Box(Vector<T> lower, Vector<T> upper);

  int dim() const { return static_cast<int>(lower_.size()); }
  const Vector<T>& lower() const { return lower_; }
  const Vector<T>& upper() const { return upper_; }
  T centre(int axis) const;
  T half_width(int axis) const;
  T volume() const { return times_volume(T(1)); }

  /// The product mean · volume, which is right whenever T can hold it, even if not the volume.
  T times_volume(const T& mean) const;

  /// The box of the other axes.
  Box face(int axis) const;

  /// Maps points (count × dim) of [−1, 1]^dim into the box. The ends map to the ends exactly.
  Matrix<T> from_reference(Matrix<T> points) const;

  /// The inverse map. A point outside by no more than rounding moves onto the boundary; any other
  /// outside point is an InputError, because a polynomial says nothing there.
  Matrix<T> to_reference(Matrix<T> points) const;

  /// The first row that to_reference() would refuse, or the number of rows.
  Index first_outside(const Matrix<T>& points) const;

  bool operator==(const Box& other) const {
    return dim() == other.dim() && lower_ == other.lower_ && upper_ == other.upper_;
  }

  /// Such as "[0, 1] x [-2, 5]" or "[-1, 1]^10".
  std::string text() const;

 private:
  Vector<T> lower_;
  Vector<T> upper_;
};

/// The plane x_axis = x, across which a function may jump or bend.
template <Real T>
struct Breakpoint {
  int axis;
  T x;
};

/// Throws an InputError unless the plane meets the box.
template <Real T>
void validate(const Breakpoint<T>& breakpoint, const Box<T>& box);

}  // namespace hypercheb
