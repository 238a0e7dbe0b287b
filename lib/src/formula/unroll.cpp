#include <fmt/format.h>

#include <algorithm>
#include <unordered_map>

#include "base/instantiate.hpp"
#include "formula/arithmetic.hpp"
#include "formula/graph.hpp"
#include "formula/syntax.hpp"
#include "hypercheb/core/error.hpp"

namespace hypercheb::formula {
namespace {

template <Real T>
class Unroller {
 public:
  /// `constants` are the nodes of those in the scope.
  Unroller(std::string_view formula, int dim, const FormulaScope& scope,
           const std::vector<NodeId>& constants, Graph<T>& graph)
      : formula_(formula), dim_(dim), scope_(scope), constants_(constants), graph_(graph) {}

  NodeId whole() { return node(parse(formula_, dim_, scope_)); }

 private:
  static constexpr NodeId not_started = -1;

  NodeId node(const Syntax& tree) {
    using Kind = Syntax::Kind;
    switch (tree.kind) {
      case Kind::literal: return literal(tree.token);
      case Kind::pi: return graph_.constant(pi<T>());
      case Kind::e: return graph_.constant(exp(T(1)));
      case Kind::integer: return graph_.constant(T(tree.number));
      case Kind::counter: return counter(tree);
      case Kind::named: return constants_[tree.number];
      case Kind::variable: return variable(tree.number);
      case Kind::element:
        return variable(integer(tree.operands[0], "the subscript of x", 1, dim_) - 1);
      case Kind::call: return graph_.apply(tree.operation, node(tree.operands[0]));
      case Kind::chain: return chain(tree);
      default: return loop(tree);
    }
  }

  [[noreturn]] void fail(const Syntax& tree, std::string_view cause) const {
    throw InputError(marked(cause, formula_, tree.token.place));
  }

  /// Read once, however many turns of a loop meet it.
  NodeId literal(const Token& token) {
    const auto [entry, is_new] = literals_.try_emplace(token.place);
    if (is_new) entry->second = graph_.constant(parse_real<T>(token.text).value_or(T(0)));
    return entry->second;
  }

  NodeId variable(int axis) {
    const NodeId coordinate = graph_.variable(axis);
    const bool is_logarithm = std::ranges::count(scope_.logarithmic_axes, axis) > 0;
    return is_logarithm ? graph_.apply(Operation::exp, coordinate) : coordinate;
  }

  NodeId counter(const Syntax& tree) const {
    if (counters_[tree.number] == not_started) fail(tree, "a counter cannot set its own range");
    return counters_[tree.number];
  }

  int integer(const Syntax& tree, std::string_view role, int least, int most) {
    const NodeId id = node(tree);
    if (!graph_.is_constant(id)) fail(tree, fmt::format("{} must not depend on a variable", role));
    const T value = graph_.value(id);
    const T whole = nearest_integer(value);
    if (!(whole >= T(least) && whole <= T(most) &&
          abs(value - whole) <= 8 * epsilon<T>() * whole)) {
      fail(tree,
           fmt::format("{} is {}, but in dimension {} it must be a whole number from {} to {}",
                       role, to_text(value), dim_, least, most));
    }
    return static_cast<int>(whole);
  }

  NodeId chain(const Syntax& tree) {
    NodeId result = node(tree.operands[0]);
    for (std::size_t k = 1; k < tree.operands.size(); ++k) {
      result = graph_.apply(tree.operands[k].link, result, node(tree.operands[k]));
    }
    return result;
  }

  NodeId loop(const Syntax& tree) {
    counters_.push_back(not_started);
    const int first = integer(tree.operands[0], "the start of the range", 1, dim_ + 1);
    const int last = integer(tree.operands[1], "the end of the range", 0, dim_);
    NodeId result = graph_.constant(T(tree.operation == Operation::add ? 0 : 1));
    for (int i = first; i <= last; ++i) {
      counters_.back() = graph_.constant(T(i));
      result = graph_.apply(tree.operation, result, node(tree.operands[2]));
    }
    counters_.pop_back();
    return result;
  }

  std::string_view formula_;
  int dim_;
  const FormulaScope& scope_;
  const std::vector<NodeId>& constants_;
  Graph<T>& graph_;
  std::vector<NodeId> counters_;
  std::unordered_map<std::size_t, NodeId> literals_;
};

template <Real T>
std::vector<NodeId> unroll_constants(const NamedConstants& constants, Graph<T>& graph) {
  std::vector<NodeId> nodes;
  FormulaScope earlier;
  for (const auto& [name, text] : constants) {
    try {
      nodes.push_back(Unroller<T>(text, 0, earlier, nodes, graph).whole());
      require_finite(graph.value(nodes.back()), text);
    } catch (const InputError& error) {
      throw InputError(fmt::format("the constant '{}': {}", name, error.what()));
    }
    earlier.constants.emplace_back(name, text);
  }
  return nodes;
}

}  // namespace

template <Real T>
void require_finite(const T& value, std::string_view formula) {
  if (isfinite(value)) return;
  throw InputError(marked(fmt::format("the value is {} in {} precision; it must be finite",
                                      to_text(value), name(precision_of<T>)),
                          formula, 0));
}

template <Real T>
NodeId unroll(std::string_view formula, int dim, Graph<T>& graph, const FormulaScope& scope) {
  const std::vector<NodeId> constants = unroll_constants(scope.constants, graph);
  return Unroller<T>(formula, dim, scope, constants, graph).whole();
}

#define INSTANTIATE(T)                                      \
  template void require_finite(const T&, std::string_view); \
  template NodeId unroll(std::string_view, int, Graph<T>&, const FormulaScope&);
HYPERCHEB_FOR_EACH_REAL(INSTANTIATE)

}  // namespace hypercheb::formula
