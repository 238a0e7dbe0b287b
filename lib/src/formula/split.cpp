#include "formula/split.hpp"

#include <algorithm>
#include <map>
#include <vector>

#include "base/instantiate.hpp"
#include "formula/program.hpp"
#include "hypercheb/core/error.hpp"

namespace hypercheb::formula {
namespace {

using Op = Operation;

constexpr int no_axis = -1;
constexpr int many_axes = -2;

/// Flattening follows shared nodes once for each path to them, which nested powers make endless.
constexpr long most_visits = 4'000'000;

template <Real T>
class Splitter {
 public:
  Splitter(Graph<T>& graph, Graph<T>& factors) : graph_(graph), factors_(factors) {
    for (NodeId id = 0; id < graph.size(); ++id) classify(graph[id]);
  }

  Split<T> split(NodeId root) {
    std::optional<NodeId> remainder;
    std::vector<NodeId> unsplit;
    const Summands parts = summands(root);
    std::vector<Term<T>> terms = simple_terms(parts);
    for (const auto& [weight, id] : parts.coupled) {
      if (const Outcome part = term(id)) {
        terms.push_back({weight * part->weight, part->node});
      } else {
        unsplit.push_back(id);
        const NodeId scaled = graph_.apply(Op::multiply, graph_.constant(weight), id);
        remainder = remainder ? graph_.apply(Op::add, *remainder, scaled) : scaled;
      }
    }
    const Term<T> products = diagram_.sum(std::move(terms));
    return {std::move(diagram_), products, remainder, one_axis_parts(std::move(unsplit))};
  }

  std::optional<Sum<T>> split_sum(NodeId root) {
    const Summands parts = summands(root);
    return parts.coupled.empty() ? std::optional<Sum<T>>({parts.constant, parts.by_axis})
                                 : std::nullopt;
  }

 private:
  using Outcome = std::optional<Term<T>>;

  /// constant + Σ_axis factor + Σ weight × a node of many variables.
  struct Summands {
    T constant = 0;
    std::map<int, NodeId, std::greater<>> by_axis;
    std::vector<std::pair<T, NodeId>> coupled;
  };

  /// Finds the one axis that a node depends on, if so, and copies such a node among the factors.
  void classify(const Node& node) {
    int axis = node.operation == Op::variable ? node.left : no_axis;
    NodeId copy = factors_.variable(0);
    if (operand_count(node.operation) > 0) {
      const int a = axes_[node.left], b = axes_[node.right];
      axis = a == no_axis || a == b ? b : b == no_axis ? a : many_axes;
      if (axis != many_axes) {
        copy = operand_count(node.operation) == 1
                   ? factors_.apply(node.operation, factor(node.left))
                   : factors_.apply(node.operation, factor(node.left), factor(node.right));
      }
    }
    axes_.push_back(axis);
    copies_.push_back(copy);
  }

  std::set<std::pair<int, NodeId>> one_axis_parts(std::vector<NodeId> pending) {
    std::set<std::pair<int, NodeId>> parts;
    for (std::set<NodeId> seen; !pending.empty();) {
      const NodeId id = pop(pending);
      if (axes_[id] >= 0) parts.emplace(axes_[id], copies_[id]);
      if (axes_[id] != many_axes || !seen.insert(id).second) continue;
      pending.insert(pending.end(), {graph_[id].left, graph_[id].right});
    }
    return parts;
  }

  NodeId factor(NodeId id) {
    return graph_.is_constant(id) ? factors_.constant(graph_.value(id)) : copies_[id];
  }

  NodeId scaled_factor(const T& weight, NodeId id) {
    return factors_.apply(Op::multiply, factors_.constant(weight), id);
  }

  Term<T> leaf(int axis, NodeId id) { return diagram_.node(axis, {{id, {T(1)}}}); }

  Term<T> product(const Term<T>& a, const Term<T>& b, Operation times = Op::multiply) {
    return diagram_.product(a, b, [&](int f, int g) { return factors_.apply(times, f, g); });
  }

  template <class Item>
  Item pop(std::vector<Item>& pending) {
    if (++visits_ > most_visits) throw LimitError("too many terms");
    Item item = pending.back();
    pending.pop_back();
    return item;
  }

