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

/// About the statistics of a function. `estimate` is its largest error, and `error` that which they
/// feel.
template <Real T>
std::vector<std::string> statistics_doubts(const Spread<T>& spread, const T& estimate,
                                           const T& error);

/// A warning if some of the `values` of f at `points` are below `error`. A plain zero of f, around
/// which it rises well above that, is left out.
template <Real T>
std::vector<std::string> value_doubts(const Field<T>& f, const Matrix<T>& points,
                                      const Vector<T>& values, const T& error);

/// A warning if the integral leaves the range of T.
template <Real T>
std::vector<std::string> integral_doubts(const T& mean, const Box<T>& box);

/// A warning if some points are outside what the estimate covers, and the error may be worse there.
template <Real T>
std::vector<std::string> coverage_doubts(const Field<T>& f, const Matrix<T>& points);

/// Whether each point (count × dim) lies outside the covered part of the box.
template <Real T>
Eigen::Array<bool, Eigen::Dynamic, 1> are_uncovered(const Box<T>& box, const Matrix<T>& points);

/// The largest error that may be anywhere in the box, or 0 if nothing is known of it.
template <Real T>
T error_anywhere(const Accuracy<T>& accuracy);

}  // namespace hypercheb
