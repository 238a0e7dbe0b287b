// Piecewise polynomials of one variable. A function is held as its Legendre coefficients on each
// element: that of P_k on element e has the place e · (degree + 1) + k.
#pragma once

#include <algorithm>
#include <vector>

#include "hypercheb/core/real.hpp"

namespace hypercheb::axis {

/// Ascending, with both ends of the axis.
template <Real T>
using Nodes = std::vector<T>;

template <Real T>
void sort_nodes(Nodes<T>& nodes) {
  std::ranges::sort(nodes);
  nodes.erase(std::unique(nodes.begin(), nodes.end()), nodes.end());
}

/// The distance from x to the nearest node.
template <Real T>
T distance(const Nodes<T>& nodes, const T& x) {
  const auto above = std::lower_bound(nodes.begin() + 1, nodes.end() - 1, x);
  return std::min<T>(abs(*above - x), abs(x - *(above - 1)));
}

/// About the spacing of the numbers at x. It stops falling far below the length of the axis.
template <Real T>
T spacing(const T& x, const T& length) {
  return epsilon<T>() * std::max<T>(abs(x), epsilon<T>() * length);
}

enum class Order { value, slope };

template <Real T>
struct Space {
  Nodes<T> nodes;
  int degree;

  Index elements() const { return std::ssize(nodes) - 1; }
  Index size() const { return elements() * (degree + 1); }
  T width(Index element) const { return nodes[element + 1] - nodes[element]; }
  T length() const { return nodes.back() - nodes.front(); }

  /// A node belongs to the element above it, if there is one.
  Index element_of(const T& x) const {
    return std::upper_bound(nodes.begin() + 1, nodes.end() - 1, x) - nodes.begin() - 1;
  }

  /// For functions in the rows of `series`: a column for each point. Ascending points are fastest.
  Matrix<T> evaluate(const Matrix<T>& series, const Vector<T>& x, Order order = Order::value) const;

  /// The mean of each row's function.
  Vector<T> means(const Matrix<T>& series) const;

  /// Each row's function as a column, in a basis that is orthonormal under the uniform measure and
  /// starts with the constant 1.
  Matrix<T> orthonormal(const Matrix<T>& series) const;
};

}  // namespace hypercheb::axis
