// What samples cannot show is judged on the box that they span, as for any table. What lies beyond
// that box is judged at draws from the laws.
#include "approximation/samples/under_laws.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "approximation/rules/newton_grid.hpp"
#include "approximation/samples/doubts.hpp"
#include "approximation/samples/grid_match.hpp"
#include "approximation/samples/scattered.hpp"
#include "base/instantiate.hpp"
#include "base/largest.hpp"
#include "field/joint_law.hpp"
#include "hypercheb/approximation/rule.hpp"
#include "hypercheb/core/error.hpp"
#include "hypercheb/polynomial/leja.hpp"

namespace hypercheb {
namespace {

constexpr Index likely_probe_count = 1024;

/// Of the standard deviation: a coordinate is so near its node.
constexpr double node_rounding_allowed = 4e-3;

/// At a likely point an orthonormal polynomial is up to about this large.
constexpr int likely_height = 4;

/// Each coordinate becomes the plain Leja node with the number of its weighted one.
template <Real T>
std::optional<GridMatch> match_weighted_grid(const Measures<T>& measures, const Matrix<T>& points) {
  const int count =
      static_cast<int>(std::min<Index>(highest_weighted_degree<T> + 1, points.rows()));
  const Vector<double> plain = leja_nodes<double>(count);
  Matrix<double> renamed(points.rows(), points.cols());
  for (Index q = 0; q < points.cols(); ++q) {
    const Vector<T> nodes = measures[q].leja_nodes(count);
    const T allowed = T(node_rounding_allowed) * measures[q].jacobi_matrix(1).b[0];
    for (Index i = 0; i < points.rows(); ++i) {
      const auto is_near = [&](const T& node) { return abs(node - points(i, q)) <= allowed; };
      const Index number = std::find_if(nodes.begin(), nodes.end(), is_near) - nodes.begin();
      if (number == count) return std::nullopt;
      renamed(i, q) = plain[number];
    }
  }
  std::optional<GridMatch> match = match_grid(renamed);
  return match && match->kind == PointKind::leja ? match : std::nullopt;
}

/// Interpolation is exact for it.
template <Real T>
Expansion<T> on_box(const ChaosForm<T>& form, const Box<T>& box) {
  const Rule<T> rule = interpolation_rule<T>(form.indices());
  return {form.indices(), rule.coefficients(form.values(box.from_reference(rule.points()))), box};
}

template <Real T>
ChaosSampleFit<T> interpolate(const Measures<T>& measures, const GridMatch& match,
                              const DistinctSamples<T>& samples, const Design<T>& design) {
  NewtonGrid<T> grid(measures);
  grid.reach(match.indices);
  const auto form = std::make_shared<const ChaosForm<T>>(
      grid.chaos(match.indices, grid.surpluses(match.indices, samples.means(match.rows))));
  const Matrix<T> nodes = grid.points(match.indices, 0, match.indices.size());
  const Vector<T> weights = (depths(measures, nodes) / T(-2)).array().exp();
  const Matrix<T> given = samples.points(match.rows, Eigen::all);
  const T misfit =
      samples.scatter +
      largest<T>((form->values(given) - samples.means(match.rows)).cwiseProduct(weights));
  const T truncation =
      likely_height * size_of_highest_terms(match.indices, form->coefficients(), 1);
  return {form, with_doubts(interpolant_of(on_box(*form, design.box), truncation, misfit, design),
                            design)};
}

template <Real T>
ChaosSampleFit<T> regress_under(const Measures<T>& measures, const Design<T>& design,
                                const SampleOptions& options) {
  std::vector<JacobiMatrix<T>> axes;
  std::vector<Recurrence<T>> polynomials;
  const int degree = highest_weighted_degree<T> / 4;
  for (const Measure<T>& measure : measures) {
    axes.push_back(measure.jacobi_matrix(degree));
    polynomials.emplace_back(axes.back().a, axes.back().b);
  }
  const auto chaos = [&](const OrthonormalSeries<T>& series) {
    return ChaosForm<T>(series.indices, series.coefficients, axes, box_of(measures));
  };
  const auto spanned = [&](const OrthonormalSeries<T>& series) {
    return on_box(chaos(series), design.box);
  };
  RegressionOptions<T> settings = regression_options<T>(design, options, spanned);
  settings.max_degree = degree;
  settings.probes = quantiles(
      measures, uniform_points<double>(PointKind::random, design.box.dim(), likely_probe_count));
  const Regression<T> found =
      regress(polynomials, design.box.from_reference(design.reference), design.values, settings);
  return {std::make_shared<const ChaosForm<T>>(chaos(found.series)),
          with_doubts(candidate_of(found, spanned(found.series), found.largest_error,
                                   found.errors_at_probes.maxCoeff(), design),
                      design)};
}

template <Real T>
void check_span(const Measures<T>& measures, const Matrix<T>& points, SampleFit<T>& fit) {
  for (Index q = 0; q < points.cols(); ++q) {
    const double share =
        measures[q].probability(points.col(q).minCoeff(), points.col(q).maxCoeff());
    if (share > 0.75) continue;
    fit.doubts.push_back(
        {SampleDoubt::Cause::empty_part,
         fmt::format(
             "on axis {} the samples span only {:.0f}% of the law, so the statistics extrapolate",
             q + 1, 100 * share),
         "check the law, or draw the samples from it"});
    return;
  }
}

}  // namespace

template <Real T>
ChaosSampleFit<T> fit_samples_under(const Measures<T>& measures, const Matrix<T>& points,
                                    const Vector<T>& values, const SampleOptions& options) {
  require_values(points, values);
  const DistinctSamples<T> distinct = average_repeats(points, values);
  const Design<T> design = design_of(range_of(points), points, values, distinct);
  const std::optional<GridMatch> grid = match_weighted_grid(measures, distinct.points);
  if (options.indices && !(grid && grid->indices == *options.indices)) {
    throw InputError(
        "under laws a `level` goes only with the grid that `points` made for it; drop it");
  }
  if (!grid) require_enough(distinct.points.rows(), points.rows(), design.box.dim(), options);
  ChaosSampleFit<T> found = grid ? interpolate(measures, *grid, distinct, design)
                                 : regress_under(measures, design, options);
  // statistics() judges them under the laws.
  std::erase_if(found.judged.doubts, [](const SampleDoubt& doubt) {
    return doubt.cause == SampleDoubt::Cause::statistics;
  });
  check_span(measures, points, found.judged);
  return found;
}

#define INSTANTIATE(T)                                                               \
  template ChaosSampleFit<T> fit_samples_under(const Measures<T>&, const Matrix<T>&, \
                                               const Vector<T>&, const SampleOptions&);
HYPERCHEB_FOR_EACH_REAL(INSTANTIATE)

}  // namespace hypercheb
