// The samples of a regression, and their division into those that a fit sees and those that check
// it.
#pragma once

#include <vector>

#include "approximation/samples/regression/terms.hpp"
#include "approximation/samples/repeats.hpp"

namespace hypercheb::regression {

/// Samples in a random order, so that the first of them stand for all.
template <Real T>
struct Rows {
  Matrix<T> points;
  Vector<T> values;

  /// The weight of each in an estimate of AᵀA: 1 if the rows are few, and otherwise mostly 0.
  Vector<double> weights;

  Index size() const { return values.size(); }
};

template <Real T>
struct Fold {
  Rows<T> seen, held_out;
  std::vector<Index> held_out_rows;  ///< Their places in the table.
};

template <Real T>
struct Folds {
  Rows<T> all;
  std::vector<Fold<T>> folds;
  Index places;  ///< The least number of separate points that a fold sees.
};

/// The rows of a group stay together. Each row is held out once, unless they are so many that a
/// part of them is check enough.
template <Real T>
Folds<T> make_folds(const Families<T>& families, const Matrix<T>& points, const Vector<T>& values,
                    const Groups& groups);

}  // namespace hypercheb::regression
