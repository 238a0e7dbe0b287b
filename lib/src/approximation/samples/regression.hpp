// Least squares on given samples, checked by leaving each place out in turn.
#pragma once

#include <optional>

#include "approximation/samples/levels.hpp"
#include "approximation/samples/repeats.hpp"
#include "hypercheb/approximation/samples.hpp"

namespace hypercheb {

/// Samples, and how their points are arranged.
template <Real T>
struct Design {
  Design(Box<T> domain, Matrix<T> reference_points, Vector<T> sampled_values);

  Index places() const { return count_places(groups, values.size()); }

  Box<T> box;
  Matrix<T> reference;  ///< The points, mapped to [−1, 1]^dim.
  Vector<T> values;
  T magnitude;  ///< max |value|
  Groups groups;
  std::vector<Levels> axes;
};

/// A fit whose estimate does not yet allow for what its samples cannot show.
template <Real T>
struct Candidate {
  SampleFit<T> fit;
  Vector<T> between_levels;  ///< See errors_between_levels().
};

/// Throws an InputError unless the samples determine every coefficient.
template <Real T>
Candidate<T> regress_on(const IndexSet& indices, const Design<T>& design);

/// On the set of this shape, within the degrees that the levels determine, that predicts best.
template <Real T>
Candidate<T> choose_level(Shape shape, const Design<T>& design);

/// The degree of a polynomial that vanishes at all the points, though no axis has too few levels
/// for it. Only low degrees are tried, which a fit of degree `fitted` has not ruled out.
template <Real T>
std::optional<int> vanishing_degree(const Design<T>& design, int fitted);

}  // namespace hypercheb
