// The laws of all inputs. The methods work in inner coordinates: the logarithm of a lognormal or
// log-uniform input, and any other as it is.
#pragma once

#include "hypercheb/field/law.hpp"
#include "polynomial/measure.hpp"

namespace hypercheb {

template <Real T>
bool is_logarithmic(const InputLaw<T>& law) {
  return law.kind() == LawKind::lognormal || law.kind() == LawKind::loguniform;
}

/// Of the inner coordinate.
template <Real T>
Measure<T> measure_of(const InputLaw<T>& law);

/// They are checked to be names, and to differ.
template <Real T>
std::vector<std::string> names_of(const RandomInputs<T>& inputs);

/// An unbounded axis ends at the greatest depth.
template <Real T>
Box<T> box_of(const Measures<T>& measures);

template <Real T>
class JointLaw {
 public:
  explicit JointLaw(std::vector<InputLaw<T>> laws);
  explicit JointLaw(const RandomInputs<T>& inputs);

  int dim() const { return static_cast<int>(laws_.size()); }
  const std::vector<InputLaw<T>>& laws() const { return laws_; }
  const Measures<T>& measures() const { return measures_; }
  const Box<T>& box() const { return box_; }
  std::vector<int> logarithmic_axes() const;

  /// Whether every inner coordinate is uniform, and whether every input is.
  bool is_flat() const;
  bool is_uniform() const { return is_flat() && logarithmic_axes().empty(); }

  /// Points are count × dim. One that a law cannot give is an InputError.
  Matrix<T> to_inner(Matrix<T> points) const;
  Matrix<T> from_inner(Matrix<T> points) const;

  /// Whether each point, in inner coordinates, is less likely than all of a thousand draws.
  std::vector<bool> are_in_a_tail(const Matrix<T>& inner) const;

 private:
  Box<T> outer_box() const;

  std::vector<InputLaw<T>> laws_;
  Measures<T> measures_;
  Box<T> box_;
};

}  // namespace hypercheb
