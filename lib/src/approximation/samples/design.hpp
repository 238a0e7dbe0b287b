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

/// Each throws an InputError unless a fit can be made.
template <Real T>
void require_values(const Matrix<T>& points, const Vector<T>& values);
void require_enough(Index distinct, Index rows, int dim, const SampleOptions& options);

/// The box that the points span.
template <Real T>
Box<T> range_of(const Matrix<T>& points);

/// Rows that only repeat others add nothing. Those with other values are evidence of noise.
template <Real T>
Design<T> design_of(const Box<T>& box, const Matrix<T>& points, const Vector<T>& values,
                    const DistinctSamples<T>& distinct);

/// A fit whose estimate does not yet allow for what its samples cannot show.
template <Real T>
struct Candidate {
  SampleFit<T> fit;
  Vector<T> between_levels;  ///< See errors_between_levels().
  T at_corners =
      0;  ///< An error that the estimate must cover, but that is no sign of an empty part.
};

/// Σ |c_m| over the members that are among the last `depth` of their line on some axis. Axes that
/// were not sampled at all are left aside.
template <Real T>
T size_of_highest_terms(const IndexSet& indices, const Vector<T>& coefficients, Index depth);

template <Real T>
Candidate<T> interpolant_of(const Expansion<T>& f, const T& truncation, const T& misfit,
                            const Design<T>& design);

}  // namespace hypercheb
