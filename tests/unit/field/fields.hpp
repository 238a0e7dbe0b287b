// Fields whose values are known in closed form.
#pragma once

#include <algorithm>

#include "hypercheb/approximation/fit.hpp"
#include "hypercheb/poisson/poisson.hpp"
#include "polynomials.hpp"

namespace hypercheb::test {

template <Real T>
Matrix<T> points_in(const Box<T>& box, Index count = 40) {
  return box.from_reference(T(0.9) * random_matrix<T>(count, box.dim(), 7));
}

template <Real T>
Vector<T> exact_values(const std::string& formula, const Matrix<T>& points) {
  return Formula(formula, static_cast<int>(points.cols())).function<T>().values(points);
}

/// Π sin(πx_i), the lowest mode of the unit cube, as the solver finds it.
template <Real T>
Field<T> lowest_mode(int dim, double tolerance) {
  const Formula source("Q*pi^2*prod(i, sin(pi*x[i]))", dim);
  return poisson(Problem<T>(Box<T>(dim, 0, 1), source), {.tolerance = tolerance});
}

inline bool mentions(const std::vector<std::string>& warnings, const std::string& words) {
  return std::ranges::any_of(
      warnings, [&](const std::string& text) { return text.find(words) != std::string::npos; });
}

}  // namespace hypercheb::test