  Summands summands(NodeId root, const T& scale = T(1)) {
    Summands parts;
    for (std::vector<std::pair<T, NodeId>> pending{{scale, root}}; !pending.empty();) {
      const auto [weight, id] = pop(pending);
      const auto [operation, left, right] = graph_[id];
      if (axes_[id] == no_axis) {
        parts.constant += weight * graph_.value(id);
      } else if (axes_[id] != many_axes) {
        const NodeId part = scaled_factor(weight, factor(id));
        const auto [entry, is_new] = parts.by_axis.try_emplace(axes_[id], part);
        if (!is_new) entry->second = factors_.apply(Op::add, entry->second, part);
      } else if (operation == Op::add || operation == Op::subtract) {
        pending.emplace_back(weight, left);
        pending.emplace_back(operation == Op::add ? weight : -weight, right);
      } else if (operation == Op::negate) {
        pending.emplace_back(-weight, left);
      } else if (operation == Op::multiply && graph_.is_constant(left)) {
        pending.emplace_back(weight * graph_.value(left), right);
      } else if (operation == Op::multiply && graph_.is_constant(right)) {
        pending.emplace_back(weight * graph_.value(right), left);
      } else if (operation == Op::divide && graph_.is_constant(right)) {
        pending.emplace_back(weight / graph_.value(right), left);
      } else {
        parts.coupled.emplace_back(weight, id);
      }
    }
    return parts;
  }

  std::vector<Term<T>> simple_terms(const Summands& parts) {
    std::vector<Term<T>> terms{{parts.constant}};
    for (const auto& [axis, id] : parts.by_axis) terms.push_back(leaf(axis, id));
    return terms;
  }

  /// Sums and products are flattened by loops, so the recursion follows the formula's nesting.
  Outcome term(NodeId id) {
    if (const auto known = terms_.find(id); known != terms_.end()) return known->second;
    return terms_[id] = new_term(id);
  }

  Outcome new_term(NodeId id) {
    const auto [operation, left, right] = graph_[id];
    switch (operation) {
      case Op::add:
      case Op::subtract:
      case Op::negate: return sum_term(id);
      case Op::multiply:
      case Op::divide: return product_term(id);
      case Op::gate: return gated(left, right);
      case Op::equal: return complement(left, right);
      case Op::exp: return exponential(left, T(1));
      case Op::sin:
      case Op::cos: return wave(operation, left);
      case Op::sinh:
      case Op::cosh: return hyperbolic(operation, left);
      case Op::power:
        if (!graph_.is_constant(left) || !(graph_.value(left) > 0)) return {};
        return exponential(right, log(graph_.value(left)));
      default: return {};
    }
  }

  Outcome sum_term(NodeId id) {
    const Summands parts = summands(id);
    std::vector<Term<T>> terms = simple_terms(parts);
    for (const auto& [weight, coupled] : parts.coupled) {
      const Outcome part = term(coupled);
      if (!part) return {};
      terms.push_back({weight * part->weight, part->node});
    }
    return diagram_.sum(std::move(terms));
  }

  Outcome product_term(NodeId root) {
    std::vector<Term<T>> terms;
    for (std::vector<std::pair<bool, NodeId>> pending{{false, root}}; !pending.empty();) {
      const auto [inverted, id] = pop(pending);
      const auto [operation, left, right] = graph_[id];
      if (axes_[id] == many_axes && (operation == Op::multiply || operation == Op::divide)) {
        pending.emplace_back(inverted, left);
        pending.emplace_back(inverted != (operation == Op::divide), right);
      } else if (const Outcome part = multiplicand(id, inverted)) {
        terms.push_back(*part);
      } else {
        return {};
      }
    }
    // From the last axis back, a factor on a new axis costs one edge.
    std::ranges::sort(terms, std::greater(), [&](const auto& t) { return diagram_.axis(t.node); });
    Term<T> result{T(1)};
    for (const Term<T>& part : terms) result = product(part, result);
    return result;
  }

  Outcome multiplicand(NodeId id, bool inverted) {
    if (axes_[id] == no_axis) return Term<T>{inverted ? 1 / graph_.value(id) : graph_.value(id)};
    if (axes_[id] != many_axes) {
      const NodeId one = factors_.constant(T(1));
      return leaf(axes_[id], inverted ? factors_.apply(Op::divide, one, factor(id)) : factor(id));
    }
    if (!inverted) return term(id);
    return graph_[id].operation == Op::exp ? exponential(graph_[id].left, T(-1)) : Outcome();
  }

  /// Each factor of the branch is gated by that of the condition on its axis.
  Outcome gated(NodeId condition, NodeId branch) {
    const Outcome gate = multiplicand(condition, false);
    const Outcome value = gate ? multiplicand(branch, false) : Outcome();
    return value ? Outcome(product(*gate, *value, Op::gate)) : Outcome();
  }

