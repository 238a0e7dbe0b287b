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
Matrix<T> landmarks(const Problem<T>& problem) {
  std::map<std::string, std::vector<Face>> faces_of_text;
  Matrix<T> of_fields(0, problem.dim());
  for (int axis = 0; axis < problem.dim(); ++axis) {
    for (const int side : {0, 1}) {
      const Datum<T>& data = problem.faces[axis][side].data;
      if (data.formula()) faces_of_text[data.formula()->text()].push_back({axis, side});
      if (!field_of<T>(data) || of_fields.rows() >= most_landmarks) continue;
      of_fields = stacked(of_fields, on_faces<T>(data, problem.box, {{axis, side}}));
    }
  }
  Matrix<T> points =
      witnesses_on(problem.source, problem.box, std::nullopt).highest(most_of_source);
  for (const auto& [text, faces] : faces_of_text) {
    if (points.rows() >= most_landmarks) break;
    const Datum<T>& data = problem.faces[faces[0].axis][faces[0].side].data;
    points = stacked(points, on_faces(data, problem.box, faces));
  }
  return stacked(points, of_fields);
}

#define INSTANTIATE(T)                                                           \
  template formula::Witnesses<T> witnesses_on(const Function<T>&, const Box<T>&, \
                                              std::optional<Face>);              \
  template Matrix<T> landmarks(const Problem<T>&);
HYPERCHEB_FOR_EACH_REAL(INSTANTIATE)

}  // namespace hypercheb
