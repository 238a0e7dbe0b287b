// The options of `points`: where to run a model.
#pragma once

#include "hypercheb/field/field.hpp"
#include "requests/choices.hpp"

namespace hypercheb {

/// A large rule makes its points a run at a time.
template <Real T>
struct PointDesign {
  VariableNames names;
  int dim;
  Index size;  ///< Of the set, or 0 if there is none.
  Index count;
  std::function<Matrix<T>(Index, Index)> points;
  Vector<T> weights;  ///< Empty unless they are wanted.
};

template <Real T>
PointDesign<T> read_design(const Settings& settings);

}  // namespace hypercheb
