#include <fmt/format.h>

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
  Unroller(std::string_view formula, int dim, Graph<T>& graph)
      : formula_(formula), dim_(dim), graph_(graph) {}

  NodeId node(const Syntax& tree) {
    using Kind = Syntax::Kind;
    switch (tree.kind) {
      case Kind::literal: return literal(tree.token);
      case Kind::pi: return graph_.constant(pi<T>());
      case Kind::e: return graph_.constant(exp(T(1)));
      case Kind::integer: return graph_.constant(T(tree.number));
      case Kind::counter: return counter(tree);
      case Kind::variable: return graph_.variable(tree.number);
      case Kind::element:
        return graph_.variable(integer(tree.operands[0], "the subscript of x", 1, dim_) - 1);
      case Kind::call: return graph_.apply(tree.operation, node(tree.operands[0]));
      case Kind::chain: return chain(tree);
      default: return loop(tree);
    }
  }

 private:
  static constexpr NodeId not_started = -1;

  [[noreturn]] void fail(const Syntax& tree, std::string_view cause) const {
    throw InputError(marked(cause, formula_, tree.token.place));
  }

  /// Read once, however many turns of a loop meet it.
  NodeId literal(const Token& token) {
    const auto [entry, is_new] = literals_.try_emplace(token.place);
    if (is_new) entry->second = graph_.constant(parse_real<T>(token.text).value_or(T(0)));
    return entry->second;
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
  Graph<T>& graph_;
  std::vector<NodeId> counters_;
  std::unordered_map<std::size_t, NodeId> literals_;
};

}  // namespace

template <Real T>
NodeId unroll(std::string_view formula, int dim, Graph<T>& graph, const FormulaScope& scope) {
  return Unroller<T>(formula, dim, graph).node(parse(formula, dim, scope));
}

#define INSTANTIATE(T) \
  template NodeId unroll(std::string_view, int, Graph<T>&, const FormulaScope&);
HYPERCHEB_FOR_EACH_REAL(INSTANTIATE)

}  // namespace hypercheb::formula
