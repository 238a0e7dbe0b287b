// All that the solver chose for a problem, in a form that another precision can follow.
#pragma once

#include <map>
#include <optional>
#include <variant>
#include <vector>

#include "hypercheb/field/field.hpp"
#include "hypercheb/indices/index_set.hpp"
#include "hypercheb/sampling/points.hpp"

namespace hypercheb::separated {

/// How the part of a datum that does not split was interpolated on one cell.
struct DataFit {
  IndexSet indices;
  PointKind points;
};

struct DataFits {
  std::vector<DataFit> cells;
  bool is_unsplit;                          ///< Nothing was split off.
  std::optional<Field<double>> whole = {};  ///< Instead of cells, one fit on the whole box.
  bool is_shared = false;                   ///< Whether that serves other faces too.
};

/// The trapezoidal rule in s, where t is about exp(s).
struct TimeSteps {
  double step;
  double node;  ///< One of the values of s.
};

/// One polynomial on each axis.
struct SpectralChoice {
  int degree;
  std::optional<double> filter_floor = {};  ///< See filter_window(); empty for no filter.
  std::optional<TimeSteps> times = {};      ///< Empty if all coefficients were computed.
};

/// How fine the elements' polynomials and the rules in time and on the contour are.
struct Resolution {
  int degree;
  double exponent;  ///< The rules' errors are about exp(−exponent).
  int level;        ///< Counts the refinements. Each also varies what the other two do not set.
};

struct ElementChoice {
  Resolution resolution;
  std::vector<std::vector<double>> meshes;  ///< For each axis.
};

struct Discretisation {
  std::variant<SpectralChoice, ElementChoice> method;
  double data_tolerance = 0;
  std::map<int, DataFits> fits = {};  ///< By the number of the input.
};

}  // namespace hypercheb::separated
