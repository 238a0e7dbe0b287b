#include "poisson/inputs.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "base/instantiate.hpp"
#include "base/stacked.hpp"
#include "hypercheb/core/error.hpp"
#include "hypercheb/core/limits.hpp"

namespace hypercheb {

template <Real T>
bool is_classical(const Problem<T>& problem) {
  const auto are_all = [](const std::vector<Datum<T>>& coefficients, const T& value) {
    return std::ranges::all_of(coefficients,
                               [&](const Datum<T>& k) { return k.constant() == value; });
  };
  const auto has_time = [](const auto& ends) {
    return ends[0].data.has_time() || ends[1].data.has_time();
  };
  return are_all(problem.diffusion, 1) && are_all(problem.drift, 0) && problem.reaction >= 0 &&
         problem.varying_reaction.constant() == T(0) && !problem.source.has_time() &&
         std::ranges::none_of(problem.faces, has_time);
}

template <Real T>
Datum<T> at_time(const Datum<T>& datum, const T& time) {
  if (!datum.has_time()) return datum;
  const auto batch = [datum, before = T(time * (1 - 2 * epsilon<T>()))](const Matrix<T>& points) {
    Matrix<T> full(points.rows(), points.cols() + 1);
    full << points, Vector<T>::Constant(points.rows(), before);
    return datum.values(full);
  };
  return Datum<T>(Function<T>::from_batch(batch, datum.threads()));
}

template <Real T>
Problem<T> at_time(Problem<T> problem, const T& time) {
  problem.source = at_time(problem.source, time);
  for (auto& ends : problem.faces) {
    for (Condition<T>& condition : ends) condition.data = at_time(condition.data, time);
  }
  return problem;
}

template <Real T>
Inheritance<T> Input<T>::inheritance() const {
  Vector<T> lower = box.lower(), upper = box.upper();
  if (face) lower[face->axis] = upper[face->axis] = end_of(box, *face);
  return hypercheb::inheritance<T>(datum, lower, upper);
}

template <Real T>
Inputs<T>::Inputs(const Problem<T>& problem) : problem_(problem) {
  add_source_and_faces();
}

template <Real T>
Inputs<T>::Inputs(const Problem<T>& problem, const Datum<T>& initial, const T& end)
    : problem_(problem), end_(end) {
  add_source_and_faces();
  add(initial, std::nullopt, true);
}

template <Real T>
void Inputs<T>::add_source_and_faces() {
  validate(problem_);
  add(problem_.source, std::nullopt);
  for (int axis = 0; axis < problem_.dim(); ++axis) {
    if (problem_.is_periodic(axis)) continue;
    for (const int side : {0, 1}) add(problem_.faces[axis][side].data, Face{axis, side});
  }
}

template <Real T>
void Inputs<T>::add(const Datum<T>& datum, std::optional<Face> face, bool is_initial) {
  if (datum.constant() == T(0)) return;
  const Input<T> steady{datum, problem_.box, face, is_initial};
  if (!datum.has_time()) return all_.push_back(steady);
  if (!end_ || is_initial) {
    throw InputError(fmt::format(
        "{} depends on the time, which only the source and the faces of the heat equation can",
        steady.name()));
  }
  if (problem_.dim() == max_dim) {
    throw LimitError(fmt::format(
        "{} depends on the time, which needs an axis of its own; the most dimensions are then {}",
        steady.name(), max_dim - 1));
  }
  if (!in_time_) {
    in_time_.emplace(stacked<Vector<T>>(problem_.box.lower(), Vector<T>::Zero(1)),
                     stacked<Vector<T>>(problem_.box.upper(), Vector<T>::Constant(1, *end_)));
  }
  all_.push_back({datum, *in_time_, face});
}

#define INSTANTIATE(T)                                  \
  template bool is_classical(const Problem<T>&);        \
  template Problem<T> at_time(Problem<T>, const T&);    \
  template Datum<T> at_time(const Datum<T>&, const T&); \
  template struct Input<T>;                             \
  template class Inputs<T>;
HYPERCHEB_FOR_EACH_REAL(INSTANTIATE)

}  // namespace hypercheb
