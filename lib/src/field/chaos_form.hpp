#pragma once

#include "base/stable_norm.hpp"
#include "field/form.hpp"
#include "polynomial/measure.hpp"

namespace hypercheb {

/// A polynomial chaos: Σ_m c_m ∏_q φ_(q, m_q)(x_q), in the orthonormal polynomials of each axis.
template <Real T>
class ChaosForm final : public Field<T>::Form {
 public:
  /// The polynomials of each axis must reach its highest degree.
  ChaosForm(IndexSet indices, Vector<T> coefficients, std::vector<JacobiMatrix<T>> axes,
            Box<T> box);

  const IndexSet& indices() const { return indices_; }
  const Vector<T>& coefficients() const { return coefficients_; }
  const std::vector<JacobiMatrix<T>>& axes() const { return axes_; }

  const Box<T>& box() const override { return box_; }
  int degree() const override { return indices_.max_degree(); }
  Vector<T> values(const Matrix<T>& points) const override;
  Matrix<T> gradients(const Matrix<T>& points) const override;
  T mean() const override { return coefficients_[0]; }
  T standard_deviation() const { return stable_norm(coefficients_.tail(indices_.size() - 1)); }
  Statistics<T> statistics() const override;
  Matrix<T> pair_indices() const override;

 private:
  IndexSet indices_;
  Vector<T> coefficients_;
  std::vector<JacobiMatrix<T>> axes_;
  std::vector<Recurrence<T>> polynomials_;
  Box<T> box_;
};

/// Null if f is held in another form.
template <Real T>
const ChaosForm<T>* chaos_form_of(const Field<T>& f) {
  return f.outputs() == 1 ? dynamic_cast<const ChaosForm<T>*>(&f.form()) : nullptr;
}

}  // namespace hypercheb
