#include "poisson/separated/hp/axis_spectrum.hpp"

#include <span>

#include "axis/grading.hpp"
#include "axis/jumps.hpp"
#include "axis/spectrum.hpp"
#include "base/instantiate.hpp"
#include "base/largest.hpp"
#include "blas/dense.hpp"

namespace hypercheb::separated {
namespace {

constexpr int last_spectrum_level = 4;
constexpr int most_spectrum_adaptations = 8;

/// More than are wanted, so that the last wanted one is not cut from its cluster.
constexpr Index spare_modes = 2;

/// What the rounding of the breakpoints may do to each eigenvalue. A jump that moves by δ changes
/// it by δ (|[c]| u² + |[1/a]| (a u′)²) / ∫u², in the measure of the elements.
template <Real T>
Vector<T> placing_errors(const Group<T>& group, const axis::Elements<T>& elements,
                         const Matrix<T>& series) {
  Vector<T> errors = Vector<T>::Zero(series.rows());
  if (group.planes.size() == 2) return errors;
  const axis::Space<T>& space = elements.space();
  const T first_weight = gauss_legendre<T>(static_cast<int>(elements.points().rows())).weights[0];
  for (const T& plane : std::span(group.planes).subspan(1, group.planes.size() - 2)) {
    const Index e = space.element_of(plane);
    const T density = elements.masses()(0, e) / (first_weight * space.width(e) / 2);
    const Vector<T> x = Vector<T>::Constant(1, plane);
    const Vector<T> a = axis::values_beside(*group.l.diffusion, plane);
    const Vector<T> c = axis::values_beside(*group.l.reaction, plane);
    errors += axis::misplacement(plane) * density *
              (abs(c[1] - c[0]) * space.evaluate(series, x).cwiseAbs2() +
               abs(1 / a[1] - 1 / a[0]) *
                   (a[1] * space.evaluate(series, x, axis::Order::slope)).cwiseAbs2());
  }
  for (Index j = 0; j < errors.size(); ++j) {
    const Matrix<T> squares = elements.at_points(series.row(j).transpose()).cwiseAbs2();
    errors[j] /= squares.cwiseProduct(elements.masses()).sum();
  }
  return errors;
}

template <Real T>
struct Level {
  axis::Space<T> space;
  axis::Modes<T> modes;
  T rate;
  Vector<T> misplaced;  ///< See placing_errors().

