// A field as the data of a fit or a problem.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "hypercheb/field/field.hpp"

namespace hypercheb {

/// What a Function that was made from a Field holds.
template <Real T>
struct FieldBatch {
  Field<T> field;

  Vector<T> operator()(const Matrix<T>& points) const { return field.values(points); }
};

/// The Field or Expansion that f was made from, if any.
template <Real T>
std::optional<Field<T>> field_of(const Function<T>& f);

/// What a result takes on from data that is itself approximate.
template <Real T>
struct Inheritance {
  T error = 0;  ///< The largest, where the data is used.
  std::vector<std::string> warnings = {};
};

/// For f on the product of the intervals [lower_q, upper_q], which may be points. It is empty
/// unless f was made from a field. A field that does not reach that far is an InputError.
template <Real T>
Inheritance<T> inheritance(const Function<T>& f, const Vector<T>& lower, const Vector<T>& upper);

/// Adds an error to the estimates of the values and of the mean.
template <Real T>
void add_inherited(const T& error, Accuracy<T>& accuracy) {
  for (auto* size :
       {&accuracy.error_estimate, &accuracy.mean_error_estimate, &accuracy.typical_error}) {
    if (*size) **size += error;
  }
}

/// The warning for an error of the data that the estimates cannot take in.
template <Real T>
std::string uncounted_error(const T& error);

/// Why a tolerance was missed, if it is for the error of the data.
template <Real T>
std::string inherited_cause(std::string_view datum, const T& error);

}  // namespace hypercheb
