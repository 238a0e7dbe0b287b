// Numbers, arrays and text between the library and Python; hypercheb/_numbers.py is the other
// half. Single and double numbers are NumPy's. A quad arrives as text, and leaves as a Decimal.
#pragma once

#include <string>
#include <vector>

#include "extension/guest.hpp"
#include "hypercheb/core/quad.hpp"

namespace hypercheb::python {

template <Real T>
py::object to_python(const T& number);
template <Real T>
py::object to_python(const Vector<T>& numbers);
template <Real T>
py::object to_python(const Matrix<T>& numbers);

/// A message may quote a user's bytes, which need not be UTF-8.
py::object to_python(std::string_view text);
py::object to_python(const std::vector<std::string>& texts);

template <class Value>
py::object to_python(const std::optional<Value>& value) {
  return value ? to_python(*value) : py::none();
}

/// A new array in C order, and its memory. Only the buffer protocol is used, so that one build
/// serves every version of NumPy.
template <class Element>
std::pair<py::object, Element*> new_array(const py::tuple& shape) {
  const py::buffer array =
      py::module_::import("numpy").attr("zeros")(shape, py::format_descriptor<Element>::format());
  return {array, static_cast<Element*>(array.request(/*writable=*/true).ptr)};
}

/// From an array of two dimensions in any layout, whose elements are those of the precision.
template <Real T>
Matrix<T> matrix_from(const py::handle& array);

template <Real T>
std::vector<T> list_from(const py::handle& array) {
  const Matrix<T> numbers = matrix_from<T>(array);
  return {numbers.data(), numbers.data() + numbers.size()};
}

}  // namespace hypercheb::python
