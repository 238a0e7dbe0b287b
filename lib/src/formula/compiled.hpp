// A formula behind a Function, which the methods can then examine as well as sample.
#pragma once

#include <memory>

#include "core/constant_batch.hpp"
#include "formula/program.hpp"
#include "formula/search/expression.hpp"
#include "hypercheb/core/box.hpp"
#include "hypercheb/core/function.hpp"

namespace hypercheb::formula {

template <Real T>
struct Compiled {
  std::shared_ptr<const Program<T>> program;
  std::shared_ptr<const Expression> expression;
  int dim;
  std::shared_ptr<const Formula> source;      ///< Null for a part of a formula.
  std::shared_ptr<const Box<T>> domain = {};  ///< If there is one, a 0/0 in it takes its limit.

  /// Points (count × dim) to values, which need not be finite.
  Vector<T> operator()(const Matrix<T>& points) const;

  /// A bound on the rounding error of one value, which need not be finite either.
  T noise_at(const Vector<T>& point) const;
};

/// A node of a graph as a function of `dim` variables.
template <Real T>
Function<T> compile(const Graph<T>& graph, NodeId root, int dim,
                    std::shared_ptr<const Formula> source = {});

/// The same function, but where a formula is 0/0 in the box it has its limit, if there is one.
template <Real T>
Function<T> with_limits(const Function<T>& f, const Box<T>& box);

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
