// Faces, and the fixed points at which a solution is examined.
#pragma once

#include <optional>
#include <string>

#include "hypercheb/poisson/problem.hpp"
#include "hypercheb/poisson/solution.hpp"

namespace hypercheb {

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

/// An edge on which the values of two Dirichlet faces differ.
template <Real T>
struct Jump {
  Face first, second;
  T size;
};

/// One that is above `negligible`, if any is seen; with a face, one that touches it.
template <Real T>
std::optional<Jump<T>> find_jump(const Problem<T>& problem, const T& negligible,
                                 std::optional<Face> touching = {});

/// "the boundary values jump by … where the faces … meet".
template <Real T>
std::string jump_text(const Jump<T>& jump);

}  // namespace hypercheb
