// Faces, and the fixed points at which a solution is examined.
#pragma once

#include <optional>
#include <string>

#include "field/as_data.hpp"
#include "hypercheb/poisson/problem.hpp"
#include "hypercheb/poisson/solution.hpp"

namespace hypercheb {

struct Face {
  int axis;
  int side;
};

/// 0 for the source, and then the faces in order.
inline int datum_number(std::optional<Face> face) {
  return face ? 1 + 2 * face->axis + face->side : 0;
}

inline std::string datum_name(std::optional<Face> face) {
  return face ? "the data of face " + face_name(face->axis, face->side) : "the source";
}

template <Real T>
const T& end_of(const Box<T>& box, Face face) {
  return face.side == 0 ? box.lower()[face.axis] : box.upper()[face.axis];
}

/// Points (count × dim) of the covered part of the box: its centre, some anywhere, and most near
/// its faces, edges and corners, where errors are largest. Then `extra`, which may be empty.
template <Real T>
Matrix<T> probes(const Box<T>& box, const Matrix<T>& extra = {});

/// The probes, spread out from the covered part to the whole box.
template <Real T>
Matrix<T> outer_probes(const Box<T>& box);

/// The nearest points of the covered part.
template <Real T>
Matrix<T> into_covered_part(const Box<T>& box, const Matrix<T>& points);

/// The nearest points of a face.
template <Real T>
Matrix<T> onto_face(const Box<T>& box, Face face, Matrix<T> points);

/// f as a function of the other dim − 1 coordinates, on box.face(face.axis).
template <Real T>
Function<T> restricted(const Function<T>& f, const Box<T>& box, Face face);

/// What the solution takes on from the data of a face, or with no face from the source.
template <Real T>
Inheritance<T> inheritance_of(const Problem<T>& problem, std::optional<Face> face) {
  const Box<T>& box = problem.box;
  if (!face) return inheritance<T>(problem.source, box.lower(), box.upper());
  Vector<T> lower = box.lower(), upper = box.upper();
  lower[face->axis] = upper[face->axis] = end_of(box, *face);
  return inheritance<T>(problem.faces[face->axis][face->side].data, lower, upper);
}

/// A warning, if two Dirichlet faces differ by more than `negligible` where they meet.
template <Real T>
std::optional<std::string> find_jump(const Problem<T>& problem, const T& negligible);

}  // namespace hypercheb
