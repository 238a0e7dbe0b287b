#include "field/witnesses.hpp"

#include <algorithm>

#include "base/clamped.hpp"
#include "base/instantiate.hpp"
#include "base/stacked.hpp"
#include "field/as_data.hpp"
#include "field/form.hpp"

namespace hypercheb {
namespace {

constexpr Index most_check_points = 16;
constexpr int most_layered_axes = 8;
constexpr int rungs = 4;

/// Each point, moved both ways along a diagonal by 1/8, 1/64, … of the half-widths.
template <Real T>
Matrix<T> ladders(const Matrix<T>& centres, const Box<T>& box) {
  Matrix<T> points(0, box.dim());
  Vector<T> step = (box.upper() - box.lower()) / 2;
  for (int rung = 0; rung < rungs; ++rung) {
    step /= 8;
    points = stacked<Matrix<T>>(points, centres.rowwise() + step.transpose());
    points = stacked<Matrix<T>>(points, centres.rowwise() - step.transpose());
  }
  return points;
}

template <Real T>
Matrix<T> face_centres(const Vector<T>& lower, const Vector<T>& upper) {
  const Index axes = std::min<Index>(lower.size(), most_layered_axes);
  Matrix<T> points = (lower / 2 + upper / 2).transpose().replicate(2 * axes, 1);
  for (Index axis = 0; axis < axes; ++axis) {
    points(2 * axis, axis) = lower[axis];
    points(2 * axis + 1, axis) = upper[axis];
  }
  return points;
}

}  // namespace

template <Real T>
formula::Witnesses<T> witnesses_of(const Function<T>& f, const Vector<T>& lower,
                                   const Vector<T>& upper) {
  const std::optional<Field<T>> field = field_of(f);
  if (!field || field->dim() != lower.size()) return formula::find_witnesses(f, lower, upper);
  inheritance(f, lower, upper);  // Refuses a field that does not reach that far.
  const Matrix<T>& checked = field->accuracy().check_points;
  Matrix<T> centres(0, field->dim());
  for (const Matrix<T>& more :
       {field->accuracy().features, field->form().features(),
        Matrix<T>(checked.topRows(std::min(checked.rows(), most_check_points)))}) {
    if (more.rows() > 0) centres = stacked(centres, more);
  }
  const Matrix<T> points = clamped<T>(
      stacked(stacked(centres, ladders(centres, field->box())), face_centres(lower, upper)), lower,
      upper);
  // The width of a feature is not known, so each speaks for the whole box.
  const Index count = points.rows();
  formula::Witnesses<T> found{.points = points,
                              .values = field->values(points),
                              .noise = Vector<T>::Zero(count),
                              .reach = Vector<T>::Constant(count, (upper - lower).norm()),
                              .weights = Vector<T>::Ones(count)};
  for (Index row = 0; row < centres.rows(); ++row) found.centres.push_back(row);
  return found;
}

#define INSTANTIATE(T)                                                              \
  template formula::Witnesses<T> witnesses_of(const Function<T>&, const Vector<T>&, \
                                              const Vector<T>&);
HYPERCHEB_FOR_EACH_REAL(INSTANTIATE)

}  // namespace hypercheb
