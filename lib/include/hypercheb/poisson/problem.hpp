#pragma once

#include <array>
#include <string>
#include <vector>

#include "hypercheb/core/binding.hpp"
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

/// The face at the lower end (side 0) or the upper end (side 1) of an axis.
struct Face {
  int axis;
  int side;
};

/// L u = source on a box, where L u = −Σ_i ∂_i(a_i ∂_i u) + Σ_i b_i ∂_i u + c u. The solvers need L
/// to be a sum of operators of one variable each, perhaps times a product of functions of one.
template <Real T>
struct Problem {
  /// Every face starts with the same condition, by default u = 0.
  Problem(Box<T> domain, Datum<T> right_side, const Condition<T>& everywhere = {})
      : box(std::move(domain)),
        source(std::move(right_side)),
        faces(box.dim(), {everywhere, everywhere}) {}

  int dim() const { return box.dim(); }

  /// With only Neumann or periodic faces and no reaction, u is defined up to a constant. The
  /// solvers then check that the data is compatible, and return the solution of mean zero.
  bool is_pure_neumann() const;

  bool is_periodic(int axis) const;

  Box<T> box;
  Datum<T> source;
  T reaction = 0;                                  ///< c is this plus `varying_reaction`.
  std::vector<std::array<Condition<T>, 2>> faces;  ///< faces[axis][0] is at the lower end.

  std::vector<Datum<T>> diffusion;  ///< a_i for each axis, or none for 1.
  std::vector<Datum<T>> drift;      ///< b_i for each axis, or none for 0.
  Datum<T> varying_reaction;
  std::vector<int> periodic;  ///< These axes close on themselves, and their `faces` are not used.

  /// Those of a Formula are found without this. A callable is sampled piece by piece between them.
  std::vector<Breakpoint<T>> breakpoints;
};

template <Real T>
struct detail::Binding<Problem<T>> {
  using Of = Problem<T>;
  static constexpr std::tuple members{&Of::box, &Of::source, &Of::reaction, &Of::faces};
};

/// A coefficient for each axis, from one formula in which `i` is the axis: "10*x[i]".
template <Real T = double>
std::vector<Datum<T>> for_each_axis(std::string_view formula, int dim);

/// "x1_min", "x1_max", "x2_min", …
std::string face_name(int axis, int side);

/// Throws an InputError for a Robin pair that is (0, 0) or of mixed sign, a number that is not
/// finite, or a list that does not suit the box.
template <Real T>
void validate(const Problem<T>& problem);

}  // namespace hypercheb
