// Functions of two variables that are cheap to evaluate on a tensor grid.
#pragma once

#include <functional>

#include "hypercheb/core/box.hpp"

namespace hypercheb::stochastic {

/// Returns f(x1_i, x2_j), of shape x1.size() × x2.size().
using GridFunction =
    std::function<Matrix<double>(const Vector<double>& x1, const Vector<double>& x2)>;

/// V(i, k) = p_k(x_i), for the Legendre polynomials of unit norm on [−1, 1].
Matrix<double> orthonormal_legendre(const Vector<double>& x, Index degree);

/// left · middle · rightᵀ: a sum of products of functions of x₁ and x₂, on a grid.
Matrix<double> tensor_values(const Matrix<double>& left, const Matrix<double>& middle,
                             const Matrix<double>& right);

struct Minimum {
  double value;
  Vector<double> place;
};

/// The least value on a grid of 401² points, refined by ever smaller grids around it.
Minimum find_minimum(const GridFunction& f, const Box<double>& box);

}  // namespace hypercheb::stochastic
