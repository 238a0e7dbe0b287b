// Fits to functions of inputs with laws. docs/laws.md is their manual.
#pragma once

#include "hypercheb/approximation/model.hpp"
#include "hypercheb/field/law.hpp"

namespace hypercheb {

/// Approximates f where its inputs are likely, so that its mean and its variance under their laws
/// meet the tolerance too. Uniform inputs give the same result as their box. A formula should have
/// the scope_of() the inputs.
template <Real T>
Field<T> fit(const FunctionArgument<T>& f, const RandomInputs<T>& inputs,
             const FitOptions<T>& options = {});

/// The same for every output of a model, from one set of runs.
template <Real T>
Field<T> fit(const Model<T>& model, const RandomInputs<T>& inputs,
             const FitOptions<T>& options = {});

/// Fits samples in the polynomials of the laws, which take the place of their box and their names.
template <Real T>
Field<T> fit_data(const Samples<T>& samples, const RandomInputs<T>& inputs,
                  const DataFitOptions<T>& options = {});

/// Points at which to run a model.
template <Real T>
struct WeightedPoints {
  Matrix<T> points;   ///< count × dim
  Vector<T> weights;  ///< Their sum with the values is the mean.
};

/// The nested grid of a set, with one point for each member, which fit_data() interpolates.
template <Real T>
WeightedPoints<T> grid_points(const RandomInputs<T>& inputs, const IndexSet& indices);

/// Halton, Sobol or random points that follow the laws, with equal weights.
template <Real T>
WeightedPoints<T> draw_points(const RandomInputs<T>& inputs, Index count,
                              PointKind kind = PointKind::sobol, std::uint64_t seed = 0);

}  // namespace hypercheb
