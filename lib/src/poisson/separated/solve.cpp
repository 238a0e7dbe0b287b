// Chooses the accuracy of the data, and the kind of axis.
#include "poisson/separated/solve.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "approximation/validation.hpp"
#include "base/instantiate.hpp"
#include "base/require.hpp"
#include "formula/compiled.hpp"
#include "poisson/landmarks.hpp"
#include "poisson/separated/data/whole_fit.hpp"
#include "poisson/separated/hp/refinement.hpp"
#include "poisson/separated/spectral/refinement.hpp"
#include "poisson/separated/verdict.hpp"

namespace hypercheb {
namespace separated {
namespace {

constexpr Index most_usual_samples = 4'000'000;

/// Where only elements can solve, an interpolant must have few enough factors for them.
constexpr int highest_degree_for_elements = 192;

/// Of elements, for data that one polynomial could serve too; see cost_of_elements().
constexpr double usual_cost = 2;
constexpr double most_cost = 30;

/// The data of a face enters as the flux a·∂u/∂n, which is 0 where a vanishes.
template <Real T>
void require_conduction(const Input<T>& input, const Separation<T>& l, const Matrix<T>& features) {
  const auto [axis, side] = input.face.value();
  if (axis::doubling_length(*l.axes[axis].diffusion, side) > 0) return;
  const Matrix<T> points = onto_face<T>(input.box, {axis, side},
                                        probes<T>(input.box, features.leftCols(input.box.dim())));
  const Vector<T> values = input.datum.values(points);
  const formula::Compiled<T>* formula = formula::formula_of<T>(input.datum);
  for (Index k = 0; k < values.size(); ++k) {
    if (values[k] == 0 || (formula && abs(values[k]) <= formula->noise_at(points.row(k)))) continue;
    throw InputError(
        fmt::format("the diffusion vanishes on the face {0}, as on the axis of a cylinder, so no "
                    "flux can pass there; give that face `neumann={0}:0`",
                    face_name(axis, side)));
  }
}

/// All that does not depend on the accuracy of the data.
template <Real T>
struct Setting {
  explicit Setting(const Inputs<T>& given)
      : inputs(given),
        now(inputs.end() ? at_time(inputs.problem(), *inputs.end()) : inputs.problem()),
        l(separate(now, profiles)),
        features(landmarks(inputs)) {
    if (inputs.end()) require_unweighted(l, "the heat equation");
    for (const Input<T>& input : inputs.all()) {
      if (input.face) require_conduction(input, l, features);
    }
  }

  bool may_be_spectral() const { return !inputs.end() && suits_one_polynomial(now); }

  DataLimits limits(double tolerance, std::optional<Index> samples) const {
    const int dim = inputs.widest_box().dim();
    const Index most = may_be_spectral() ? most_usual_samples : most_usual_samples / 8;
    // A train stores no coordinates, and has few factors for its samples.
    const Index usual =
        dim < many_variables ? usual_budget<T>(dim, most) : usual_budget<T>(1, most_usual_samples);
    return {tolerance, samples.value_or(usual),
            may_be_spectral() ? std::numeric_limits<int>::max() : highest_degree_for_elements,
            l.weighted_axis.has_value()};
  }

  Task<T> task(const RightSide<T>& side, const PoissonOptions<T>& options) const {
    return {now, l, side, options, features.leftCols(now.dim()), inputs.end()};
  }

