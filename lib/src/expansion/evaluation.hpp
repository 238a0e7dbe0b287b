// Products with the matrix V(i, m) = ∏_q φ_(m_q)(x_iq), at points (count × dim) in the
// polynomials' own coordinates.
#pragma once

#include "hypercheb/indices/index_set.hpp"
#include "polynomial/recurrence.hpp"

namespace hypercheb {

/// How many points to give each task, so that the work outweighs its set-up.
template <Real T>
Index points_per_task(const IndexSet& indices);

/// V · coefficients.
template <Real T>
Vector<T> evaluate(const IndexSet& indices, Recurrences<T> polynomials,
                   const Vector<T>& coefficients, const Matrix<T>& points);

/// Its gradients (count × dim), at a few times the cost whatever the dimension.
template <Real T>
Matrix<T> evaluate_gradients(const IndexSet& indices, Recurrences<T> polynomials,
                             const Vector<T>& coefficients, const Matrix<T>& points);

/// Vᵀ · weights.
template <Real T>
Vector<T> moments(const IndexSet& indices, Recurrences<T> polynomials, const Vector<T>& weights,
                  const Matrix<T>& points);

/// V itself.
template <Real T>
Matrix<T> basis_matrix(const IndexSet& indices, Basis basis, const Matrix<T>& points);

/// V into the top rows of a matrix that is used again, with member k in columns[k].
template <Real T>
void fill_basis_columns(const IndexSet& indices, Basis basis, const Matrix<T>& points,
                        const std::vector<int>& columns, Matrix<T>& matrix);

/// ∏_q factors[m_q] for each member, where factors[0] is taken as 1.
template <Real T>
Vector<T> member_products(const IndexSet& indices, const Vector<T>& factors);

}  // namespace hypercheb
