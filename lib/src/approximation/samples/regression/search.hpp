// The choice among the learners and their steps, by the rows that are held out.
#pragma once

#include <functional>

#include "approximation/samples/regression/learner.hpp"
#include "hypercheb/field/accuracy.hpp"

namespace hypercheb::regression {

/// The values are centred and of size 1, and all errors are in that unit.
template <Real T>
struct Task {
  Families<T> families;
  Matrix<T> points;
  Vector<T> values;
  Groups groups;
  Matrix<T> probes;
  Shape shape;
  double goal, rounding;
  std::function<double(const Polynomial<T>&, double)> hidden_error;  ///< It may be empty.

  /// Those that a search in a lower precision found, with the constant first.
  Terms first_terms = {Term()};
};

/// The members are those of a Regression.
template <Real T>
struct Outcome {
  Polynomial<T> fit;
  std::vector<Index> held_out_rows;
  Vector<T> errors;  ///< Prediction minus value, for those rows.
  double rms_error, largest_error, misfit;
  Vector<double> errors_at_probes;
  Limit limited_by;
  std::optional<int> level;
};

template <Real T>
Outcome<T> search(const Task<T>& task);

}  // namespace hypercheb::regression
