// The axes of a problem in groups that are alike, with their scales and their meshes.
#pragma once

#include <vector>

#include "poisson/separated/data/right_side.hpp"
#include "poisson/separated/separation.hpp"

namespace hypercheb::separated {

/// Over the inside of an axis. Heat spreads over the distance speed · √t in the time t.
template <Real T>
struct Scales {
  T slowest, fastest;  ///< Of the speed √(a/w).
  T least_weight;
  T drift_rate;  ///< The largest b²/(aw): after its inverse, drift outruns diffusion.
  T peclet;      ///< ∫ |b|/a dx
};

template <Real T>
struct Group {
  axis::Operator<T> l;
  std::vector<Factor<T>> factors;
  Nodes<T> planes;  ///< The ends and the breakpoints.
  Scales<T> scales;
  int axis;  ///< The first of them.

  T length() const { return planes.back() - planes.front(); }
};

/// Lengths that hold for all axes are divided by the speed, and so are square roots of times.
template <Real T>
struct Layout {
  std::vector<Group<T>> groups;
  std::vector<int> group_of_axis;
  T reaction;

  T unit;     ///< The least length on which the solution may vary, away from its singular edges.
  T longest;  ///< Of the axes.

  const Group<T>& on(int axis) const { return groups[group_of_axis[axis]]; }

  /// Whether nothing shows that the solution has a singularity or a thin layer.
  bool may_be_smooth() const;
};

/// `factors` has a list for each axis, and may have one more. `time` is that of the heat equation.
template <Real T>
Layout<T> layout_of(const Problem<T>& problem, const Separation<T>& l,
                    const std::vector<std::vector<Factor<T>>>& factors, std::optional<T> time);

/// The first resolution that may meet a tolerance, and those after it.
template <Real T>
Resolution resolution_for(double tolerance, int dim, int level);

/// A mesh on which this degree resolves the group's data and coefficients, graded towards its
/// planes down to `depth`, if one is given.
template <Real T>
Nodes<T> first_mesh(const Layout<T>& layout, const Group<T>& group, int degree, const T& tolerance,
                    std::optional<T> depth);

/// That of a later level: eight times deeper for each, and from the second on with its widest
/// elements halved.
template <Real T>
Nodes<T> refined_mesh(Nodes<T> nodes, const Group<T>& group, std::optional<T> depth, int level);

}  // namespace hypercheb::separated
