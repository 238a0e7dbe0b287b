// The three test functions of De Luigi, Dumont and Maire (2010), on [−1, 1]^dim:
//   f1 = exp(Σx/dim)
//   f2 = ∏ S(x_q), with S the natural cubic spline through cos(x/2) at equidistant knots
//   f3 = exp(Σx/(2·dim))
#pragma once

#include <array>
#include <string_view>

#include "hypercheb/poisson/problem.hpp"

namespace hypercheb {

inline constexpr std::array<std::string_view, 3> paper_function_names{"f1", "f2", "f3"};

/// The paper says "7 equidistant points". If those are the inner ones, there are 9 knots.
inline constexpr int usual_knots = 7;

template <Real T>
struct PaperFunction {
  Function<T> value;
  Function<T> minus_laplacian;
  T integral;
  int dim;

  /// The Dirichlet problem that has this function as its solution.
  Problem<T> problem() const {
    return {Box<T>(dim), minus_laplacian, Condition<T>::dirichlet(value)};
  }
};

template <Real T>
PaperFunction<T> paper_function(std::string_view name, int dim, int knots = usual_knots);

}  // namespace hypercheb
