#include "approximation/adaptive/grids.hpp"

#include <algorithm>
#include <cmath>
#include <utility>
#include <vector>

#include "approximation/doubts.hpp"
#include "approximation/validation.hpp"
#include "base/instantiate.hpp"
#include "base/largest.hpp"
#include "base/stable_norm.hpp"
#include "hypercheb/approximation/rule.hpp"

namespace hypercheb {
namespace {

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

/// Raises the degree of each axis whose last terms are above `negligible`, or of all if that is
/// negative, as far as `budget` allows. False if none can rise.
bool raise_degrees(std::vector<int>& degrees, const std::vector<Vector<double>>& spectra,
                   double negligible, Index budget) {
  for (const double growth : {1.4, 1.3, 1.2, 1.1}) {
    std::vector<int> raised = degrees;
    Index size = 1;
    for (std::size_t axis = 0; axis < degrees.size(); ++axis) {
      const Vector<double>& spectrum = spectra[axis];
      const bool was_chopped = spectrum.size() + 2 < degrees[axis];
      if (negligible < 0 || (!was_chopped && spectrum.tail(4).norm() > negligible)) {
        raised[axis] = std::min(static_cast<int>(growth * degrees[axis]), most_grid_degree);
      }
      size *= raised[axis] + 1;
    }
    if (size <= budget) return std::exchange(degrees, raised) != raised;
  }
  return false;
}

/// Measures the fits on grids.
template <Real T>
class Examiner {
 public:
  struct Marks {
    T sampled;          ///< The largest error at the validation points.
    Vector<T> misfits;  ///< At the witnesses.
    T at_features;      ///< The largest there, and at the earlier samples that were remembered.
    T root_mean_square;

    T error() const { return std::max(sampled, at_features); }
    T felt_by_source() const {
      return std::min(error(), std::max<T>(3 * root_mean_square, at_features));
    }
  };

  Examiner(const Function<T>& f, const Box<T>& box, const Evidence<T>& evidence)
      : evidence_(evidence),
        points_(box.from_reference(validation_points<T>(box.dim(), 0, validation_count))),
        values_(f.values(points_)) {}

  T magnitude() const { return largest(values_); }

  Marks marks(const Expansion<T>& fitted) const {
    const Vector<T> errors = fitted.values(points_) - values_;
    Vector<T> misfits = evidence_.witnesses.misfits(fitted.values(evidence_.witnesses.points));
    const T recalled = largest<T>(fitted.values(evidence_.points(remembered_, Eigen::all)) -
                                  evidence_.values(remembered_));
    const T at_features = std::max(largest(misfits), recalled);
    return {largest(errors), std::move(misfits), at_features,
            stable_norm(errors) / sqrt(T(validation_count))};
  }

  /// Remembers the earlier sample that a fit misses most, if it misses it by over `allowed`.
  bool recalls_miss(const Expansion<T>& fitted, const T& allowed) {
    Index worst = 0;
    const T miss = (fitted.values(evidence_.points) - evidence_.values).cwiseAbs().maxCoeff(&worst);
    if (miss > allowed) remembered_.push_back(worst);
    return miss > allowed;
  }

 private:
  const Evidence<T>& evidence_;
  Matrix<T> points_;
  Vector<T> values_;
  std::vector<Index> remembered_;
};

}  // namespace

template <Real T>
void fit_on_grids(const Function<T>& f, const AdaptiveOptions<T>& options,
                  const Evidence<T>& evidence, Aim aim, Adapted<T>& best) {
  const Box<T> box = best.fit.expansion.box();
  Examiner<T> examiner(f, box, evidence);
  best.fit.samples += validation_count;
  best.fit.validation_samples += validation_count;
  const T scale = best.fit.magnitude = std::max(best.fit.magnitude, examiner.magnitude());
  const T target = std::max<T>(T(options.tolerance) * scale, T(options.absolute_tolerance));
  for (std::vector<int> degrees(box.dim(), least_grid_degree);;) {
    const Rule<T> rule = interpolation_rule<T>(IndexSet::tensor(degrees), PointKind::gauss);
    const Expansion<T> fitted = chopped(fit(rule, f, box), scale);
    best.fit.samples += rule.size();
    auto marks = examiner.marks(fitted);
    const auto felt = [&] { return aim == Aim::source ? marks.felt_by_source() : marks.error(); };
    // All the earlier samples are too many to consult on every grid, unless it looks far better.
    const bool is_surprise =
        marks.error() <= target || 30 * marks.error() < best.fit.error_estimate;
    const T allowed =
        aim == Aim::statistics ? marks.error() : std::max<T>(100 * target, 10 * marks.error());
    if (is_surprise && examiner.recalls_miss(fitted, allowed)) marks = examiner.marks(fitted);
    best.fit.converged = marks.error() <= target;
    if (best.fit.converged || felt() < best.felt_error) {
      best.fit.expansion = fitted;
      best.fit.points = PointKind::gauss;
      best.fit.error_estimate = marks.error();
      best.felt_error = felt();
    }
    // A grid that misses a feature has no high terms to show for it.
    const double negligible =
        marks.at_features > 10 * marks.sampled ? -1 : static_cast<double>(target / scale) / 100;
    const std::vector<Vector<double>> sizes = spectra(fitted, scale);
    const Index left = options.max_samples.value() - best.fit.samples;
    if (!best.fit.converged && raise_degrees(degrees, sizes, negligible, left)) continue;
    const bool may_rise = raise_degrees(degrees, sizes, negligible, member_limit);
    best.fit.stop = best.fit.converged ? Stop::converged : may_rise ? Stop::budget : Stop::plateau;
    best.fit.cause = failure_cause(best.fit, evidence.witnesses, marks.misfits, marks.sampled);
    return;
  }
}

#define INSTANTIATE(T)                                                                          \
  template void fit_on_grids(const Function<T>&, const AdaptiveOptions<T>&, const Evidence<T>&, \
                             Aim, Adapted<T>&);
HYPERCHEB_FOR_EACH_REAL(INSTANTIATE)

}  // namespace hypercheb
