#include "approximation/samples/scattered.hpp"

#include <algorithm>

#include "approximation/samples/least_squares.hpp"
#include "approximation/validation.hpp"
#include "base/instantiate.hpp"
#include "base/largest.hpp"
#include "expansion/evaluation.hpp"
#include "polynomial/measure.hpp"

namespace hypercheb {
namespace {

constexpr int highest_degree = 500;
constexpr Index probe_count = 256, corner_count = 32;

template <Real T>
Expansion<T> in_chebyshev(const OrthonormalSeries<T>& series, const Box<T>& box) {
  const Vector<T> legendre =
      series.coefficients.cwiseProduct(orthonormal_scales<T>(series.indices));
  return Expansion<T>(series.indices, legendre, box, Basis::legendre).in_basis(Basis::chebyshev);
}

/// The direction in which the values rise, with its largest component ±1 unless they are constant.
template <Real T>
Vector<T> trend(const Design<T>& design) {
  const Vector<T> relative = design.values / (design.magnitude > 0 ? design.magnitude : T(1));
  const Vector<T> slopes =
      design.reference.transpose() * (relative.array() - relative.mean()).matrix();
  return largest(slopes) > 0 ? Vector<T>(slopes / largest(slopes)) : slopes;
}

/// Points all over the box, and then corners: the two at the ends of the trend, and some others.
template <Real T>
Matrix<T> probes(const Vector<T>& trend) {
  Matrix<T> points =
      validation_points<T>(static_cast<int>(trend.size()), 0, probe_count + corner_count);
  points.row(probe_count) = trend;
  points.row(probe_count + 1) = -trend;
  for (auto corner : points.bottomRows(corner_count).rowwise()) {
    for (T& x : corner) x = x < 0 ? -1 : 1;
  }
  return points;
}

/// How many times the error among the samples a corner may have. In many dimensions it lies several
/// times as far along the trend as any sample. What a fit misses in that direction adds up there,
/// and no standard error shows it. It is taken to grow as the cube of the distance.
template <Real T>
T corner_gain(const Design<T>& design, const Vector<T>& trend) {
  const Vector<T> along = design.reference * trend;
  const T reach = std::min<T>(along.maxCoeff(), -along.minCoeff()), corner = trend.cwiseAbs().sum();
  const T ratio = 10 * reach > corner ? T(corner / reach) : T(corner > 0 ? 10 : 1);
  return std::max<T>(1, ratio * ratio * ratio / 2);
}

/// The tolerance, or less if the statistics need that.
template <Real T>
T goal(const Design<T>& design, std::optional<double> tolerance) {
  if (!tolerance || design.magnitude == 0) return 0;
  const Vector<T> relative = design.values / design.magnitude;
  const T deviation = sqrt((relative.array() - relative.mean()).square().mean());
  return std::min<T>(T(*tolerance), deviation / 10) * design.magnitude;
}

}  // namespace

template <Real T>
RegressionOptions<T> regression_options(
    const Design<T>& design, const SampleOptions& options,
    const std::function<Expansion<T>(const OrthonormalSeries<T>&)>& on_box) {
  RegressionOptions<T> settings{highest_degree, options.shape, goal(design, options.tolerance)};
  // A fit may swing between the levels of a long axis. A short one gets a warning in any case.
  std::vector<Levels> long_axes = design.axes;
  for (Levels& axis : long_axes) {
    if (axis.count() < long_axis) axis.nodes.clear();
  }
  if (std::ranges::any_of(long_axes, [](const Levels& axis) { return axis.count() > 0; })) {
    settings.hidden_error = [&design, long_axes, on_box](const OrthonormalSeries<T>& series,
                                                         const T& misfit) {
      return largest(errors_between_levels(on_box(series), long_axes, misfit, design.magnitude));
    };
  }
  return settings;
}

template <Real T>
Candidate<T> candidate_of(const Regression<T>& found, const Expansion<T>& f, const T& at_samples,
                          const T& at_probes, const Design<T>& design) {
  return {{f,
           std::max(at_samples, at_probes),
           at_samples,
           false,
           found.level,
           {},
           found.held_out,
           found.rms_error,
           found.limited_by},
          errors_between_levels(f, design.axes, found.misfit, design.magnitude)};
}

template <Real T>
Candidate<T> regress_in_box(const Design<T>& design, const SampleOptions& options) {
  const int dim = design.box.dim();
  const Vector<T> rising = trend(design);
  const T gain = corner_gain(design, rising);
  RegressionOptions<T> settings = regression_options<T>(
      design, options,
      [&](const OrthonormalSeries<T>& series) { return in_chebyshev(series, design.box); });
  settings.goal /= gain;
  settings.probes = probes(rising);
  const Regression<T> found =
      regress(std::vector(dim, Measure<T>::uniform(-1, 1).polynomials(highest_degree)),
              design.reference, design.values, settings);
  const Expansion<T> f = in_chebyshev(found.series, design.box);
  // This has the rounding of the change of basis too.
  const Vector<T> residuals =
      design.values - evaluate(f.indices(),
                               Recurrence<T>(Basis::chebyshev, f.indices().max_degree()),
                               f.coefficients(), design.reference);
  const T at_samples = std::max(found.largest_error, largest(residuals));
  Candidate<T> candidate = candidate_of<T>(
      found, f, at_samples, found.errors_at_probes.head(probe_count).maxCoeff(), design);
  candidate.at_corners =
      std::max<T>(found.errors_at_probes.tail(corner_count).maxCoeff() / 2,
                  std::min<T>(gain * candidate.fit.error_estimate, design.magnitude));
  return candidate;
}

#define INSTANTIATE(T)                                                                    \
  template RegressionOptions<T> regression_options(                                       \
      const Design<T>&, const SampleOptions&,                                             \
      const std::function<Expansion<T>(const OrthonormalSeries<T>&)>&);                   \
  template Candidate<T> candidate_of(const Regression<T>&, const Expansion<T>&, const T&, \
                                     const T&, const Design<T>&);                         \
  template Candidate<T> regress_in_box(const Design<T>&, const SampleOptions&);
HYPERCHEB_FOR_EACH_REAL(INSTANTIATE)

}  // namespace hypercheb
