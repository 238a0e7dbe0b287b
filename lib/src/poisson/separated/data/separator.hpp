// Writes each input as a sum of products of profiles: by splitting a formula or taking the terms of
// a field where that works, and from an interpolant otherwise.
#pragma once

#include <map>
#include <optional>
#include <vector>

#include "field/profiles.hpp"
#include "formula/split.hpp"
#include "poisson/inputs.hpp"

namespace hypercheb::separated {

template <Real T>
struct Products {
  tensor::Diagram<T> diagram;
  tensor::Term<T> term;

  /// Of each (axis, factor). The unit factor is the constant 1, unless it is here.
  std::map<std::pair<int, int>, const Profile<T>*> profiles;

  /// The largest single product, where `size` measures each factor.
  T largest(T Profile<T>::*size) const;
};

/// A datum is its products, plus the rest, which has no known structure.
template <Real T>
struct SplitDatum {
  Products<T> products;
  std::optional<Function<T>> rest;
  std::vector<Breakpoint<T>> rest_breaks;  ///< Of those parts of the rest that have one variable.
  T magnitude = 0;                         ///< The largest |datum| at the probes and features.
  T usual_magnitude = 0;                   ///< The size that sets the rounding error of a source.
  T error = 0;                             ///< Of the products.
};

template <Real T>
class Separator {
 public:
  /// A split must hold at the probes of the widest box of the inputs, and at `features`.
  Separator(Profiles<T>& profiles, const Box<T>& box, const Matrix<T>& features);

  /// A split that is off by more than `tolerance` is not used.
  SplitDatum<T> split(const Input<T>& input, const T& tolerance);

  /// `f` is on a cell of the input's box, or on the input's face of that cell. It is 0 elsewhere.
  Products<T> products(const Expansion<T>& f, const Input<T>& input, const Box<T>& cell);

 private:
  bool split_formula(const Input<T>& input, const Matrix<T>& points, const T& tolerance,
                     SplitDatum<T>& result);

  bool split_field(const Field<T>& field, const Input<T>& input, SplitDatum<T>& result);

  /// Null if the factor is not finite somewhere, although the datum is finite there.
  const Profile<T>* profile(formula::NodeId factor, int axis, const Input<T>& input,
                            Matrix<T> point);

  Profiles<T>& profiles_;
  Matrix<T> probes_;  ///< And then the features.
  Index feature_count_;

  /// By the group of factors that they come from.
  std::map<std::pair<const void*, Interval<T>>, std::vector<const Profile<T>*>> of_fields_;
};

}  // namespace hypercheb::separated
