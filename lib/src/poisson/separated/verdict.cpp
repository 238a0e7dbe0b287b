#include "poisson/separated/verdict.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "base/instantiate.hpp"
#include "base/stacked.hpp"
#include "field/doubts.hpp"
#include "poisson/boundary_misfit.hpp"
#include "poisson/rounding_doubts.hpp"

namespace hypercheb::separated {
namespace {

template <Real T>
std::string failure_cause(const RightSide<T>& side, const Attempt<T>& best) {
  if (best.data.total < best.change()) return best.cause;
  if (T(2 * best.u.dim() + 2) * best.data.inherited > best.data.total) {
    return inherited_cause(best.data.most_inherited->input->name(),
                           best.data.most_inherited->inherited);
  }
  return side.warnings.empty() ? "the data is unbounded or has a narrow peak, or the problem "
                                 "magnifies its rounding errors"
                               : side.warnings[0];
}

/// An error of the source is smoothed, and one on a face has the slope of the interpolant there.
template <Real T>
void add_data_effects(const Task<T>& task, const DataEffects<T>& data, Accuracy<T>& accuracy) {
  const T degree = T(task.side.fitted_degree);
  T length = (task.box().upper() - task.box().lower()).minCoeff() / 2;
  length =
      std::min<T>(length, 1 / sqrt(abs(task.l.reaction) + (task.time ? 1 / *task.time : T(0))));
  const T slope = (4 * data.total + degree * degree * data.of_faces) / length;
  *accuracy.error_estimate += data.total;
  *accuracy.mean_error_estimate += data.total;
  *accuracy.gradient_error_estimate += slope;
  if (accuracy.check_errors.rows() > 0) {
    accuracy.check_errors.rowwise() += Eigen::RowVector2<T>(data.total, slope);
  }
  T of_flux = 0;
  for (const Face& face : task.options.fluxes) {
    of_flux = std::max(of_flux, task.box().face(face.axis).times_volume(slope));
  }
  if (accuracy.flux_error_estimate) *accuracy.flux_error_estimate += of_flux;
}

/// A flux that is small beside what the solution's size would drive needs no digits of its own.
template <Real T>
std::vector<std::string> flux_doubts(const Task<T>& task, const Field<T>& u) {
  T size = 0, usual = 0;
  for (const auto& [axis, side] : task.options.fluxes) {
    const T slope = u.accuracy().magnitude.value() / task.box().half_width(axis);
    usual = std::max(usual, task.box().face(axis).times_volume(slope));
    size = std::max<T>(size, abs(u.flux(axis, side)));
  }
  const T error = u.accuracy().flux_error_estimate.value();
  if (error <= size / 100 || error <= sqrt(task.tolerance()) * usual) return {};
  return {
      fmt::format("a flux may be off by {:.1e}, where they are up to {:.1e}; it is infinite if the "
                  "boundary values jump on an edge of its face",
                  static_cast<double>(error), static_cast<double>(size))};
}

}  // namespace

template <Real T>
std::vector<std::string> jump_doubts(const Problem<T>& problem, const T& negligible) {
  const std::optional<Jump<T>> jump = find_jump(problem, negligible);
  if (!jump) return {};
  return {jump_text(*jump) + "; the solution is singular on that edge, and has no value there"};
}

template <Real T>
Field<T> concluded(const Task<T>& task, const Attempt<T>& best) {
  Accuracy<T> accuracy = best.u.accuracy();
  add_data_effects(task, best.data, accuracy);
  accuracy.check_points = task.options.check_points;
  accuracy.tolerance_met = best.error() <= task.tolerance() * best.magnitude();
  accuracy.boundary_residual = boundary_residual(task.problem, best.u, task.features, best.reach);
  accuracy.samples = task.side.samples;
  std::vector<std::string>& warnings = accuracy.warnings = best.warnings;
  append_all(warnings,
             jump_doubts<T>(task.problem,
                            std::max<T>(task.tolerance(), 1000 * epsilon<T>()) * best.magnitude()));
  const Field<T> u = best.u.with_accuracy(accuracy);
  if (accuracy.converged()) {
    const Matrix<T>& asked = accuracy.check_points;
    if (asked.rows() > 0)
      append_all(warnings, value_doubts(u, asked, u.values(asked), value_errors(u, asked)));
    if (!task.options.fluxes.empty()) append_all(warnings, flux_doubts(task, u));
  } else {
    warnings.push_back(
        fmt::format("the tolerance {:.1e} was not reached: the error may be {:.1e}, where |u| is "
                    "up to {:.1e}, because {}",
                    task.options.tolerance, static_cast<double>(best.error()),
                    static_cast<double>(best.magnitude()), failure_cause(task.side, best)));
  }
  append_all(warnings, task.side.doubts);
  return u.with_accuracy(std::move(accuracy));
}

template <Real T>
Field<T> completed(const Field<T>& u, const Inputs<T>& inputs, const PoissonOptions<T>& options,
                   const Matrix<T>& features) {
  Accuracy<T> accuracy = u.accuracy();
  if (accuracy.converged())
    append_all(accuracy.warnings, rounding_doubts(inputs, options.tolerance));
  for (const Input<T>& input : inputs.all())
    append_new(accuracy.warnings, input.inheritance().warnings);
  accuracy.tolerance = options.tolerance;
  accuracy.check_points = options.check_points;
  accuracy.features = features;
  return u.with_accuracy(std::move(accuracy));
}

template <Real T>
PoissonResult<T> result_of(const Field<T>& u) {
  const Accuracy<T>& accuracy = u.accuracy();
  return {Solution<T>(u),
          u.error_estimate(),
          accuracy.magnitude.value(),
          accuracy.converged(),
          accuracy.boundary_residual.value(),
          accuracy.samples.value(),
          accuracy.warnings,
          accuracy.mean_error_estimate.value()};
}

#define INSTANTIATE(T)                                                                     \
  template std::vector<std::string> jump_doubts(const Problem<T>&, const T&);              \
  template Field<T> concluded(const Task<T>&, const Attempt<T>&);                          \
  template Field<T> completed(const Field<T>&, const Inputs<T>&, const PoissonOptions<T>&, \
                              const Matrix<T>&);                                           \
  template PoissonResult<T> result_of(const Field<T>&);
HYPERCHEB_FOR_EACH_REAL(INSTANTIATE)

}  // namespace hypercheb::separated
