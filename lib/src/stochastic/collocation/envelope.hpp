// Bounds on what a datum does between the vertices of a grid.
#pragma once

#include "formula/search/interval.hpp"
#include "hypercheb/core/function.hpp"
#include "hypercheb/stochastic/mesh.hpp"

namespace hypercheb::stochastic {

/// A lower and an upper value for each vertex (i, j).
struct Envelope {
  Matrix<double> least, greatest;

  /// The least and the greatest up to `radius` vertices from each.
  Envelope widened(Index radius) const;
};

/// The samples of f, with a cell's range in place of each that says little about its cell. The
/// range of a thin feature also replaces those up to `spread` vertices from it. No bound goes
/// beyond `seen`.
Envelope bounding_data(const Function<double>& f, const Mesh& grid, const Vector<double>& samples,
                       const formula::Interval& seen, Index spread);

}  // namespace hypercheb::stochastic
