#include "poisson/separated/data_fit.hpp"

#include <algorithm>
#include <cmath>
#include <utility>
#include <vector>

#include "approximation/validation.hpp"
#include "core/instantiate.hpp"
#include "hypercheb/approximation/rule.hpp"

namespace hypercheb::separated {
namespace {

constexpr Index samples_before_grids = 10'000;
constexpr Index validation_count = 1024;
constexpr int least_grid_degree = 16;
constexpr int most_grid_degree = 1024;

/// For each axis, the root sum of squares of the coefficients of each degree, over `scale`.
template <Real T>
std::vector<Vector<double>> spectra(const Expansion<T>& f, const T& scale) {
  const auto parents = f.indices().parents();
  const auto entries = f.indices().last_entries();
  std::vector<Vector<double>> result;
  result.reserve(f.dim());
  for (int axis = 0; axis < f.dim(); ++axis) {
    result.emplace_back(Vector<double>::Zero(f.indices().max_degree(axis) + 1));
  }
  for (Member k = 1; k < f.indices().size(); ++k) {
    const auto size = static_cast<double>(f.coefficients()[k] / scale);
    for (Member m = k; m != 0; m = parents[m]) {
      result[entries[m].axis][entries[m].degree] += size * size;
    }
  }
  for (Vector<double>& spectrum : result) spectrum = spectrum.cwiseSqrt();
  return result;
}

/// Without the highest degrees, where they hold only rounding. The members keep their order.
template <Real T>
Expansion<T> chopped(const Expansion<T>& f, const T& scale) {
  std::vector<int> degrees;
  for (const Vector<double>& spectrum : spectra(f, scale)) {
    int& degree = degrees.emplace_back(static_cast<int>(spectrum.size()) - 1);
    while (degree > 0 && spectrum[degree] <= 2 * static_cast<double>(epsilon<T>())) --degree;
  }
  const IndexSet indices = IndexSet::tensor(degrees);
  const auto parents = f.indices().parents();
  const auto entries = f.indices().last_entries();
  Vector<T> coefficients(indices.size());
  std::vector<bool> kept(parents.size(), true);
  for (Member k = 0, next = 0; k < f.indices().size(); ++k) {
    kept[k] = kept[parents[k]] && entries[k].degree <= degrees[entries[k].axis];
    if (kept[k]) coefficients[next++] = f.coefficients()[k];
  }
  return {indices, coefficients, f.box(), f.basis()};
}

/// Raises the degree of each axis whose last terms are above `negligible`, as far as `budget`
/// allows. False if none can rise.
bool raise_degrees(std::vector<int>& degrees, const std::vector<Vector<double>>& spectra,
                   double negligible, Index budget) {
  for (const double growth : {1.4, 1.3, 1.2, 1.1}) {
    std::vector<int> raised = degrees;
    Index size = 1;
    for (std::size_t axis = 0; axis < degrees.size(); ++axis) {
      const Vector<double>& spectrum = spectra[axis];
      const bool was_chopped = spectrum.size() + 2 < degrees[axis];
      if (!was_chopped && spectrum.tail(4).norm() > negligible) {
        raised[axis] = std::min(static_cast<int>(growth * degrees[axis]), most_grid_degree);
      }
      size *= raised[axis] + 1;
    }
    if (size <= budget) return std::exchange(degrees, raised) != raised;
  }
  return false;
}

/// Improves on `best`, which ran out of samples, with tensor grids.
template <Real T>
void fit_on_grids(const Function<T>& f, const AdaptiveOptions<T>& options, DataFit<T>& best) {
  const Box<T> box = best.fit.expansion.box();
  const Matrix<T> points = box.from_reference(validation_points<T>(box.dim(), 0, validation_count));
  const Vector<T> values = f.values(points);
  best.fit.samples += validation_count;
  const T scale = best.fit.magnitude =
      std::max<T>(best.fit.magnitude, values.cwiseAbs().maxCoeff());
  const T target = std::max<T>(T(options.tolerance) * scale, T(options.absolute_tolerance));
  const auto negligible = static_cast<double>(target / scale) / 100;
  const auto left = [&] { return options.max_samples.value() - best.fit.samples; };

  std::vector<int> degrees(box.dim(), least_grid_degree);
  while (true) {
    const Rule<T> rule = interpolation_rule<T>(IndexSet::tensor(degrees), PointKind::gauss);
    const Expansion<T> fitted = chopped(fit(rule, f, box), scale);
    const Vector<T> errors = fitted.values(points) - values;
    const T error = errors.cwiseAbs().maxCoeff();
    best.fit.samples += rule.size();
    if (error < best.fit.error_estimate) {
      best.fit.expansion = fitted;
      best.fit.error_estimate = error;
      best.source_error =
          std::min<T>(error, 3 * scale * (errors / scale).norm() / sqrt(T(validation_count)));
    }
    if (error <= target) {
      best.fit.converged = true;
      best.fit.stop = Stop::converged;
      return;
    }
    const std::vector<Vector<double>> sizes = spectra(fitted, scale);
    if (raise_degrees(degrees, sizes, negligible, left())) continue;
    if (!raise_degrees(degrees, sizes, negligible, member_limit)) best.fit.stop = Stop::plateau;
    return;
  }
}

}  // namespace

template <Real T>
DataFit<T> fit_datum(const Function<T>& f, const Box<T>& box, const AdaptiveOptions<T>& options) {
  const bool has_grids =
      (box.dim() == 2 || box.dim() == 3) && options.max_samples > 20 * samples_before_grids;
  AdaptiveOptions<T> first = options;
  if (has_grids) first.max_samples = samples_before_grids;
  const AdaptiveFit<T> fit = fit_adaptive(f, box, first);
  DataFit<T> best{fit, fit.error_estimate};
  if (has_grids && fit.stop == Stop::budget) fit_on_grids(f, options, best);
  return best;
}

#define INSTANTIATE(T) \
  template DataFit<T> fit_datum(const Function<T>&, const Box<T>&, const AdaptiveOptions<T>&);
HYPERCHEB_FOR_EACH_REAL(INSTANTIATE)

}  // namespace hypercheb::separated
