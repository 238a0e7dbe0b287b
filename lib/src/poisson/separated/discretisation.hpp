// All that the solver chose for a problem, in a form that another precision can follow.
#pragma once

#include <map>
#include <optional>

#include "hypercheb/poisson/separated.hpp"
#include "hypercheb/sampling/points.hpp"

namespace hypercheb::separated {

/// How the part of a datum that does not split was interpolated.
struct DataFit {
  IndexSet indices;
  PointKind points;
  bool is_whole;  ///< Nothing was split off.
};

/// By datum_number().
using DataFits = std::map<int, DataFit>;

/// The trapezoidal rule in s, where t is about exp(s).
struct TimeRule {
  double step;
  double node;  ///< One of the values of s.
};

struct Discretisation {
  int degree;
  std::optional<double> filter_floor = {};  ///< See filter_high_degrees(); empty for no filter.
  std::optional<TimeRule> times = {};       ///< Empty if all coefficients were computed.
  double data_tolerance = 0;
  DataFits fits = {};
};

template <Real T>
struct Solved {
  PoissonResult<T> result;
  Discretisation discretisation;
};

/// What solve() does.
template <Real T>
Solved<T> solve_to_tolerance(const Problem<T>& problem, const PoissonOptions<T>& options);

/// Makes no choice, and estimates no error.
template <Real T>
Solution<T> solve_as(const Problem<T>& problem, const Discretisation& discretisation);

}  // namespace hypercheb::separated
