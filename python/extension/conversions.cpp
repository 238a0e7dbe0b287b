#include "extension/conversions.hpp"

#include <cstring>
#include <span>

#include "base/buffer.hpp"
#include "base/instantiate.hpp"
#include "hypercheb/core/error.hpp"
#include "machine/parallel.hpp"

namespace hypercheb::python {
namespace {

/// So many rows stay in the cache while their columns are gathered.
constexpr Index rows_per_block = 256;
constexpr Index many_numbers = 100'000;

template <Real T>
py::object array_of(const Eigen::Ref<const Matrix<T>>& numbers, const py::tuple& shape) {
  using namespace py::literals;
  if constexpr (std::is_floating_point_v<T>) {
    using Rows = Eigen::Matrix<T, Eigen::Dynamic, Eigen::Dynamic, Eigen::RowMajor>;
    const auto [array, memory] = new_array<T>(shape);
    Eigen::Map<Rows>(memory, numbers.rows(), numbers.cols()) = numbers;
    return array;
  } else {
    const py::object decimal = py::module_::import("decimal").attr("Decimal");
    py::list items;
    for (const T& number : numbers.template reshaped<Eigen::RowMajor>())
      items.append(decimal(to_text(number)));
    return py::module_::import("numpy")
        .attr("array")(items, "dtype"_a = "object")
        .attr("reshape")(shape);
  }
}

template <Real T>
Matrix<T> from_buffer(const py::buffer_info& buffer) {
  if (buffer.ndim != 2 || buffer.itemsize != sizeof(T))
    throw InputError("an array has the wrong shape or precision");
  const auto* start = static_cast<const char*>(buffer.ptr);
  const Index rows = buffer.shape[0], row_step = buffer.strides[0];
  Matrix<T> numbers(rows, buffer.shape[1]);
  advise_huge_pages(numbers);
  parallel_runs(rows, rows_per_block, numbers.size() > many_numbers, [&](Index first, Index count) {
    for (Index j = 0; j < numbers.cols(); ++j) {
      const char* cell = start + first * row_step + j * buffer.strides[1];
      for (T& number : std::span(&numbers(first, j), count)) {
        std::memcpy(&number, cell, sizeof(T));
        cell += row_step;
      }
    }
  });
  return numbers;
}

template <Real T>
Matrix<T> from_texts(const py::handle& array) {
  const auto [rows, columns] = array.attr("shape").cast<std::pair<Index, Index>>();
  const auto texts = array.attr("ravel")().attr("tolist")().cast<std::vector<std::string>>();
  Matrix<T> numbers(rows, columns);
  for (Index k = 0; k < numbers.size(); ++k) {
    const std::optional<T> number = parse_real<T>(texts.at(k));
    if (!number) throw InputError("'" + texts[k] + "' is not a number");
    numbers(k / columns, k % columns) = *number;
  }
  return numbers;
}

}  // namespace

template <Real T>
py::object to_python(const T& number) {
  if constexpr (std::same_as<T, double>) {
    return py::float_(number);
  } else {
    return to_python<T>(Vector<T>(Vector<T>::Constant(1, number)))[py::int_(0)];
  }
}

template <Real T>
py::object to_python(const Vector<T>& numbers) {
  return array_of<T>(numbers, py::make_tuple(numbers.size()));
}

template <Real T>
py::object to_python(const Matrix<T>& numbers) {
  return array_of<T>(numbers, py::make_tuple(numbers.rows(), numbers.cols()));
}

py::object to_python(std::string_view text) {
  return py::bytes(text.data(), text.size()).attr("decode")("utf-8", "replace");
}

py::object to_python(const std::vector<std::string>& texts) {
  py::list list;
  for (const std::string& text : texts) list.append(to_python(text));
  return list;
}

template <Real T>
Matrix<T> matrix_from(const py::handle& array) {
  if constexpr (std::is_floating_point_v<T>) {
    return from_buffer<T>(array.cast<py::buffer>().request());
  } else {
    return from_texts<T>(array);
  }
}

#define INSTANTIATE(T)                             \
  template py::object to_python(const T&);         \
  template py::object to_python(const Vector<T>&); \
  template py::object to_python(const Matrix<T>&); \
  template Matrix<T> matrix_from<T>(const py::handle&);
HYPERCHEB_FOR_EACH_REAL(INSTANTIATE)

}  // namespace hypercheb::python
