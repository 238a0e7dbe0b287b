#include "poisson/separated/hp/comparison.hpp"

#include <algorithm>

#include "base/instantiate.hpp"
#include "base/largest.hpp"
#include "poisson/separated/hp/history.hpp"
#include "poisson/separated/hp/test_points.hpp"

namespace hypercheb::separated {
namespace {

/// Where both are mostly rounding, the finer may be off by more than their difference.
constexpr int caution = 2;

template <Real T>
Matrix<T> planes_with(const Layout<T>& layout, const T& value_margin, const T& gradient_margin) {
  Index count = 0;
  for (const int g : layout.group_of_axis) count += std::ssize(layout.groups[g].planes);
  Matrix<T> planes(count, 4);
  count = 0;
  for (int q = 0; q < std::ssize(layout.group_of_axis); ++q) {
    const T& speed = layout.on(q).scales.slowest;
    for (const T& x : layout.on(q).planes) {
      planes.row(count++) << T(q), x, value_margin * speed, gradient_margin * speed;
    }
  }
  return planes;
}

/// The largest of the errors at points that are at least `margin` from every edge.
template <Real T>
T largest_beyond(const Vector<T>& errors, const Vector<T>& distances, const T& margin) {
  return largest<T>((distances.array() >= margin).select(errors, T(0)));
}

/// Ten times the distance of the farthest point whose error is too large; 0 if there is none.
template <Real T>
T margin_for(const Vector<T>& errors, const Vector<T>& distances, const T& allowed,
             const Margins<T>& margins) {
  if (margins.has_singular_edges) return margins.most;
  if (largest(errors) <= allowed) return 0;
  const T farthest = largest<T>((errors.array() > allowed).select(distances, T(0)));
  return std::min(margins.most, std::max<T>(margins.least(), 10 * farthest));
}

/// A recent change of a face's data that is below the noise of u cannot be told from it, but its
/// layer has a slope. This is a bound on that, at a distance from the face.
template <Real T>
T hidden_slope(const Task<T>& task, const tensor::TrainSum<T>& sum, Face face, const T& distance) {
  const T noise = sum.on(face.axis).end_noise[face.side];
  if (!task.time || noise == 0) return 0;
  const T layer = youngest_layer(task.side.factors.back(), *task.time);
  if (30 * layer > sqrt(*task.time)) return 0;
  const T width = layer * sqrt(task.l.axes[face.axis].diffusion->at_end(face.side));
  return distance < 8 * width ? 2 * noise / width : T(0);
}

}  // namespace

template <Real T>
Readings<T> readings_of(const Task<T>& task, const tensor::TrainSum<T>& sum,
                        const Matrix<T>& points) {
  const Vector<T> blank(task.options.fluxes.size());
  Readings<T> found{gradients(sum, points), mean(sum), blank, blank};
  for (Index k = 0; k < blank.size(); ++k) {
    const auto [axis, side] = task.options.fluxes[k];
    const auto [slope, noise] = mean_slope(sum, axis, side);
    found.fluxes[k] = task.box().face(axis).times_volume(slope);
    found.flux_noise[k] =
        task.box().face(axis).times_volume(noise + hidden_slope(task, sum, {axis, side}, T(0)));
  }
  for (int q = 0; q < task.dim() && task.time; ++q) {
    for (const Face face : {Face{q, 0}, Face{q, 1}}) {
      found.slopes.noise.col(q) += points.col(q).unaryExpr([&](const T& x) {
        return hidden_slope<T>(task, sum, face, abs(x - end_of(task.box(), face)));
      });
    }
  }
  return found;
}

template <Real T>
Accuracy<T> compared(const Task<T>& task, const Layout<T>& layout, const Matrix<T>& points,
                     const Readings<T>& coarse, const Readings<T>& fine, const Margins<T>& margins,
                     const T& rounding) {
  const auto errors_of = [&](const Matrix<T>& before, const Matrix<T>& now) -> Matrix<T> {
    return caution * (now - before).cwiseAbs() + rounding * now.cwiseAbs();
  };
  const T underflow = task.side.given_magnitude > 0 ? std::numeric_limits<T>::min() : T(0);
  const Vector<T> errors =
      errors_of(coarse.slopes.heights, fine.slopes.heights).cwiseMax(underflow);
  const Vector<T> slope_errors =
      (errors_of(coarse.slopes.values, fine.slopes.values) + fine.slopes.noise)
          .rowwise()
          .maxCoeff();
  const Vector<T> distances = edge_distances(layout, points);
  Accuracy<T> accuracy{.magnitude = magnitude_of(task, fine.slopes.heights),
                       .check_points = task.options.check_points};
  accuracy.check_errors.resize(accuracy.check_points.rows(), 2);
  for (Index k = 0; k < accuracy.check_points.rows(); ++k) {
    accuracy.check_errors.row(k) << largest<T>(errors.segment(rows_per_check * k, rows_per_check)),
        largest<T>(slope_errors.segment(rows_per_check * k, rows_per_check));
  }
  const T needed = std::max<T>(
      {largest_beyond(errors, distances, margins.most), largest<T>(accuracy.check_errors.col(0)),
       caution * abs(fine.mean - coarse.mean) + rounding * largest(fine.slopes.heights)});
  const T margin = margin_for(
      errors, distances, std::max<T>(needed, task.tolerance() * *accuracy.magnitude / 2), margins);
  accuracy.error_estimate = accuracy.mean_error_estimate =
      std::max(needed, largest_beyond(errors, distances, margin));
  accuracy.gradient_error_estimate = largest_beyond(slope_errors, distances, margins.most);
  accuracy.planes = planes_with(layout, margin, margins.most);
  accuracy.edge_error = margin == 0 ? T(0) : 4 * largest(errors);
  if (margins.has_singular_edges)
    accuracy.edge_error = std::max(*accuracy.edge_error, task.side.given_magnitude);
  if (fine.fluxes.size() > 0) {
    accuracy.flux_error_estimate =
        largest<T>(errors_of(coarse.fluxes, fine.fluxes) + fine.flux_noise);
  }
  return accuracy;
}

#define INSTANTIATE(T)                                                                            \
  template Readings<T> readings_of(const Task<T>&, const tensor::TrainSum<T>&, const Matrix<T>&); \
  template Accuracy<T> compared(const Task<T>&, const Layout<T>&, const Matrix<T>&,               \
                                const Readings<T>&, const Readings<T>&, const Margins<T>&,        \
                                const T&);
HYPERCHEB_FOR_EACH_REAL(INSTANTIATE)

}  // namespace hypercheb::separated
