#include "poisson/separated/data_fit.hpp"

#include <algorithm>
#include <vector>

#include "approximation/adaptive/adaptation.hpp"
#include "approximation/doubts.hpp"
#include "base/instantiate.hpp"
#include "base/stacked.hpp"
#include "formula/compiled.hpp"
#include "poisson/landmarks.hpp"
#include "poisson/separated/grid_fit.hpp"
#include "poisson/separated/sensitivity.hpp"

namespace hypercheb::separated {
namespace {

constexpr Index samples_before_grids = 10'000;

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

template <Real T>
DataFit<T> fit_with_grids(const Function<T>& f, const Box<T>& box,
                          const AdaptiveOptions<T>& options, Evidence<T> evidence, bool is_source) {
  const auto recording = [&](const Matrix<T>& points) {
    Vector<T> values = f.values(points);
    evidence.points = stacked(std::move(evidence.points), points);
    evidence.values = stacked(std::move(evidence.values), values);
    return values;
  };
  AdaptiveOptions<T> first = options;
  first.max_samples = samples_before_grids;
  const AdaptiveFit<T> fit =
      adapt(Function<T>::from_batch(recording), box, first, evidence.witnesses, Aim::values);
  DataFit<T> best{fit, fit.error_estimate};
  if (fit.stop == Stop::budget) fit_on_grids(f, options, evidence, is_source, best);
  return best;
}

}  // namespace

template <Real T>
DataFit<T> fit_datum(const Function<T>& f, const Problem<T>& problem, std::optional<Face> face,
                     const AdaptiveOptions<T>& options) {
  const Box<T> box = face ? problem.box.face(face->axis) : problem.box;
  const Function<T> datum = face ? restricted(f, problem.box, *face) : f;
  const formula::Witnesses<T> witnesses = datum_witnesses(f, problem, face);
  DataFit<T> best = [&]() -> DataFit<T> {
    if ((box.dim() == 2 || box.dim() == 3) && options.max_samples > 20 * samples_before_grids) {
      return fit_with_grids<T>(datum, box, options, {witnesses}, !face);
    }
    const AdaptiveFit<T> fit = adapt(datum, box, options, witnesses, Aim::values);
    return {fit, fit.error_estimate};
  }();
  // A formula is often constant on a face, or rounding noise, and rightly so.
  const Vector<T>& coefficients = best.fit.expansion.coefficients();
  const bool is_flat =
      best.fit.error_estimate == 0 && coefficients.tail(coefficients.size() - 1).isZero(0);
  if (!witnesses.is_complete || !formula::formula_of(f)) {
    best.fit.doubts = sampling_doubts(f, witnesses, best.fit.magnitude, is_flat);
  }
  return best;
}

#define INSTANTIATE(T)                                                                      \
  template DataFit<T> fit_datum(const Function<T>&, const Problem<T>&, std::optional<Face>, \
                                const AdaptiveOptions<T>&);
HYPERCHEB_FOR_EACH_REAL(INSTANTIATE)

}  // namespace hypercheb::separated
