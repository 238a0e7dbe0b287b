#include <fmt/format.h>

#include <algorithm>
#include <optional>
#include <unordered_map>

#include "base/instantiate.hpp"
#include "formula/arithmetic.hpp"
#include "formula/graph.hpp"
#include "formula/syntax.hpp"
#include "hypercheb/core/error.hpp"

namespace hypercheb::formula {
namespace {

using Kind = Syntax::Kind;

/// Of numbers, variables and operations, once every sum and prod is written out.
constexpr double max_unrolled_size = 1e7;

/// Single precision still counts exactly this far.
constexpr int largest_limit = 10'000'000;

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
    size_ += tree.kind == Kind::chain ? static_cast<double>(tree.operands.size() - 1) : 1;
    switch (tree.kind) {
      case Kind::literal: return literal(tree.token);
      case Kind::pi: return graph_.constant(pi<T>());
      case Kind::e: return graph_.constant(exp(T(1)));
      case Kind::integer: return graph_.constant(T(tree.number));
      case Kind::counter: return counter(tree);
      case Kind::named: return constants_[tree.number];
      case Kind::variable: return variable(tree.number);
      case Kind::element: return element(tree.operands[0]);
      case Kind::call: return graph_.apply(tree.operation, node(tree.operands[0]));
      case Kind::power: return power(tree);
      case Kind::bessel: return bessel(tree);
      case Kind::defined: return defined(tree);
      case Kind::choice: return choice(tree);
      case Kind::chain: return chain(tree);
      default: return loop(tree);
    }
  }

  [[noreturn]] void fail(const Syntax& tree, std::string_view cause) const {
    throw InputError(marked(cause, formula_, tree.token.place));
  }

  [[noreturn]] void refuse_size(const Syntax& tree) const {
    throw LimitError(marked(fmt::format("written out, this has over {:.0f} terms and operations; "
                                        "nest fewer sums and products, or shorten them",
                                        max_unrolled_size),
                            formula_, tree.token.place));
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

  T constant(const Syntax& tree, std::string_view role) {
    const NodeId id = node(tree);
    if (!graph_.is_constant(id)) fail(tree, fmt::format("{} must not depend on a variable", role));
    return graph_.value(id);
  }

  static std::optional<int> whole_number(const T& value, int least, int most) {
    const T whole = nearest_integer(value);
    const bool fits = whole >= T(least) && whole <= T(most) &&
                      abs(value - whole) <= 8 * epsilon<T>() * abs(whole);
    return fits ? std::optional(static_cast<int>(whole)) : std::nullopt;
  }

  NodeId element(const Syntax& subscript) {
    const T value = constant(subscript, "the subscript of x");
    if (const std::optional<int> number = whole_number(value, 1, dim_))
      return variable(*number - 1);
    fail(subscript,
         fmt::format(
             "the subscript of x is {}, but in dimension {} it must be a whole number from 1 to "
             "{}{}",
             to_text(value), dim_, dim_,
             value == 0 ? "; if it counts from 0, as in Python, add 1 to every subscript" : ""));
  }

  int limit(const Syntax& tree, std::string_view role) {
    const T value = constant(tree, role);
    if (const std::optional<int> number = whole_number(value, -largest_limit, largest_limit))
      return *number;
    fail(tree, fmt::format("{} is {}, but it must be a whole number of size up to {}", role,
                           to_text(value), largest_limit));
  }

  NodeId power(const Syntax& tree) {
    const NodeId base = node(tree.operands[0]);
    return graph_.apply(Operation::power, base, node(tree.operands[1]));
  }

  NodeId bessel(const Syntax& tree) {
    const std::string_view role = "the order, which is the first argument,";
    const T order = constant(tree.operands[0], role);
    if (!(abs(order) <= highest_bessel_order)) {
      fail(tree.operands[0], fmt::format("{} is {}, but its size must be at most {}", role,
                                         to_text(order), highest_bessel_order));
    }
    return graph_.bessel(tree.operation, order, node(tree.operands[1]));
  }

  NodeId defined(const Syntax& tree) {
    static const FormulaScope parameters{.constants = {{"a", ""}, {"b", ""}, {"c", ""}}};
    std::vector<NodeId> arguments;
    arguments.reserve(tree.operands.size());
    for (const Syntax& operand : tree.operands) arguments.push_back(node(operand));
    Unroller body(tree.definition, 0, parameters, arguments, graph_);
    const NodeId result = body.whole();
    size_ += body.size_;
    return result;
  }

  /// A constant condition leaves one branch unread, as if(i < Q, x[i + 1], 0) needs.
  NodeId choice(const Syntax& tree) {
    const NodeId condition = node(tree.operands[0]);
    if (graph_.is_constant(condition)) {
      if (isnan(graph_.value(condition))) return condition;
      return node(tree.operands[graph_.equals(condition, 0) ? 2 : 1]);
    }
    const NodeId then = node(tree.operands[1]);
    return graph_.choose(condition, then, node(tree.operands[2]));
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
    const int first = limit(tree.operands[0], "the start of the range");
    const int last = limit(tree.operands[1], "the end of the range");
    NodeId result = graph_.constant(T(tree.operation == Operation::add ? 0 : 1));
    for (int i = first; i <= last; ++i) {
      counters_.back() = graph_.constant(T(i));
      const double before = size_++;
      result = graph_.apply(tree.operation, result, node(tree.operands[2]));
      // The turns to come are taken to be like this one, so that a hopeless loop stops early.
      if (size_ + (last - i) * (size_ - before) > max_unrolled_size) refuse_size(tree);
    }
    counters_.pop_back();
    return result;
  }

  std::string_view formula_;
  int dim_;
  const FormulaScope& scope_;
  const std::vector<NodeId>& constants_;
  Graph<T>& graph_;
  double size_ = 0;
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
