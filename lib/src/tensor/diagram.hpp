// A sum of products of one-variable factors, with common tails shared. A node on axis q is
//
//   Σ over its edges of  factor(x_q) · weight · (a node on a later axis),
//
// and the last node of every path is the constant 1. So Σ x_q², (Σ x_q)³ and sin(Σ x_q) each take a
// few edges an axis, though the last has 2^(Q−1) products when multiplied out.
#pragma once

#include <functional>
#include <map>
#include <span>
#include <utility>
#include <vector>

#include "hypercheb/core/limits.hpp"
#include "hypercheb/core/real.hpp"

namespace hypercheb::tensor {

/// The node that is the constant 1.
inline constexpr int unit_node = 0;

/// The factor that is the constant 1. What the others stand for is the caller's business.
inline constexpr int unit_factor = -1;

/// weight × node.
template <Real T>
struct Term {
  T weight = 0;
  int node = unit_node;
};

template <Real T>
class Diagram {
 public:
  struct Edge {
    int factor;
    Term<T> rest;
  };

  /// Names the product of two factors on one axis.
  using FactorProduct = std::function<int(int, int)>;

  /// A new node. Each edge must lead to a later axis.
  Term<T> node(int axis, std::vector<Edge> edges);

  Term<T> sum(std::vector<Term<T>> terms);
  Term<T> product(const Term<T>& a, const Term<T>& b, const FactorProduct& multiply);

  /// An edge leads to a node that was made before its own.
  int size() const { return static_cast<int>(axes_.size()); }
  int axis(int node) const { return axes_[node]; }
  std::span<const Edge> edges(int node) const {
    return {edges_.data() + starts_[node], edges_.data() + starts_[node + 1]};
  }

  /// For each axis that `root` depends on, its factors other than the unit, ascending.
  std::map<int, std::vector<int>> factors(const Term<T>& root) const;

  /// Whether `root` leads to each node.
  std::vector<bool> reached(const Term<T>& root) const;

 private:
  Term<T> node_product(int a, int b, const FactorProduct& multiply);

  std::vector<int> axes_{max_dim + 1};  ///< The unit comes after every axis, and after the time.
  std::vector<std::size_t> starts_{0, 0};
  std::vector<Edge> edges_;
  std::map<std::pair<int, int>, Term<T>> products_;
  std::size_t multiplied_edges_ = 0;
};

}  // namespace hypercheb::tensor
