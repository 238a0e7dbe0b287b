#pragma once

#include <array>
#include <string>
#include <vector>

#include "hypercheb/core/box.hpp"
#include "hypercheb/poisson/datum.hpp"

namespace hypercheb {

/// alpha·u + beta·∂u/∂ν = data on a face, with ν the outward normal. The data is a function of all
/// the coordinates.
template <Real T>
struct Condition {
  T alpha = 1;
  T beta = 0;
  Datum<T> data;

  static Condition dirichlet(Datum<T> value) { return {T(1), T(0), std::move(value)}; }
  static Condition neumann(Datum<T> flux) { return {T(0), T(1), std::move(flux)}; }
  static Condition robin(const T& alpha, const T& beta, Datum<T> value) {
    return {alpha, beta, std::move(value)};
  }

  bool is_dirichlet() const { return beta == 0; }
};

/// −Δu + reaction·u = source on a box.
template <Real T>
struct Problem {
  /// Every face starts with the same condition, by default u = 0.
  Problem(Box<T> domain, Datum<T> right_side, const Condition<T>& everywhere = {})
      : box(std::move(domain)),
        source(std::move(right_side)),
        faces(box.dim(), {everywhere, everywhere}) {}

  int dim() const { return box.dim(); }

  /// With only Neumann faces and no reaction, u is defined up to a constant. The solvers then
  /// check that the data is compatible, and return the solution of mean zero.
  bool is_pure_neumann() const;

  Box<T> box;
  Datum<T> source;
  T reaction = 0;
  std::vector<std::array<Condition<T>, 2>> faces;  ///< faces[axis][0] is at the lower end.
};

/// "x1_min", "x1_max", "x2_min", …
std::string face_name(int axis, int side);

/// Throws an InputError for a negative reaction, or a Robin pair that is (0, 0) or of mixed sign.
template <Real T>
void validate(const Problem<T>& problem);

}  // namespace hypercheb
