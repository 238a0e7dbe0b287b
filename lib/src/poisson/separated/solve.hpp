// The separated solver, for steady problems and for the heat equation at the inputs' end.
#pragma once

#include "hypercheb/poisson/separated.hpp"
#include "poisson/inputs.hpp"
#include "poisson/separated/discretisation.hpp"

namespace hypercheb::separated {

template <Real T>
struct Solved {
  Field<T> u;
  Discretisation discretisation;
};

template <Real T>
Solved<T> solve_to_tolerance(const Inputs<T>& inputs, const PoissonOptions<T>& options);

/// Makes no choice, and estimates no error.
template <Real T>
Field<T> solve_as(const Inputs<T>& inputs, const Discretisation& discretisation);

}  // namespace hypercheb::separated
