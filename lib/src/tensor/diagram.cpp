#include "tensor/diagram.hpp"

#include <algorithm>
#include <set>

#include "base/instantiate.hpp"
#include "hypercheb/core/error.hpp"

namespace hypercheb::tensor {
namespace {

/// Only products can make a diagram much larger than its formula.
constexpr std::size_t most_multiplied_edges = 200'000;

}  // namespace

template <Real T>
Term<T> Diagram<T>::node(int axis, std::vector<Edge> edges) {
  const auto key = [](const Edge& edge) { return std::pair(edge.factor, edge.rest.node); };
  std::ranges::sort(edges, {}, key);
  for (std::size_t k = 0; k < edges.size(); ++k) {
    if (k + 1 < edges.size() && key(edges[k]) == key(edges[k + 1])) {
      edges[k + 1].rest.weight += edges[k].rest.weight;
    } else if (edges[k].rest.weight != 0) {
      edges_.push_back(edges[k]);
    }
  }
  if (edges_.size() == starts_.back()) return {};
  axes_.push_back(axis);
  starts_.push_back(edges_.size());
  return {T(1), size() - 1};
}

template <Real T>
Term<T> Diagram<T>::sum(std::vector<Term<T>> terms) {
  if (terms.size() == 1) return terms[0];
  std::ranges::sort(terms, std::greater(), [&](const Term<T>& term) { return axis(term.node); });
  Term<T> later;
  auto term = terms.begin();
  for (; term != terms.end() && term->node == unit_node; ++term) later.weight += term->weight;
  while (term != terms.end()) {
    const int current = axis(term->node);
    std::vector<Edge> joined{{unit_factor, later}};
    for (; term != terms.end() && axis(term->node) == current; ++term) {
      for (const Edge& edge : edges(term->node)) {
        joined.push_back({edge.factor, {term->weight * edge.rest.weight, edge.rest.node}});
      }
    }
    later = node(current, std::move(joined));
  }
  return later;
}

template <Real T>
Term<T> Diagram<T>::product(const Term<T>& a, const Term<T>& b, const FactorProduct& multiply) {
  if (a.weight == 0 || b.weight == 0) return {};
  const Term<T> nodes = node_product(a.node, b.node, multiply);
  return {a.weight * b.weight * nodes.weight, nodes.node};
}

/// Each level of the recursion is on a later axis.
template <Real T>
Term<T> Diagram<T>::node_product(int a, int b, const FactorProduct& multiply) {
  if (a == unit_node || b == unit_node) return {T(1), a == unit_node ? b : a};
  const std::pair<int, int> key = std::minmax(a, b);
  if (const auto known = products_.find(key); known != products_.end()) return known->second;

  const int first_axis = std::min(axis(a), axis(b));
  const auto on_first_axis = [&](int node) -> std::vector<Edge> {
    if (axis(node) > first_axis) return {{unit_factor, {T(1), node}}};
    return {edges(node).begin(), edges(node).end()};
  };
  const std::vector<Edge> left = on_first_axis(a), right = on_first_axis(b);
  multiplied_edges_ += left.size() * right.size();
  if (multiplied_edges_ > most_multiplied_edges) throw LimitError("too many products");
  std::vector<Edge> pairs;
  for (const Edge& f : left) {
    for (const Edge& g : right) {
      const bool has_unit = f.factor == unit_factor || g.factor == unit_factor;
      pairs.push_back({has_unit ? std::max(f.factor, g.factor) : multiply(f.factor, g.factor),
                       product(f.rest, g.rest, multiply)});
    }
  }
  return products_[key] = node(first_axis, std::move(pairs));
}

template <Real T>
std::vector<bool> Diagram<T>::reached(const Term<T>& root) const {
  std::vector<bool> result(size());
  result[root.node] = true;
  for (int node = root.node; node > unit_node; --node) {
    if (!result[node]) continue;
    for (const Edge& edge : edges(node)) result[edge.rest.node] = true;
  }
  return result;
}

template <Real T>
std::map<int, std::vector<int>> Diagram<T>::factors(const Term<T>& root) const {
  const std::vector<bool> is_reached = reached(root);
  std::set<std::pair<int, int>> used;
  for (int node = 0; node < size(); ++node) {
    for (const Edge& edge : edges(node)) {
      if (is_reached[node] && edge.factor != unit_factor) used.emplace(axis(node), edge.factor);
    }
  }
  std::map<int, std::vector<int>> result;
  for (const auto& [on_axis, factor] : used) result[on_axis].push_back(factor);
  return result;
}

#define INSTANTIATE(T) template class Diagram<T>;
HYPERCHEB_FOR_EACH_REAL(INSTANTIATE)

}  // namespace hypercheb::tensor
