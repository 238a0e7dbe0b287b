// A program written against release 1.0. It is never edited: it must compile, link and pass with
// every later release.
#pragma once

#include <hypercheb/config.hpp>
#include <hypercheb/core/error.hpp>
#include <hypercheb/core/quad.hpp>
#include <hypercheb/core/real.hpp>

#include <filesystem>
#include <initializer_list>

namespace client {

void record(bool passed, const char* text, const char* file, int line);

/// A folder that is removed at the end.
const std::filesystem::path& scratch();

void check_foundations();
void check_approximation();
void check_poisson();
void check_graded();
void check_stochastic();

/// |found − expected| ≤ tolerance · max(1, |expected|), by default to rounding.
template <hypercheb::Real T, class Expected>
bool close_to(const T& found, const Expected& expected, double tolerance = 0) {
  using hypercheb::abs;
  const T bound = tolerance > 0 ? T(tolerance) : T(500 * hypercheb::epsilon<T>());
  const T size = abs(T(expected));
  return abs(found - T(expected)) <= bound * (size > 1 ? size : T(1));
}

template <hypercheb::Real T>
hypercheb::Vector<T> vector_of(std::initializer_list<double> entries) {
  hypercheb::Vector<T> result(static_cast<hypercheb::Index>(entries.size()));
  hypercheb::Index k = 0;
  for (const double entry : entries) result[k++] = T(entry);
  return result;
}

/// A matrix of one point.
template <hypercheb::Real T>
hypercheb::Matrix<T> row_of(std::initializer_list<double> entries) {
  return vector_of<T>(entries).transpose();
}

template <class Exception, class Action>
bool throws(const Action& action) {
  try {
    action();
  } catch (const Exception& error) {
    return error.what()[0] != '\0';
  }
  return false;
}

}  // namespace client

#define CHECK(...) client::record(static_cast<bool>(__VA_ARGS__), #__VA_ARGS__, __FILE__, __LINE__)
#define CHECK_THROWS(Exception, ...) CHECK(client::throws<Exception>([&] { (void)(__VA_ARGS__); }))

#if HYPERCHEB_HAS_QUAD
#define IN_EACH_PRECISION(check) (check<float>(), check<double>(), check<hypercheb::quad>())
#else
#define IN_EACH_PRECISION(check) (check<float>(), check<double>())
#endif
