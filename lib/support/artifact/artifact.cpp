// Numbers into and out of an artifact's arrays.
#include "artifact/artifact.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>

#include "base/instantiate.hpp"
#include "base/text.hpp"
#include "hypercheb/core/error.hpp"

namespace hypercheb {
namespace {

using hdf5::Array;
using hdf5::Element;

template <Real T>
constexpr bool is_quad = precision_of<T> == Precision::binary128;

template <Real T>
constexpr Element element_of = std::same_as<T, float> ? Element::float32 : Element::float64;

template <Real T>
Array empty_array(std::vector<Index> shape) {
  if (is_quad<T>) shape.push_back(3);
  return {element_of<T>, std::move(shape)};
}

/// A quad is three doubles that sum to it, the leading one first.
template <Real T>
void store(Array& array, Index k, T value) {
  if constexpr (is_quad<T>) {
    for (Index part = 0; part < 3; ++part) {
      const double piece = array.data<double>()[3 * k + part] = static_cast<double>(value);
      value = isfinite(piece) ? value - piece : T(0);
    }
  } else {
    array.data<T>()[k] = value;
  }
}

template <Real T>
T fetch(const Array& array, Index k) {
  if constexpr (is_quad<T>) {
    const double* parts = array.data<double>() + 3 * k;
    return parts[1] == 0 ? T(parts[0]) : T(parts[2]) + T(parts[1]) + T(parts[0]);
  } else {
    return array.data<T>()[k];
  }
}

/// Three doubles hold a quad only inside the range of double. Entries that underflow beside a
/// larger one are below its rounding.
template <Real T>
void require_storable(const std::string& name, std::span<const T> values) {
  if constexpr (is_quad<T>) {
    T largest = 0;
    for (const T& value : values) {
      largest = isfinite(value) ? std::max(largest, abs(value)) : largest;
    }
    if (largest > 1e308 || (largest > 0 && largest < Artifact::least_quad)) {
      throw LimitError(
          fmt::format("cannot store {} of size {}: a file holds quad numbers from "
                      "1e-270 to 1e308; scale the problem",
                      name, to_text(largest)));
    }
  }
}

}  // namespace

Artifact::Artifact(std::string kind, Precision precision, Provenance provenance)
    : kind_(std::move(kind)), precision_(precision), provenance_(std::move(provenance)) {}

const std::string& Artifact::parameter(const std::string& name) const {
  const auto found = parameters().find(name);
  if (found == parameters().end()) refuse_contents("it has no parameter " + name);
  return found->second;
}

void Artifact::require_precision(Precision expected) const {
  if (precision_ == expected) return;
  throw InputError(fmt::format(
      "{} is in {} precision, not {}, and precisions cannot be mixed; make it again from the "
      "start with `precision={}`",
      path_, name(precision_), name(expected), name(expected)));
}

void Artifact::require_kind(std::initializer_list<std::string_view> kinds) const {
  if (std::ranges::count(kinds, kind_) > 0) return;
  refuse_kind(fmt::format("'{}'", fmt::join(std::span(kinds), "' or '")));
}

void Artifact::refuse_kind(std::string_view expected) const {
  throw FileError(fmt::format("{} is of the wrong kind: it is '{}', and this needs {}", path_,
                              kind_, expected));
}

void Artifact::refuse_contents(std::string_view cause) const {
  throw FileError(
      fmt::format("{} is damaged: {}; run the command that made it again", path_, cause));
}

const Array& Artifact::array(const std::string& name, Element element, std::size_t rank) const {
  const auto found = arrays_.find(name);
  if (found == arrays_.end() || found->second.element != element ||
      found->second.shape.size() != rank) {
    refuse_contents(fmt::format("its array {} is missing or of another type", name));
  }
  return found->second;
}

template <Real T>
const Array& Artifact::real_array(const std::string& name, std::size_t rank) const {
  const Array& found = array(name, element_of<T>, rank + (is_quad<T> ? 1 : 0));
  if (is_quad<T> && found.shape.back() != 3) refuse_contents(name + " is not in quad");
  return found;
}

template <Real T>
void Artifact::put_scalar(const std::string& name, const T& value) {
  put_vector<T>(name, Vector<T>::Constant(1, value));
}

template <Real T>
void Artifact::put_vector(const std::string& name, const Vector<T>& values) {
  require_storable<T>(name, {values.data(), values.data() + values.size()});
  Array& array = arrays_[name] = empty_array<T>({values.size()});
  for (Index k = 0; k < values.size(); ++k) store(array, k, values[k]);
}

template <Real T>
void Artifact::put_matrix(const std::string& name, const Matrix<T>& values) {
  require_storable<T>(name, {values.data(), values.data() + values.size()});
  Array& array = arrays_[name] = empty_array<T>({values.rows(), values.cols()});
  for (Index i = 0, k = 0; i < values.rows(); ++i) {
    for (Index j = 0; j < values.cols(); ++j) store(array, k++, values(i, j));
  }
}

template <Real T>
void Artifact::put_buffer(const std::string& name, const Buffer<T>& values) {
  if constexpr (is_quad<T>) {
    put_vector<T>(name, Eigen::Map<const Vector<T>>(values.data(), values.size()));
  } else {
    Array& array = arrays_[name];
    array.element = element_of<T>;
    array.shape = {values.size()};
    array.bytes = values.template reinterpreted<char>();
  }
}

void Artifact::put_integers(const std::string& name, std::span<const int> values) {
  Array& array = arrays_[name] = Array(Element::int32, {std::ssize(values)});
  std::copy(values.begin(), values.end(), array.data<int>());
}

void Artifact::put_text(const std::string& name, std::string_view text) {
  Array& array = arrays_[name] = Array(Element::byte, {std::ssize(text)});
  std::copy(text.begin(), text.end(), array.data<char>());
}

void Artifact::put_lines(const std::string& name, const std::vector<std::string>& lines) {
  std::string text;
  for (const std::string& line : lines) text += line + '\n';
  put_text(name, text);
}

void Artifact::put_part(const std::string& group, const Artifact& part) {
  const std::string prefix = group + '/';
  put_text(prefix + "kind", part.kind_);
  for (const auto& [name, array] : part.arrays_) arrays_[prefix + name] = array;
}

template <Real T>
T Artifact::scalar(const std::string& name) const {
  const Vector<T> values = vector<T>(name);
  if (values.size() != 1) refuse_contents(name + " is not one number");
  return values[0];
}

template <Real T>
Vector<T> Artifact::vector(const std::string& name) const {
  const Array& stored = real_array<T>(name, 1);
  Vector<T> values(stored.shape[0]);
  for (Index k = 0; k < values.size(); ++k) values[k] = fetch<T>(stored, k);
  return values;
}

template <Real T>
Matrix<T> Artifact::matrix(const std::string& name) const {
  const Array& stored = real_array<T>(name, 2);
  Matrix<T> values(stored.shape[0], stored.shape[1]);
  for (Index i = 0, k = 0; i < values.rows(); ++i) {
    for (Index j = 0; j < values.cols(); ++j) values(i, j) = fetch<T>(stored, k++);
  }
  return values;
}

template <Real T>
Buffer<T> Artifact::buffer(const std::string& name) const {
  const Array& stored = real_array<T>(name, 1);
  if constexpr (is_quad<T>) {
    Buffer<T> values(stored.shape[0]);
    for (Index k = 0; k < values.size(); ++k) values.data()[k] = fetch<T>(stored, k);
    return values;
  } else {
    return stored.bytes.reinterpreted<T>();
  }
}

std::vector<int> Artifact::integers(const std::string& name) const {
  const Array& stored = array(name, Element::int32, 1);
  return {stored.data<int>(), stored.data<int>() + stored.shape[0]};
}

int Artifact::integer(const std::string& name) const {
  const std::vector<int> values = integers(name);
  if (values.size() != 1) refuse_contents(name + " is not one number");
  return values[0];
}

std::string Artifact::text(const std::string& name) const {
  const Array& stored = array(name, Element::byte, 1);
  return {stored.bytes.data(), stored.bytes.data() + stored.bytes.size()};
}

std::vector<std::string> Artifact::lines(const std::string& name) const {
  const std::string whole = has(name) ? text(name) : "";
  const std::vector<std::string_view> pieces = split(whole, '\n');
  return {pieces.begin(), pieces.end() - 1};
}

Artifact Artifact::part(const std::string& group) const {
  Artifact part(text(group + "/kind"), precision_);
  part.path_ = path_;
  for (const auto& [name, array] : arrays_) {
    if (name.starts_with(group + '/')) part.arrays_[name.substr(group.size() + 1)] = array;
  }
  return part;
}

#define INSTANTIATE(T)                                                      \
  template void Artifact::put_scalar(const std::string&, const T&);         \
  template void Artifact::put_vector(const std::string&, const Vector<T>&); \
  template void Artifact::put_matrix(const std::string&, const Matrix<T>&); \
  template void Artifact::put_buffer(const std::string&, const Buffer<T>&); \
  template T Artifact::scalar(const std::string&) const;                    \
  template Vector<T> Artifact::vector(const std::string&) const;            \
  template Matrix<T> Artifact::matrix(const std::string&) const;            \
  template Buffer<T> Artifact::buffer(const std::string&) const;
HYPERCHEB_FOR_EACH_REAL(INSTANTIATE)

}  // namespace hypercheb