  /// (c == 0) = 1 − c, if c is 0 or 1.
  Outcome complement(NodeId condition, NodeId level) {
    if (!graph_.is_indicator(condition) || !graph_.equals(level, 0)) return {};
    const Outcome part = term(condition);
    return part ? Outcome(diagram_.sum({{T(1)}, {-part->weight, part->node}})) : Outcome();
  }

  /// exp(rate · argument).
  Outcome exponential(NodeId argument, const T& rate) {
    const Summands parts = summands(argument, rate);
    if (!parts.coupled.empty()) return {};
    Term<T> result{exp(parts.constant)};
    for (const auto& [axis, id] : parts.by_axis) {
      result = diagram_.node(axis, {{factors_.apply(Op::exp, id), result}});
    }
    return result;
  }

  Outcome hyperbolic(Operation operation, NodeId argument) {
    const Outcome rising = exponential(argument, T(1)), falling = exponential(argument, T(-1));
    if (!rising || !falling) return {};
    const T sign = operation == Op::cosh ? 1 : -1;
    return diagram_.sum(
        {{rising->weight / 2, rising->node}, {sign * falling->weight / 2, falling->node}});
  }

  /// The real and imaginary parts of ∏ exp(i·angle_q), by one rotation an axis.
  Outcome wave(Operation operation, NodeId argument) {
    const Summands parts = summands(argument);
    if (!parts.coupled.empty()) return {};
    Term<T> real{cos(parts.constant)}, imaginary{sin(parts.constant)};
    for (const auto& [axis, angle] : parts.by_axis) {
      const NodeId c = factors_.apply(Op::cos, angle), s = factors_.apply(Op::sin, angle);
      const Term<T> opposite{-imaginary.weight, imaginary.node};
      imaginary = diagram_.node(axis, {{s, real}, {c, imaginary}});
      real = diagram_.node(axis, {{c, real}, {s, opposite}});
    }
    return operation == Op::cos ? real : imaginary;
  }

  Graph<T>& graph_;
  Graph<T>& factors_;
  std::vector<int> axes_;
  std::vector<NodeId> copies_;
  Diagram<T> diagram_;
  std::map<NodeId, Outcome> terms_;
  long visits_ = 0;
};

}  // namespace

template <Real T>
Split<T> split(Graph<T>& graph, NodeId root, Graph<T>& factors) {
  try {
    return Splitter<T>(graph, factors).split(root);
  } catch (const LimitError&) {
    return {.remainder = root};
  }
}

template <Real T>
std::optional<Sum<T>> split_sum(Graph<T>& graph, NodeId root, Graph<T>& factors) {
  return Splitter<T>(graph, factors).split_sum(root);
}

template <Real T>
Vector<T> product_values(const Split<T>& split, const Graph<T>& factors, const Matrix<T>& points) {
  const Diagram<T>& diagram = split.diagram;
  std::map<std::pair<int, int>, Vector<T>> factor_values;
  for (const auto& [axis, ids] : diagram.factors(split.products)) {
    const Matrix<T> values = Program<T>(factors, ids).values(points.col(axis));
    for (Index k = 0; k < values.cols(); ++k) factor_values[{axis, ids[k]}] = values.col(k);
  }
  const std::vector<bool> reached = diagram.reached(split.products);
  Matrix<T> nodes = Matrix<T>::Zero(points.rows(), diagram.size());
  nodes.col(tensor::unit_node).setOnes();
  for (int node = 0; node < diagram.size(); ++node) {
    if (!reached[node]) continue;
    for (const auto& [factor, rest] : diagram.edges(node)) {
      Vector<T> part = rest.weight * nodes.col(rest.node);
      if (factor != tensor::unit_factor) {
        part.array() *= factor_values[{diagram.axis(node), factor}].array();
      }
      nodes.col(node) += part;
    }
  }
  return split.products.weight * nodes.col(split.products.node);
}

#define INSTANTIATE(T)                                                    \
  template Split<T> split(Graph<T>&, NodeId, Graph<T>&);                  \
  template std::optional<Sum<T>> split_sum(Graph<T>&, NodeId, Graph<T>&); \
  template Vector<T> product_values(const Split<T>&, const Graph<T>&, const Matrix<T>&);
HYPERCHEB_FOR_EACH_REAL(INSTANTIATE)

}  // namespace hypercheb::formula
