#pragma once

#include "field/form.hpp"
#include "field/joint_law.hpp"

namespace hypercheb {

/// A function of inputs with laws. It holds another form, in their inner coordinates, which takes
/// its statistics under their measures. Beyond that form's box, far out in a tail, it is constant.
template <Real T>
class LawForm final : public Field<T>::Form {
 public:
  LawForm(JointLaw<T> law, Field<T> inner);

  const JointLaw<T>& law() const { return law_; }
  const Field<T>& inner() const { return inner_; }

  const Box<T>& box() const override { return law_.box(); }
  Box<T> usual_box() const override;
  int degree() const override { return inner_.degree(); }
  Vector<T> values(const Matrix<T>& points) const override { return inner_.values(inside(points)); }
  Matrix<T> gradients(const Matrix<T>& points) const override;
  T mean() const override { return inner_.mean(); }
  Statistics<T> statistics() const override { return inner_.form().statistics(); }
  Matrix<T> pair_indices() const override { return inner_.form().pair_indices(); }

  /// The nearest points of the inner form's box.
  Matrix<T> inside(const Matrix<T>& points) const;

 private:
  JointLaw<T> law_;
  Field<T> inner_;
};

/// Null if f is a function on a box.
template <Real T>
const LawForm<T>* law_form_of(const Field<T>& f) {
  return f.outputs() == 1 ? dynamic_cast<const LawForm<T>*>(&f.form()) : nullptr;
}

/// The function of the inputs, from that of their inner coordinates and its accuracy.
template <Real T>
Field<T> with_law(const Field<T>& inner, const JointLaw<T>& law);

}  // namespace hypercheb
