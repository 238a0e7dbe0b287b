// Bounds on the change in u when a datum changes by at most 1. Each is the maximum of a function
// of one variable that lies above that change, by the maximum principle.
#pragma once

#include "poisson/inputs.hpp"

namespace hypercheb::separated {

/// What an operator does to data on the whole.
template <Real T>
struct Response {
  T to_source;     ///< max |u| for the source 1.
  T growth = 1;    ///< How far u may exceed its boundary and initial values.
  T reaction = 0;  ///< A lower bound on c, if that is positive.
};

/// That of −Δ + max(c, 0) with the problem's conditions. For pure Neumann data, where the principle
/// does not hold, it is the right order of size.
template <Real T>
Response<T> classical_response(const Problem<T>& problem);

/// `diffusivity` is a typical a/w across the input's face.
template <Real T>
T sensitivity(const Problem<T>& problem, const Response<T>& response, const Input<T>& input,
              const T& diffusivity = T(1));

}  // namespace hypercheb::separated
