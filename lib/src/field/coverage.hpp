// Where the estimates of a field hold.
#pragma once

#include <string>
#include <vector>

#include "hypercheb/field/field.hpp"

namespace hypercheb {

/// In the order of the columns of Accuracy::check_errors, and of the margins of its planes.
enum class Quantity { value, gradient };

/// Whether the estimate holds on all of the product of the intervals [lower_q, upper_q].
template <Real T>
bool covers(const Field<T>& f, const Vector<T>& lower, const Vector<T>& upper, Quantity quantity);

/// The estimate at each point (count × dim), or infinity if there is none.
template <Real T>
Vector<T> errors_at(const Field<T>& f, const Matrix<T>& points, Quantity quantity);

/// A warning if some points are outside what the estimate covers, and the error may be worse there.
template <Real T>
std::vector<std::string> coverage_doubts(const Field<T>& f, const Matrix<T>& points,
                                         Quantity quantity);

/// The largest error that may be anywhere in the box, or 0 if nothing is known of it.
template <Real T>
T error_anywhere(const Accuracy<T>& accuracy);

}  // namespace hypercheb
