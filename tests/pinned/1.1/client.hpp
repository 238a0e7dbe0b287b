#pragma once

#include <hypercheb/hypercheb.hpp>

namespace client {

using namespace hypercheb;
using Point = Vector<double>;
using Points = Matrix<double>;

void record(bool passed, const char* text, const char* file, int line);

void check_fits();
void check_equations();
void check_files();

inline bool near(double found, double expected, double tolerance = 1e-8) {
  return std::abs(found - expected) <= tolerance * std::max(1.0, std::abs(expected));
}

template <class Exception, class Action>
bool throws(const Action& action) {
  try {
    action();
  } catch (const Exception&) {
    return true;
  }
  return false;
}

}  // namespace client

#define CHECK(...) client::record(static_cast<bool>(__VA_ARGS__), #__VA_ARGS__, __FILE__, __LINE__)
