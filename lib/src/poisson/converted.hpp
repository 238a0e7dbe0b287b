// The same problem in another precision.
#pragma once

#include "field/converted.hpp"
#include "hypercheb/poisson/problem.hpp"

namespace hypercheb {

template <Real To, Real From>
Datum<To> converted(const Datum<From>& datum) {
  if (datum.constant()) return Datum<To>(To(*datum.constant()));
  if (datum.formula()) return Datum<To>(*datum.formula());
  const Function<To> function = converted<To>(static_cast<const Function<From>&>(datum));
  return datum.has_time() ? Datum<To>::in_time(function) : Datum<To>(function);
}

template <Real To, Real From>
Problem<To> converted(const Problem<From>& problem) {
  Problem<To> result(converted<To>(problem.box), converted<To>(problem.source));
  result.reaction = To(problem.reaction);
  result.varying_reaction = converted<To>(problem.varying_reaction);
  result.periodic = problem.periodic;
  for (const Datum<From>& a : problem.diffusion) result.diffusion.push_back(converted<To>(a));
  for (const Datum<From>& b : problem.drift) result.drift.push_back(converted<To>(b));
  for (const auto& [axis, x] : problem.breakpoints)
    result.breakpoints.push_back({axis, meant<To>(x)});
  for (int axis = 0; axis < problem.dim(); ++axis) {
    for (const int side : {0, 1}) {
      const auto& [alpha, beta, data] = problem.faces[axis][side];
      result.faces[axis][side] = {To(alpha), To(beta), converted<To>(data)};
    }
  }
  return result;
}

}  // namespace hypercheb
