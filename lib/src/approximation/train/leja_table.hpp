#pragma once

#include "hypercheb/core/real.hpp"

namespace hypercheb::train {

/// A piece that needs more nodes than this has a kink, or is too wide.
inline constexpr Index most_leja_nodes = 256;

/// The Leja nodes of [−1, 1], and interpolation at the first n of them.
template <Real T>
class LejaTable {
 public:
  /// It holds at least so many nodes.
  static const LejaTable& of(Index count);

  const Vector<T>& nodes() const { return nodes_; }

  /// From values to Legendre coefficients, and back.
  Vector<T> series(Vector<T> values) const;
  Vector<T> values(const Vector<T>& series) const {
    return legendre_.topLeftCorner(series.size(), series.size()) * series;
  }

  /// The first `count` polynomials at one node.
  Vector<T> legendre_at(Index node, Index count) const { return legendre_.row(node).head(count); }

 private:
  explicit LejaTable(int count);

  Vector<T> nodes_;
  Matrix<T> legendre_;
  Matrix<T> factors_;  ///< Its LU factors. Their corners are those of its corners.
};

}  // namespace hypercheb::train
