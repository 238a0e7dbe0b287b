// The whole right-hand side as one train. A term of the source has a function on every axis; a
// term of a face has the load of that end on the face's own axis.
#pragma once

#include <algorithm>
#include <string>
#include <vector>

#include "hypercheb/poisson/problem.hpp"
#include "poisson/probes.hpp"
#include "poisson/separated/discretisation.hpp"
#include "tensor/train.hpp"

namespace hypercheb::separated {

template <Real T>
struct Factor {
  Vector<T> series;  ///< Legendre coefficients; empty for the load of an end.
  int side = 0;      ///< Which end.
};

template <Real T>
struct RightSide {
  tensor::Train<T> train;
  std::vector<std::vector<Factor<T>>> factors;  ///< For each axis.

  int degree = 0;            ///< The highest that matters in any factor.
  T boundary_magnitude = 0;  ///< The largest |u| seen in Dirichlet data.
  T data_effect = 0;         ///< A bound on what the errors of the data do to u.
  T fit_effect = 0;          ///< The part of that which a tighter tolerance would reduce.
  T inherited_effect = 0;    ///< The largest part of it from a datum that is a Field.
  std::string inherited_cause;
  /// [k]: on u, of the source's terms of degree k, which a lower one omits.
  Vector<T> tail_effects;
  T defect_allowance = 0;  ///< How far pure Neumann data may miss compatibility through its errors.
  Index samples = 0;
  DataFits fits;
  std::vector<std::string> warnings;  ///< For each datum that missed the tolerance.
  std::vector<std::string> doubts;    ///< About what the samples of the data may have missed.

  T omitted_effect(int solution_degree) const {
    return tail_effects.tail(std::max<Index>(tail_effects.size() - solution_degree - 1, 0)).sum();
  }
};

struct DataLimits {
  double tolerance;    ///< For each datum, relative to its size.
  Index max_samples;   ///< For all of them.
  int highest_degree;  ///< Of a projected factor.
  DataFits fits = {};  ///< Those that are to be made again as they were, and not adapted.
};

/// `features` are the problem's landmarks.
template <Real T>
RightSide<T> right_side(const Problem<T>& problem, const Matrix<T>& features,
                        const DataLimits& limits);

/// A condition on the reference interval is alpha·u + (beta / h)·∂u = data. This makes it an End.
template <Real T>
T end_scale(const Problem<T>& problem, Face face) {
  const Condition<T>& condition = problem.faces[face.axis][face.side];
  return condition.alpha + condition.beta / problem.box.half_width(face.axis);
}

}  // namespace hypercheb::separated
