#include "hypercheb/formula/formula.hpp"

#include <fmt/format.h>

#include "base/instantiate.hpp"
#include "base/require.hpp"
#include "formula/compiled.hpp"
#include "formula/scanner.hpp"
#include "hypercheb/core/error.hpp"

namespace hypercheb {

Formula::Formula(std::string_view text, int dim) : text_(text), dim_(dim) {
  require_dim(dim);
  // A bad subscript shows only when the loops are written out.
  formula::Graph<double> graph;
  formula::unroll(text_, dim_, graph);
}

template <Real T>
Function<T> Formula::function() const {
  formula::Graph<T> graph;
  const formula::NodeId root = formula::unroll(text_, dim_, graph);
  return formula::compile(graph, root, dim_, text_);
}

template <Real T>
T evaluate_constant(std::string_view text) {
  formula::Graph<T> graph;
  const formula::NodeId root = formula::unroll(text, 0, graph);
  T value = graph.value(root);
  if (isfinite(value)) return value;
  throw InputError(formula::marked(fmt::format("the value is {} in {} precision; it must be finite",
                                               to_text(value), name(precision_of<T>)),
                                   text, 0));
}

#define INSTANTIATE(T)                               \
  template Function<T> Formula::function<T>() const; \
  template T evaluate_constant<T>(std::string_view);
HYPERCHEB_FOR_EACH_REAL(INSTANTIATE)

}  // namespace hypercheb