  const Inputs<T>& inputs;
  Problem<T> now;
  Profiles<T> profiles;
  Separation<T> l;
  Matrix<T> features;
};

template <Real T>
void require_finite_fluxes(const Task<T>& task) {
  for (const Face& face : task.options.fluxes) {
    const T negligible =
        std::max<T>(task.tolerance(), 1000 * epsilon<T>()) * task.side.given_magnitude;
    if (const auto jump = find_jump(task.problem, negligible, face)) {
      throw InputError(
          fmt::format("the flux through {} is infinite, because {}; ask for that of a face that "
                      "does not touch the jump",
                      face_name(face.axis, face.side), jump_text(*jump)));
    }
  }
}

/// Whether anything is asked for in the outer part of the box.
template <Real T>
bool asks_near_faces(const Task<T>& task) {
  const Matrix<T>& points = task.options.check_points;
  return !task.options.fluxes.empty() ||
         (points.rows() > 0 &&
          task.box().to_reference(points).cwiseAbs().maxCoeff() > T(covered_part));
}

/// One polynomial on each axis is the fastest for a smooth solution. For data with very many terms,
/// as an interpolant has, it is much the faster too, though it is accurate only away from the
/// edges.
template <Real T>
Attempt<T> best_attempt(const Task<T>& task, bool may_be_spectral) {
  if (!may_be_spectral) return solve_on_elements(task, Smoothness::unknown);
  const double cost = cost_of_elements(task);
  const bool is_dear =
      cost > (asks_near_faces(task) ? most_cost : usual_cost) && task.side.fitted_degree > 0;
  const std::optional<Attempt<T>> first = is_dear ? solve_spectrally(task) : solve_if_smooth(task);
  const bool has_settled = first && first->has_settled(task.tolerance());
  // The error of an interpolant is the same on any mesh.
  if (has_settled && (task.side.fitted_degree > 0 || !wants_relative_accuracy(task, first->u)))
    return *first;
  if (is_dear && cost > most_cost) return *first;
  Attempt<T> graded = solve_on_elements(task, Smoothness::lacking);
  return first && first->error() < graded.error() && !graded.has_settled(task.tolerance()) ? *first
                                                                                           : graded;
}

}  // namespace

template <Real T>
Solved<T> solve_to_tolerance(const Inputs<T>& inputs, const PoissonOptions<T>& options) {
  const Box<T>& box = inputs.problem().box;
  require_tolerance<T>(options.tolerance);
  require_at_least("the budget of samples", options.max_samples.value_or(1), 1);
  if (options.check_points.rows() > 0) box.to_reference(options.check_points);
  for (const auto& [axis, side] : options.fluxes) {
    require_axis(axis, box.dim());
    require_between("a side", side, 0, 1);
  }
  const double floor = tolerance_floor<T>();
  Setting<T> setting(inputs);
  DataLimits limits = setting.limits(std::max(options.tolerance / 8, floor), options.max_samples);
  for (Index earlier_samples = 0;;) {
    RightSide<T> side = right_side(inputs, setting.profiles, setting.features, limits);
    const Task<T> task = setting.task(side, options);
    require_finite_fluxes(task);
    const Attempt<T> best = best_attempt(task, setting.may_be_spectral());
    // How accurate the data must be is known only now that the size of u is.
    const T target = task.tolerance() * best.magnitude();
    const bool tighter_helps =
        best.error() > target && side.warnings.empty() && best.data.total > target / 2 &&
        best.data.fitted > target / T(4 * box.dim() + 2) && limits.tolerance > floor;
    limits.max_samples -= side.samples;
    const bool affordable = limits.max_samples > side.samples;
    earlier_samples = side.samples += earlier_samples;
    if (!tighter_helps || !affordable) {
      return {completed(concluded(task, best), inputs, options, task.features),
              {best.choice, limits.tolerance, side.fits}};
    }
    limits.tolerance =
        std::max(floor, limits.tolerance * static_cast<double>(target / best.data.total) / 8);
  }
}

template <Real T>
Field<T> solve_as(const Inputs<T>& inputs, const Discretisation& discretisation) {
  Setting<T> setting(inputs);
  DataLimits limits = setting.limits(discretisation.data_tolerance, {});
  limits.fits = discretisation.fits;
  const RightSide<T> side = right_side(inputs, setting.profiles, setting.features, limits);
  const PoissonOptions<T> options;
  return std::visit(
      [&](const auto& choice) { return solve_as(setting.task(side, options), choice); },
      discretisation.method);
}

}  // namespace separated

template <Real T>
PoissonResult<T> solve(const Problem<T>& problem, const PoissonOptions<T>& options) {
  return separated::result_of(separated::solve_to_tolerance(Inputs<T>(problem), options).u);
}

#define INSTANTIATE(T)                                                                   \
  template separated::Solved<T> separated::solve_to_tolerance(const Inputs<T>&,          \
                                                              const PoissonOptions<T>&); \
  template Field<T> separated::solve_as(const Inputs<T>&, const Discretisation&);        \
  template PoissonResult<T> solve(const Problem<T>&, const PoissonOptions<T>&);
HYPERCHEB_FOR_EACH_REAL(INSTANTIATE)

}  // namespace hypercheb
