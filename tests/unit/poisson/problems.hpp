// Problems from the words of a command line, and their solutions against formulas.
#pragma once

#include <algorithm>

#include "hypercheb/io/problem_file.hpp"
#include "test.hpp"

namespace hypercheb::test {

template <Real T = double>
Problem<T> problem_of(int dim, Overrides words) {
  words.emplace_back("dim", std::to_string(dim));
  return parse_problem<T>("", words).problem;
}

/// Seeded points of the box: half of them anywhere, and half pressed against its corners.
template <Real T>
Matrix<T> points_to_corners(const Box<T>& box) {
  Matrix<T> reference = random_matrix<T>(40, box.dim(), 11);
  for (T& x : reference.topRows(20).reshaped()) x = (x < 0 ? -1 : 1) * (1 - exp(-14 * abs(x)));
  return box.from_reference(reference);
}

/// That u converged without a warning, and is within its estimate of `exact` all over the box.
template <Real T>
void check_against(const Field<T>& u, const std::string& exact) {
  CAPTURE(exact, u.dim(), u.warnings());
  const Matrix<T> points = points_to_corners(u.box());
  const Evaluation<T> found = evaluate(u, points);
  CHECK(u.accuracy().converged());
  CHECK(u.warnings().empty());
  const Vector<T> truth = Formula(exact, u.dim()).function<T>().values(points);
  CHECK(near(distance(found.values, truth), 0,
             u.error_estimate() + 16 * epsilon<T>() * *u.accuracy().magnitude));
}

inline bool has_warning(const std::vector<std::string>& warnings, const std::string& words) {
  return std::ranges::any_of(
      warnings, [&](const std::string& text) { return text.find(words) != std::string::npos; });
}

}  // namespace hypercheb::test
