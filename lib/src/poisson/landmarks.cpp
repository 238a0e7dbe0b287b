#include "poisson/landmarks.hpp"

#include <algorithm>
#include <map>
#include <string>
#include <vector>

#include "base/instantiate.hpp"
#include "base/stacked.hpp"
#include "field/witnesses.hpp"
#include "formula/compiled.hpp"

namespace hypercheb {
namespace {

constexpr Index most_of_source = 12;
constexpr Index most_of_a_formula = 4;
constexpr Index most_landmarks = 40;

/// A formula that serves many faces is searched once, in the box. Each point then moves to the face
/// on which the formula is largest.
template <Real T>
Matrix<T> on_faces(const Function<T>& f, const Box<T>& box, const std::vector<Face>& faces) {
  Matrix<T> found(0, box.dim());
  if (std::ssize(faces) <= 6) {
    for (const Face face : faces) {
      found = stacked(found, witnesses_on(f, box, face).highest(most_of_a_formula));
    }
    return found;
  }
  found = witnesses_on(f, box, std::nullopt).highest(most_of_a_formula);
  for (auto point : found.rowwise()) {
    Matrix<T> feet(std::ssize(faces), box.dim());
    for (Index k = 0; k < feet.rows(); ++k) feet.row(k) = onto_face<T>(box, faces[k], point);
    const Vector<T> heights = (*formula::formula_of(f))(feet).cwiseAbs();
    Index top = 0;
    heights.maxCoeff(&top);
    point = feet.row(top);
  }
  return found;
}

}  // namespace

template <Real T>
formula::Witnesses<T> witnesses_on(const Function<T>& f, const Box<T>& box,
                                   std::optional<Face> face) {
  Vector<T> lower = box.lower(), upper = box.upper();
  if (face) lower[face->axis] = upper[face->axis] = end_of(box, *face);
  return witnesses_of(f, lower, upper);
}

template <Real T>
Matrix<T> landmarks(const Inputs<T>& inputs) {
  const Box<T>& whole = inputs.widest_box();
  Matrix<T> points(0, whole.dim());
  const auto add = [&](const Matrix<T>& found) {
    Matrix<T> full = whole.upper().transpose().replicate(found.rows(), 1);
    if (found.rows() > 0) full.leftCols(found.cols()) = found;
    points = stacked(points, full);
  };
  std::map<std::string, std::pair<const Input<T>*, std::vector<Face>>> by_text;
  for (const Input<T>& input : inputs.all()) {
    if (!input.face) {
      add(witnesses_on<T>(input.datum, input.box, std::nullopt).highest(most_of_source));
    } else if (const Formula* formula = input.datum.formula()) {
      by_text.try_emplace(formula->text(), &input, 0).first->second.second.push_back(*input.face);
    } else if (field_of<T>(input.datum) && points.rows() < most_landmarks) {
      add(on_faces<T>(input.datum, input.box, {*input.face}));
    }
  }
  for (const auto& [text, use] : by_text) {
    if (points.rows() < most_landmarks)
      add(on_faces<T>(use.first->datum, use.first->box, use.second));
  }
  return points;
}

#define INSTANTIATE(T)                                                           \
  template formula::Witnesses<T> witnesses_on(const Function<T>&, const Box<T>&, \
                                              std::optional<Face>);              \
  template Matrix<T> landmarks(const Inputs<T>&);
HYPERCHEB_FOR_EACH_REAL(INSTANTIATE)

}  // namespace hypercheb
