// Products of polynomials, one family on each axis, for any list of multi-indices.
#pragma once

#include <map>
#include <vector>

#include "approximation/samples/regression/block_kernels.hpp"
#include "hypercheb/indices/index_set.hpp"
#include "polynomial/recurrence.hpp"

namespace hypercheb::regression {

/// The non-zero entries of a multi-index, by ascending axis.
using Term = std::vector<Entry>;
using Terms = std::vector<Term>;

int degree_on(const Term& term, int axis);
Term with_degree(Term term, int axis, int degree);

/// The members of a set that are within these degrees, or none if they are more than `most`.
Terms terms_of(const SetDefinition& definition, const std::vector<int>& degrees, Index most);

/// The orthonormal polynomials of each axis, and the highest degree that a fit may use on it.
template <Real T>
struct Families {
  std::vector<Recurrence<T>> polynomials;
  std::vector<int> degrees;

  int dim() const { return static_cast<int>(degrees.size()); }
};

/// The terms need not be a lower set.
template <Real T>
struct Polynomial {
  Terms terms;
  Vector<T> coefficients;
};

/// The matrix A(i, m) = ∏_q φ_(m_q)(x_iq) for points (count × dim), made a block of rows at a time.
template <Real T>
class Products {
 public:
  Products(const Families<T>& families, const Terms& terms);

  /// A itself.
  Matrix<T> matrix(const Matrix<T>& points) const;

  /// A · coefficients.
  Vector<T> values(const Matrix<T>& points, const Vector<T>& coefficients) const;

  /// Aᵀ · weights, over as many of the first points as there are weights.
  Vector<T> moments(const Matrix<T>& points, const Vector<T>& weights) const;

 private:
  Split split(Term term, std::map<Term, int>& known_stems);

  template <class Body>
  void for_each_block(const Matrix<T>& points, const Vector<T>& weights, Index start, Index length,
                      const Body& body) const;

  const Families<T>& families_;
  std::vector<int> degrees_, first_columns_;
  std::vector<Split> stems_{{}}, terms_;
};

template <Real T>
Vector<T> values(const Polynomial<T>& f, const Families<T>& families, const Matrix<T>& points) {
  return Products<T>(families, f.terms).values(points, f.coefficients);
}

}  // namespace hypercheb::regression
