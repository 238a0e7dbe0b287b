// A formula behind a Function, which the methods can then examine as well as sample.
#pragma once

#include <memory>

#include "core/constant_batch.hpp"
#include "formula/program.hpp"
#include "formula/search/expression.hpp"
#include "hypercheb/core/function.hpp"

namespace hypercheb::formula {

template <Real T>
struct Compiled {
  std::shared_ptr<const Program<T>> program;
  std::shared_ptr<const Expression> expression;
  int dim;
  std::shared_ptr<const Formula> source;  ///< Null for a part of a formula.

  /// Points (count × dim) to values, which need not be finite.
  Vector<T> operator()(const Matrix<T>& points) const;
};

/// A node of a graph as a function of `dim` variables.
template <Real T>
Function<T> compile(const Graph<T>& graph, NodeId root, int dim,
                    std::shared_ptr<const Formula> source = {});

/// Null for a function that can only be sampled.
template <Real T>
const Compiled<T>* formula_of(const Function<T>& f) {
  return f.template target<Compiled<T>>();
}

/// Whether f was made from a number, or from a formula with no variable.
template <Real T>
bool is_constant(const Function<T>& f) {
  const Compiled<T>* formula = formula_of(f);
  return formula ? formula->expression->axes().empty()
                 : f.template target<ConstantBatch<T>>() != nullptr;
}

}  // namespace hypercheb::formula