  Level(const Group<T>& group, axis::Space<T> given, Index count) : space(std::move(given)) {
    const axis::Elements<T> elements(group.l, space, axis::Drift::in_measure);
    modes = axis::lowest_modes(elements, count + spare_modes);
    rate = elements.diffusion_rate();
    for (auto row : modes.series.rowwise()) row /= row.cwiseAbs().maxCoeff();
    misplaced = placing_errors(group, elements, modes.series);
    modes.series =
        space.orthonormal(modes.series).colwise().norm().cwiseInverse().asDiagonal() * modes.series;
  }
};

/// As many in each element as resolve its polynomials.
template <Real T>
Vector<T> sample_points(const axis::Space<T>& space) {
  const Vector<T> reference = chebyshev_gauss_nodes<T>(space.degree + 1);
  Matrix<T> x(reference.size(), space.elements());
  for (Index e = 0; e < x.cols(); ++e) {
    x.col(e) = axis::points_within(reference, space.nodes[e], space.nodes[e + 1], space.length());
  }
  return x.reshaped();
}

/// The combination of the rows of `cluster` that is nearest to `values`.
template <Real T>
Vector<T> nearest_mixture(const Matrix<T>& cluster, const Vector<T>& values) {
  return dense::solve<T>(dense::lu<T>(cluster * cluster.transpose()), cluster * values);
}

/// A mode is compared with the span of those coarser ones that its error cannot tell apart. Only on
/// a uniform ring are those truly equal, and any mixture of them a mode.
template <Real T>
AxisSpectrum<T> compared(const Level<T>& coarse, const Level<T>& fine, Index count,
                         const T& reaction_size, bool is_ring) {
  const Vector<T> x = sample_points(fine.space), blank(count);
  const Vector<T>& eigenvalues = fine.modes.eigenvalues;
  const auto table = [&](const Level<T>& level, axis::Order order) {
    return level.space.evaluate(level.modes.series, x, order);
  };
  const Matrix<T> before = table(coarse, axis::Order::value), now = table(fine, axis::Order::value);
  const Matrix<T> slopes_before = table(coarse, axis::Order::slope),
                  slopes = table(fine, axis::Order::slope);
  AxisSpectrum<T> found{eigenvalues.head(count),
                        blank,
                        fine.space,
                        fine.modes.series.topRows(count),
                        blank,
                        blank,
                        blank,
                        blank};
  for (Index j = 0; j < count; ++j) {
    const T error = found.eigenvalue_errors[j] =
        2 * abs(eigenvalues[j] - coarse.modes.eigenvalues[j]) +
        32 * epsilon<T>() * (abs(eigenvalues[j]) + reaction_size);
    const T reach = 8 * error + 100 * epsilon<T>() * fine.rate;
    std::vector<Index> cluster;
    for (Index i = 0; i < before.rows(); ++i) {
      if (abs(coarse.modes.eigenvalues[i] - eigenvalues[j]) <= reach) cluster.push_back(i);
    }
    const Vector<T> mixture = nearest_mixture<T>(before(cluster, Eigen::all), now.row(j));
    Index peak = 0;
    const T size = found.magnitudes[j] = now.row(j).cwiseAbs().maxCoeff(&peak);
    found.peaks[j] = x[peak];
    found.mode_errors[j] =
        2 * largest<T>(now.row(j).transpose() - before(cluster, Eigen::all).transpose() * mixture) +
        32 * epsilon<T>() * size;
    found.slope_errors[j] =
        2 * largest<T>(slopes.row(j).transpose() -
                       slopes_before(cluster, Eigen::all).transpose() * mixture) +
        32 * epsilon<T>() * (largest<T>(slopes.row(j)) + size / fine.space.length());
    if (cluster.size() > 1 && !is_ring) {
      found.mode_errors[j] = 2 * size;
      found.slope_errors[j] = 2 * largest<T>(slopes.row(j));
    }
    const auto first = std::find_if(now.row(j).begin(), now.row(j).end(),
                                    [&](const T& value) { return 100 * abs(value) > size; });
    if (*first < 0) found.series.row(j) *= -1;
  }
  return found;
}

template <Real T>
axis::Space<T> first_space(const Layout<T>& layout, const Group<T>& group, Index count,
                           double tolerance, const std::optional<T>& depth) {
  const int degree = resolution_for<T>(tolerance, 1, 0).degree;
  axis::Space<T> space{first_mesh(layout, group, degree, T(tolerance), depth), degree};
  // About four unknowns to a half-wave, and for the weight of a drift.
  const T widest =
      group.length() * T(degree) / (4 * (T(count + spare_modes) + group.scales.peclet / 4));
  axis::bisect<T>(space.nodes, widest, [](const T&, const T&) { return true; });
  const T least = depth ? 4 * *depth * group.scales.slowest : group.length() * sqrt(epsilon<T>());
  for (int round = 0; round < most_spectrum_adaptations; ++round) {
    const Matrix<T> series = Level<T>(group, space, count).modes.series;
    if (!axis::bisect_unresolved(space, series, least,
                                 std::max<T>(T(tolerance), 1000 * epsilon<T>())))
      break;
  }
  return space;
}

}  // namespace

template <Real T>
AxisSpectrum<T> axis_spectrum(const Layout<T>& layout, const Group<T>& group, Index count,
                              double tolerance) {
  // A mode is singular only where a coefficient is.
  const auto is_singular = [](const Profile<T>* f) { return !f->breaks.empty(); };
  const T least_diffusion = std::min(group.l.diffusion->at_end(0), group.l.diffusion->at_end(1));
  std::optional<T> depth;
  if (std::ranges::any_of(group.l.profiles(), is_singular) ||
      least_diffusion < sqrt(epsilon<T>()) * group.l.diffusion->magnitude) {
    depth = layout.unit * T(std::pow(tolerance, 0.6));
  }
  const axis::Space<T> first = first_space(layout, group, count, tolerance, depth);
  const T reaction_size = group.l.reaction->least < 0 ? group.l.reaction->mean_magnitude : T(0);
  const bool is_ring =
      group.l.is_periodic && std::ranges::all_of(group.l.profiles(), &Profile<T>::is_constant);
  Level<T> coarse(group, first, count);
  for (int level = 1, degree = first.degree + 4;; ++level, degree += 4) {
    Level<T> fine(group, {refined_mesh(first.nodes, group, depth, level), degree}, count);
    AxisSpectrum<T> found = compared(coarse, fine, count, reaction_size, is_ring);
    const T size = std::max(largest(found.eigenvalues), reaction_size);
    if (level == last_spectrum_level || (largest(found.eigenvalue_errors) <= T(tolerance) * size &&
                                         (level > 1 || largest<T>(found.mode_errors.cwiseQuotient(
                                                           found.magnitudes)) <= T(tolerance)))) {
      const Vector<T> misplaced = fine.misplaced.head(count);
      const Vector<T> scales = found.eigenvalues.cwiseAbs().cwiseMax(fine.rate);
      found.eigenvalue_errors += misplaced;
      found.mode_errors += found.magnitudes.cwiseProduct(misplaced).cwiseQuotient(scales);
      return found;
    }
    coarse = std::move(fine);
  }
}

#define INSTANTIATE(T) \
  template AxisSpectrum<T> axis_spectrum(const Layout<T>&, const Group<T>&, Index, double);
HYPERCHEB_FOR_EACH_REAL(INSTANTIATE)

}  // namespace hypercheb::separated
