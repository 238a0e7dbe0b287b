// What a train is to approximate, with all that is known before any sample is taken.
#pragma once

#include <string>
#include <vector>

#include "axis/space.hpp"
#include "formula/witnesses.hpp"
#include "hypercheb/core/box.hpp"
#include "hypercheb/field/accuracy.hpp"
#include "polynomial/measure.hpp"
#include "tensor/dense_train.hpp"

namespace hypercheb::train {

/// The pieces of one axis.
template <Real T>
struct Cuts {
  axis::Nodes<T> panels;       ///< With both ends, and the breaks.
  axis::Nodes<T> breaks = {};  ///< Jumps, kinks and singularities, which may be at an end.
};

template <Real T>
struct Target {
  Function<T> f;
  Box<T> box;
  double tolerance;
  formula::Witnesses<T> witnesses;
  Cover cover = Cover::box;
  Matrix<T> check_points = {};
  std::vector<Breakpoint<T>> breakpoints = {};  ///< Those that the user names.
  double absolute_tolerance = 0;

  /// Whether it is the data of a solver, which takes the axes in their order, and no statistics.
  bool is_datum = false;

  bool is_costly = false;  ///< As in FitOptions.

  /// Under laws, these take the place of the uniform measure, and the box holds nearly all of them.
  Measures<T> measures = {};

  bool has_laws() const { return !measures.empty(); }
  const Measure<T>* measure(int axis) const { return has_laws() ? &measures[axis] : nullptr; }
  int dim() const { return box.dim(); }
};

template <Real T>
struct Trained {
  tensor::DenseTrain<T> train;
  std::vector<Breakpoint<T>> breaks;
  Accuracy<T> accuracy;        ///< Its warnings are only what the estimate leaves open.
  std::string cause = {};      ///< Why it did not converge, and what to try.
  bool holds_in_bulk = false;  ///< Whether it about meets the tolerance at typical points.
};

}  // namespace hypercheb::train
