// The words for what an error estimate leaves open, whatever the method.
#pragma once

#include <string>
#include <vector>

#include "hypercheb/field/field.hpp"

namespace hypercheb {

template <Real T>
struct Spread {
  T mean;
  T deviation;  ///< The standard deviation, or a lower bound.
};

/// About the statistics of a function. `estimate` is the error of its mean, and `error` that which
/// they feel.
template <Real T>
std::vector<std::string> statistics_doubts(const Spread<T>& spread, const T& estimate,
                                           const T& error);

/// A warning if some of the `values` of f at `points` are below their `errors`. A plain zero of f,
/// around which it rises well above that, is left out.
template <Real T>
std::vector<std::string> value_doubts(const Field<T>& f, const Matrix<T>& points,
                                      const Vector<T>& values, const Vector<T>& errors);

/// A warning if a gradient, a row for each point, has hardly a digit above its error. One that is
/// small beside the function's size over the box's is left out.
template <Real T>
std::vector<std::string> gradient_doubts(const Field<T>& f, const Matrix<T>& points,
                                         const Matrix<T>& gradients, const Vector<T>& errors);

/// A warning if the integral leaves the range of T.
template <Real T>
std::vector<std::string> integral_doubts(const T& mean, const Box<T>& box);

}  // namespace hypercheb
