#include "field/law_form.hpp"

#include "base/clamped.hpp"
#include "base/instantiate.hpp"
#include "hypercheb/core/error.hpp"

namespace hypercheb {
namespace {

/// An unbounded axis is drawn up to this tail.
constexpr double usual_tail = 1e-3;

}  // namespace

template <Real T>
LawForm<T>::LawForm(JointLaw<T> law, Field<T> inner)
    : law_(std::move(law)), inner_(std::move(inner)) {
  if (inner_.dim() != law_.dim()) throw InputError("a function needs one law for each variable");
}

template <Real T>
Box<T> LawForm<T>::usual_box() const {
  Matrix<T> ends(2, law_.dim());
  for (int q = 0; q < law_.dim(); ++q) {
    const Measure<T>& measure = law_.measures()[q];
    for (const int side : {0, 1}) {
      ends(side, q) =
          isfinite(measure.end(side)) ? measure.end(side) : measure.from_tail(usual_tail, side);
    }
  }
  ends = law_.from_inner(std::move(ends));
  return {ends.row(0).transpose(), ends.row(1).transpose()};
}

template <Real T>
Matrix<T> LawForm<T>::inside(const Matrix<T>& points) const {
  return clamped<T>(law_.to_inner(points), inner_.box().lower(), inner_.box().upper());
}

template <Real T>
Matrix<T> LawForm<T>::gradients(const Matrix<T>& points) const {
  Matrix<T> slopes = inner_.gradients(inside(points));
  for (const int q : law_.logarithmic_axes()) slopes.col(q).array() /= points.col(q).array();
  return slopes;
}

template <Real T>
Field<T> with_law(const Field<T>& inner, const JointLaw<T>& law) {
  Accuracy<T> accuracy = inner.accuracy();
  accuracy.check_points = law.from_inner(std::move(accuracy.check_points));
  accuracy.features = law.from_inner(std::move(accuracy.features));
  const auto form =
      std::make_shared<const LawForm<T>>(law, inner.with_accuracy({}).with_provenance({}));
  return Field<T>(form, std::move(accuracy)).with_provenance(inner.provenance());
}

#define INSTANTIATE(T)       \
  template class LawForm<T>; \
  template Field<T> with_law(const Field<T>&, const JointLaw<T>&);
HYPERCHEB_FOR_EACH_REAL(INSTANTIATE)

}  // namespace hypercheb
