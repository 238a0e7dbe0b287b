#pragma once

#include "approximation/samples/levels.hpp"
#include "approximation/samples/repeats.hpp"
#include "hypercheb/approximation/samples.hpp"

namespace hypercheb {

/// Samples, and how their points are arranged.
template <Real T>
struct Design {
  Design(Box<T> domain, Matrix<T> reference_points, Vector<T> sampled_values)
      : box(std::move(domain)),
        reference(std::move(reference_points)),
        values(std::move(sampled_values)),
        magnitude(values.cwiseAbs().maxCoeff()),
        groups(group_near_points(reference.template cast<double>())),
        axes(find_levels(reference.template cast<double>(), places())) {}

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
  T at_corners =
      0;  ///< An error that the estimate must cover, but that is no sign of an empty part.
};

}  // namespace hypercheb
