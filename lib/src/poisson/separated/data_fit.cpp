#include "poisson/separated/data_fit.hpp"

#include <algorithm>
#include <vector>

#include "approximation/doubts.hpp"
#include "base/instantiate.hpp"
#include "formula/compiled.hpp"
#include "hypercheb/approximation/rule.hpp"
#include "poisson/landmarks.hpp"
#include "poisson/separated/sensitivity.hpp"

namespace hypercheb::separated {
namespace {

/// In the coordinates of the face. A source's error over a slab of width w moves u by about w / ℓ
/// of what it would over the whole box, where ℓ is the distance over which Green's function acts.
template <Real T>
formula::Witnesses<T> datum_witnesses(const Function<T>& f, const Problem<T>& problem,
                                      std::optional<Face> face) {
  formula::Witnesses<T> witnesses = witnesses_on(f, problem.box, face);
  if (face) {
    std::vector<int> others;
    for (int axis = 0; axis < problem.dim(); ++axis) {
      if (axis != face->axis) others.push_back(axis);
    }
    witnesses.points = witnesses.points(Eigen::all, others).eval();
    return witnesses;
  }
  T length = sqrt(sensitivity(problem, face));
  for (int axis = 0; axis < problem.dim(); ++axis) {
    length = std::min(length, problem.box.half_width(axis));
  }
  witnesses.weights = (witnesses.reach * (4 / length)).cwiseMin(T(1));
  return witnesses;
}

}  // namespace

template <Real T>
Adapted<T> fit_datum(const Function<T>& f, const Problem<T>& problem, std::optional<Face> face,
                     const AdaptiveOptions<T>& options) {
  const Box<T> box = face ? problem.box.face(face->axis) : problem.box;
  const Function<T> datum = face ? restricted(f, problem.box, *face) : f;
  const formula::Witnesses<T> witnesses = datum_witnesses(f, problem, face);
  Adapted<T> best = adapt(datum, box, options, witnesses, face ? Aim::values : Aim::source);
  // A formula is often constant on a face, or rounding noise, and rightly so.
  const Vector<T>& coefficients = best.fit.expansion.coefficients();
  const bool is_flat =
      best.fit.error_estimate == 0 && coefficients.tail(coefficients.size() - 1).isZero(0);
  if (!witnesses.is_complete || !formula::formula_of(f)) {
    best.fit.doubts = sampling_doubts(f, witnesses, best.fit.magnitude, is_flat);
  }
  return best;
}

template <Real T>
Expansion<T> fit_datum_as(const Function<T>& f, const Box<T>& box, std::optional<Face> face,
                          const DataFit& earlier) {
  const Rule<T> rule = interpolation_rule<T>(earlier.indices, earlier.points);
  return face ? fit(rule, restricted(f, box, *face), box.face(face->axis)) : fit(rule, f, box);
}

#define INSTANTIATE(T)                                                                       \
  template Expansion<T> fit_datum_as(const Function<T>&, const Box<T>&, std::optional<Face>, \
                                     const DataFit&);                                        \
  template Adapted<T> fit_datum(const Function<T>&, const Problem<T>&, std::optional<Face>,  \
                                const AdaptiveOptions<T>&);
HYPERCHEB_FOR_EACH_REAL(INSTANTIATE)

}  // namespace hypercheb::separated
