#include "poisson/separated/attempt.hpp"

#include <algorithm>

#include "base/instantiate.hpp"
#include "base/largest.hpp"

namespace hypercheb::separated {

template <Real T>
DataEffects<T> data_effects(const Task<T>& task, const Response<T>& response,
                            const Vector<T>& diffusivities, Rounding rounding) {
  DataEffects<T> effects;
  T of_source = 0, of_values = 0;
  for (const DataError<T>& error : task.side.errors) {
    const std::optional<Face>& face = error.input->face;
    const T size = error.total + (rounding == Rounding::counted ? error.rounding : T(0));
    if (size == 0) continue;
    const T factor =
        sensitivity(task.problem, response, *error.input, face ? diffusivities[face->axis] : T(1));
    if (error.input->is_source()) {
      of_source = size * factor;
    } else if (!face || task.problem.faces[face->axis][face->side].is_dirichlet()) {
      of_values =
          std::max<T>(of_values, size * factor);  // Together they do no more than the worst.
    } else {
      effects.of_faces += size * factor;
    }
    effects.fitted = std::max<T>(effects.fitted, error.fitted * factor);
    if (error.inherited * factor > effects.inherited) effects.most_inherited = &error;
    effects.inherited = std::max<T>(effects.inherited, error.inherited * factor);
  }
  effects.of_faces += of_values;
  effects.total = of_source + effects.of_faces;
  return effects;
}

/// A value below its error is most likely a plain zero, unless the point is just off a face.
template <Real T>
bool wants_relative_accuracy(const Task<T>& task, const Field<T>& u) {
  const Matrix<T>& points = task.options.check_points;
  if (points.rows() == 0) return false;
  const Vector<T> sizes = u.values(points).cwiseAbs(), errors = value_errors(u, points);
  const Vector<T> outermost = task.box().to_reference(points).cwiseAbs().rowwise().maxCoeff();
  for (Index k = 0; k < points.rows(); ++k) {
    const bool is_just_inside = outermost[k] < 1 && outermost[k] > T(0.999);
    if (errors[k] > 100 * task.tolerance() * sizes[k] && (sizes[k] > errors[k] || is_just_inside)) {
      return true;
    }
  }
  return false;
}

template <Real T>
T magnitude_of(const Task<T>& task, const Vector<T>& values) {
  const T magnitude = largest(values);
  if (!isfinite(magnitude)) {
    throw InputError("the solution overflows in this precision; rescale the data or the box");
  }
  return std::max(magnitude, task.side.given_magnitude);
}

#define INSTANTIATE(T)                                                                       \
  template DataEffects<T> data_effects(const Task<T>&, const Response<T>&, const Vector<T>&, \
                                       Rounding);                                            \
  template bool wants_relative_accuracy(const Task<T>&, const Field<T>&);                    \
  template T magnitude_of(const Task<T>&, const Vector<T>&);
HYPERCHEB_FOR_EACH_REAL(INSTANTIATE)

}  // namespace hypercheb::separated
