// Spaces that several tests use, and their matrices in full, with no use of symmetry.
#pragma once

#include <array>

#include "blas/dense.hpp"
#include "hypercheb/graded/space.hpp"
#include "test.hpp"

namespace hypercheb::test {

inline constexpr std::array simplices{graded::Simplex::regular, graded::Simplex::paper};

/// The rows of Table 1 of Brune, Knepley and Scott. The growth is our choice.
inline graded::PrismaticSpace table_space(int order, graded::Simplex simplex) {
  constexpr std::array layers{40, 40, 25, 15};
  constexpr std::array growth{1.17, 1.17, 1.3, 1.6};
  return {{3, graded::geometric_radii(0.1, growth.at(order - 2), layers.at(order - 2)), simplex},
          {order, order, graded::Centre::cone}};
}

/// Radii 1, 3, 7, …, 511, and radial order 5.
inline graded::PrismaticSpace doubling_space(int dim, int order, graded::Simplex simplex) {
  return {{dim, graded::geometric_radii(1, 2, 8), simplex}, {order, 5}};
}

/// The form of `sum` at the function Σ c(i, α)·R_i·B_α.
inline double quadratic_form(const graded::KroneckerSum& sum, const Matrix<double>& c) {
  double value = 0;
  for (const auto& [radial, angular] : sum) {
    const Matrix<double> image = dense::product<double>(dense::product<double>(radial, c), angular,
                                                        dense::Use::plain, dense::Use::transposed);
    for (Index n = 0; n < c.size(); ++n) value += c(n) * image(n);
  }
  return value;
}

/// Adds weight·sum, restricted to the free unknowns, to `matrix`.
inline void add_free_matrix(const graded::PrismaticSpace& space, const graded::KroneckerSum& sum,
                            double weight, Matrix<double>& matrix) {
  std::vector<Matrix<double>> bases;
  for (Index i = 0; i + 1 < space.radial_size(); ++i) {
    bases.push_back(space.angular_basis(space.angular_degree(i)));
  }
  for (const auto& [radial, angular] : sum) {
    for (Index j = 0, column = 0; j < std::ssize(bases); column += bases[j++].cols()) {
      const Matrix<double> right = dense::product<double>(angular, bases[j]);
      for (Index i = 0, row = 0; i < std::ssize(bases); row += bases[i++].cols()) {
        if (radial(i, j) == 0) continue;
        matrix.block(row, column, bases[i].cols(), bases[j].cols()) +=
            weight * radial(i, j) * dense::product<double>(bases[i], right, dense::Use::transposed);
      }
    }
  }
}

}  // namespace hypercheb::test
