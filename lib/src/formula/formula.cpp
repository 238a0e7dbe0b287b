#include "hypercheb/formula/formula.hpp"

#include <algorithm>

#include "base/instantiate.hpp"
#include "base/require.hpp"
#include "formula/compiled.hpp"
#include "formula/names.hpp"

namespace hypercheb {

Formula::Formula(std::string_view text, int dim) : Formula(text, dim, {}) {}

Formula::Formula(std::string_view text, int dim, const FormulaScope& scope)
    : text_(text), dim_(dim), scope_(scope) {
  require_dim(dim);
  formula::validate(scope, dim);
  // A bad subscript shows only when the loops are written out.
  formula::Graph<double> graph;
  const formula::NodeId root = formula::unroll(text_, dim_, graph, scope);
  scope_.has_time =
      scope.has_time && std::ranges::count(formula::Expression(graph, root).axes(), dim) > 0;
}

template <Real T>
Function<T> Formula::function() const {
  formula::Graph<T> graph;
  const formula::NodeId root = formula::unroll(*this, graph);
  return formula::compile(graph, root, dim_ + (scope_.has_time ? 1 : 0),
                          std::make_shared<const Formula>(*this));
}

template <Real T>
T evaluate_constant(std::string_view text) {
  return evaluate_constant<T>(text, {});
}

template <Real T>
T evaluate_constant(std::string_view text, const NamedConstants& constants) {
  const FormulaScope scope{.constants = constants};
  formula::validate(scope, 0);
  formula::Graph<T> graph;
  T value = graph.value(formula::unroll(text, 0, graph, scope));
  formula::require_finite(value, text);
  return value;
}

#define INSTANTIATE(T)                               \
  template Function<T> Formula::function<T>() const; \
  template T evaluate_constant<T>(std::string_view); \
  template T evaluate_constant<T>(std::string_view, const NamedConstants&);
HYPERCHEB_FOR_EACH_REAL(INSTANTIATE)

}  // namespace hypercheb
