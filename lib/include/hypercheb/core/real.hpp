// The scalar types, and the vectors and matrices made of them.
#pragma once

// Eigen allocates according to the vector width that it is compiled for. One fixed alignment lets
// matrices pass between the library and a program that was built with other flags.
#ifndef EIGEN_MAX_ALIGN_BYTES
#define EIGEN_MAX_ALIGN_BYTES 64
#endif

#include <Eigen/Core>
#include <cmath>
#include <concepts>
#include <limits>
#include <optional>
#include <string>
#include <string_view>

#include "hypercheb/config.hpp"

static_assert(EIGEN_MAX_ALIGN_BYTES == 64, "compile with -DEIGEN_MAX_ALIGN_BYTES=64");

namespace hypercheb::detail {

/// Snapshots of the next series have minor versions from 90.
constexpr bool is_our_series_of_eigen(int major_version, int minor_version) {
  constexpr bool ours_is_a_snapshot = HYPERCHEB_EIGEN_MINOR_VERSION >= 90;
  return major_version == HYPERCHEB_EIGEN_MAJOR_VERSION &&
         (minor_version >= 90) == ours_is_a_snapshot;
}

}  // namespace hypercheb::detail

// Each series of Eigen lays out its allocations differently, so free() would abort on a matrix from
// another.
static_assert(hypercheb::detail::is_our_series_of_eigen(EIGEN_MAJOR_VERSION, EIGEN_MINOR_VERSION),
              "hypercheb was built with Eigen " HYPERCHEB_EIGEN_VERSION
              "; compile with that series of Eigen, or build hypercheb again with yours");

#if EIGEN_VERSION_AT_LEAST(3, 4, 90)
namespace Eigen {
using placeholders::all;  // Eigen 5 has only this name, which 3.4 deprecates.
}  // namespace Eigen
#endif

namespace hypercheb {

/// True for the types that the library is compiled for. `core/quad.hpp` adds `quad`.
template <class T>
inline constexpr bool is_real = std::same_as<T, float> || std::same_as<T, double>;

template <class T>
concept Real = is_real<T>;

using Index = Eigen::Index;

template <class T>
using Vector = Eigen::Matrix<T, Eigen::Dynamic, 1>;

/// A set of points is a matrix with one row per point and one column per axis.
template <class T>
using Matrix = Eigen::Matrix<T, Eigen::Dynamic, Eigen::Dynamic>;

// Templates call these unqualified, so that argument-dependent lookup adds the quad overloads.
using std::abs;
using std::acos;
using std::cos;
using std::exp;
using std::isfinite;
using std::isnan;
using std::log;
using std::sin;
using std::sqrt;

/// The distance from 1 to the next larger number.
template <Real T>
T epsilon() {
  return std::numeric_limits<T>::epsilon();
}

template <Real T>
T pi() {
  return acos(T(-1));
}

enum class Precision { binary32, binary64, binary128 };

template <Real T>
inline constexpr Precision precision_of = std::same_as<T, float>    ? Precision::binary32
                                          : std::same_as<T, double> ? Precision::binary64
                                                                    : Precision::binary128;

/// Of every method that works to a relative tolerance.
template <Real T>
inline constexpr double default_tolerance = precision_of<T> == Precision::binary32 ? 1e-4 : 1e-10;

/// "single", "double" or "quad".
std::string_view name(Precision precision);
Precision parse_precision(std::string_view text);

/// Decimal text that reads back as exactly `value`, or "inf", "-inf" or "nan".
template <Real T>
std::string to_text(const T& value);

/// The nearest T to a decimal number, "inf" or "nan"; nothing if `text` is not wholly one.
/// A number too large for T is infinite, and one too small is zero.
template <Real T>
std::optional<T> parse_real(std::string_view text);

}  // namespace hypercheb
