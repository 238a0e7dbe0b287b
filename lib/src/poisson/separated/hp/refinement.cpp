#include "poisson/separated/hp/refinement.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "axis/jumps.hpp"
#include "base/instantiate.hpp"
#include "base/largest.hpp"
#include "base/stacked.hpp"
#include "hypercheb/core/limits.hpp"
#include "poisson/compatibility.hpp"
#include "poisson/separated/heat_integral.hpp"
#include "poisson/separated/hp/comparison.hpp"
#include "poisson/separated/hp/test_points.hpp"

namespace hypercheb::separated {
namespace {

constexpr int last_level = 4;

/// In multiplications of doubles, or in as much time.
template <Real T>
constexpr double slowness = std::is_floating_point_v<T> ? 1 : 30;
constexpr double usual_terms = 300;
constexpr double cheap_entries = 1e7;

/// A flux through a face with data magnifies the error of the contour some hundred times.
constexpr double exponent_for_fluxes = 5;

/// Beyond this condition, the digits that a resonance costs are worth a warning.
constexpr double worst_quiet_condition = 1e4;

/// That of evaluating a solution at one point.
template <Real T>
double work_per_point(const Task<T>& task) {
  auto work = static_cast<double>(link_count(task.side.train));
  for (const auto& factors : task.side.factors) work += 16 * static_cast<double>(factors.size());
  return usual_terms * work * slowness<T>;
}

/// The largest part by which rounding its ends changes a pulse of the data in time.
template <Real T>
T pulse_rounding(const Task<T>& task) {
  T part = 0;
  if (!task.time) return part;
  for (const Factor<T>& factor : task.side.factors.back()) {
    if (factor.profile) part = std::max(part, axis::misplaced_part(*factor.profile));
  }
  return part;
}

/// The part by which rounding the points changes a narrow peak of the data, and so u near it. All
/// levels take the same samples there, so their difference does not show it. In time they do not.
template <Real T>
T peak_rounding(const Task<T>& task) {
  T part = 0;
  for (int q = 0; q < task.dim(); ++q) {
    T worst = 0;
    for (const Factor<T>& factor : task.side.factors[q]) {
      if (factor.profile) worst = std::max(worst, factor.profile->blur);
    }
    part += worst;
  }
  return part;
}

template <Real T>
class Refinement {
 public:
  Refinement(const Task<T>& task, const Layout<T>& layout, bool is_graded)
      : task_(task),
        layout_(layout),
        misplaced_(slab_rounding(layout) + pulse_rounding(task) + peak_rounding(task)) {
    if (is_graded) {
      margins_ = margins_of(task, layout);
      depth_ = margins_.depth;
    }
    const int degree = resolution_for<T>(task.options.tolerance, task.dim(), 0).degree;
    for (const Group<T>& group : layout.groups) {
      meshes_.push_back(first_mesh(layout, group, degree, task.tolerance(), depth_));
    }
    const auto count =
        static_cast<Index>(std::clamp(2e8 / work_per_point(task), 96.0, is_graded ? 480.0 : 96.0));
    points_ = test_points(task, layout, meshes_, depth_.value_or(layout.unit / 100), count);
  }

  /// It stops when a level gains less than `least_gain`.
  Attempt<T> run(int least_gain) const {
    std::optional<Attempt<T>> best;
    for (Level coarse = solved(0); coarse.choice.resolution.level < last_level;) {
      coarse.terms.sum = {};
      Level fine = solved(coarse.choice.resolution.level + 1);
      Attempt<T> attempt = judged(coarse, fine);
      const bool has_gained = !best || T(least_gain) * attempt.change() < best->change();
      const bool is_done = attempt.has_settled(task_.tolerance());
      if (!best || is_done || attempt.change() < best->change()) best = std::move(attempt);
      if (!has_gained || (is_done && !can_serve_better(fine, *best))) break;
      coarse = std::move(fine);
    }
    return *best;
  }

 private:
  struct Level {
    Terms<T> terms;
    Readings<T> readings;
    ElementChoice choice;
  };

  Level solved(int level) const {
    ElementChoice choice{resolution_for<T>(task_.options.tolerance, task_.dim(), level)};
    if (depth_ && !task_.options.fluxes.empty() && task_.side.given_magnitude > 0)
      choice.resolution.exponent += exponent_for_fluxes;
    std::vector<Nodes<T>> meshes;
    for (std::size_t g = 0; g < meshes_.size(); ++g) {
      meshes.push_back(refined_mesh(meshes_[g], layout_.groups[g], depth_, level));
    }
    for (const int g : layout_.group_of_axis) {
      std::vector<double>& own = choice.meshes.emplace_back();
      for (const T& x : meshes[g]) own.push_back(static_cast<double>(x));
    }
    Terms<T> terms = solution_terms(task_, layout_, meshes, choice.resolution);
    Readings<T> readings = readings_of(task_, terms.sum, points_);
    return {std::move(terms), std::move(readings), std::move(choice)};
  }

  /// The allowance is in the units of the data, and the defect in those of the data over W.
  void require_no_defect(const T& coarse, const T& fine) const {
    T weight = 1, conduction = 1;
    for (const axis::Operator<T>& l : task_.l.axes) {
      weight *= l.weight->mean_magnitude;
      conduction = std::max<T>(conduction, l.diffusion->magnitude / l.weight->mean_magnitude);
    }
    const T of_faces = task_.side.has_face_data ? conduction * weight : T(0);
    require_compatible<T>(
        fine * weight,
        task_.side.defect_allowance * std::max<T>(1, of_faces) + 8 * abs(fine - coarse) * weight,
        task_.box());
  }

  /// With that of the breakpoints, and what the separation of L left out.
  T rounding(const Terms<T>& terms) const {
    const T duration = task_.time.value_or(terms.response.to_source);
    return (2 * T(task_.dim() + 4) * epsilon<T>() + task_.l.relative_misfit) * terms.condition +
           misplaced_ + (task_.l.reaction_misfit > 0 ? task_.l.reaction_misfit * duration : T(0));
  }

  Attempt<T> judged(const Level& coarse, Level& fine) const {
    const T condition = fine.terms.condition;
    if (fine.terms.defect) require_no_defect(*coarse.terms.defect, *fine.terms.defect);
    Vector<T> diffusivities(task_.dim());
    for (int q = 0; q < task_.dim(); ++q) {
      diffusivities[q] = layout_.on(q).scales.fastest * layout_.on(q).scales.fastest;
    }
    const Accuracy<T> accuracy = compared(task_, layout_, points_, coarse.readings, fine.readings,
                                          margins_, rounding(fine.terms));
    Attempt<T> attempt{field_of_sum(std::move(fine.terms.sum)).with_accuracy(accuracy),
                       data_effects(task_, fine.terms.response, diffusivities, Rounding::left_out),
                       fine.choice, cause(accuracy, fine)};
    attempt.warnings = placing_doubts(layout_, task_.tolerance());
    if (depth_) attempt.reach = *depth_ / layout_.longest;
    if (!task_.time && condition > T(worst_quiet_condition)) {
      attempt.warnings.push_back(
          fmt::format("the reaction is near a resonance, which magnifies every error in the "
                      "coefficients about {:.0e} times",
                      static_cast<double>(condition)));
    }
    return attempt;
  }

  std::string cause(const Accuracy<T>& accuracy, const Level& fine) const {
    const Vector<T> distances = edge_distances(layout_, accuracy.check_points);
    for (Index k = 0; k < distances.size(); ++k) {
      if (distances[k] < margins_.least() &&
          2 * accuracy.check_errors(k, 0) > *accuracy.error_estimate) {
        return "one of the `check_points` is on an edge where the solution is singular, or too "
               "near it for this precision; move it off";
      }
    }
    if (2 * misplaced_ > task_.tolerance()) {
      return "rounding moves the ends of a thin slab or a short pulse, or blurs a narrow peak; "
             "move it nearer to 0, or raise the precision";
    }
    if (!task_.time && fine.terms.condition > 100)
      return "a resonance magnifies rounding; raise the precision";
    return fmt::format(
        "the solution has not settled on graded elements of degree {}; the data or a coefficient "
        "is too rough, or the tolerance is too near rounding",
        fine.choice.resolution.degree);
  }

  /// Whether one more cheap level would give a check point or a flux more of its own digits.
  bool can_serve_better(const Level& fine, const Attempt<T>& best) const {
    double entries = 0;
    for (const auto& group : heat_integral_of(best.u)->sum().groups)
      entries += static_cast<double>(group.series.size());
    if (fine.choice.resolution.level > 1 || cheap_entries < entries * slowness<T>) return false;
    const Accuracy<T>& accuracy = best.u.accuracy();
    const auto is_wanting = [&](const T& error, const T& size) {
      return error > 10 * task_.tolerance() * size && size > 10 * error && error > best.data.total;
    };
    for (Index k = 0; k < accuracy.check_errors.rows(); ++k) {
      const Index row = rows_per_check * k;
      if (is_wanting(accuracy.check_errors(k, 0), abs(fine.readings.slopes.heights[row])) ||
          is_wanting(accuracy.check_errors(k, 1) / 10,
                     largest<T>(fine.readings.slopes.values.row(row)))) {
        return true;
      }
    }
    return is_wanting(accuracy.flux_error_estimate.value_or(T(0)) / 10,
                      largest(fine.readings.fluxes));
  }

  const Task<T>& task_;
  const Layout<T>& layout_;
  T misplaced_;  ///< The relative error from the rounding of breakpoints.
  Margins<T> margins_;
  std::optional<T> depth_;
  std::vector<Nodes<T>> meshes_;
  Matrix<T> points_;
};

template <Real T>
Layout<T> layout_of(const Task<T>& task) {
  return layout_of(task.problem, task.l, task.side.factors, task.time);
}

/// Without grading, all of the box must be as good, and the gradient nearly so.
template <Real T>
bool is_smooth(const Task<T>& task, const Layout<T>& layout, const Attempt<T>& attempt) {
  const T allowed = std::max<T>(task.tolerance() * attempt.magnitude(), attempt.data.total);
  const T length = layout.unit * layout.groups[0].scales.slowest;
  return attempt.has_settled(task.tolerance()) && !wants_relative_accuracy(task, attempt.u) &&
         attempt.u.accuracy().gradient_error_estimate.value() * length <= 1000 * allowed;
}

}  // namespace

template <Real T>
double cost_of_elements(const Task<T>& task) {
  const double unknowns = 600 + 2 * task.side.fitted_degree;
  std::vector<std::vector<Factor<T>>> distinct;
  append_new(distinct, task.side.factors);
  double entries = 0;
  for (const auto& factors : distinct)
    entries += usual_terms * unknowns * static_cast<double>(factors.size());
  if (4 * sizeof(T) * entries > memory_budget()) return std::numeric_limits<double>::infinity();
  return 1e-7 * entries + 3e-7 * work_per_point(task) / slowness<T>;
}

template <Real T>
Attempt<T> solve_on_elements(const Task<T>& task, Smoothness smoothness) {
  const Layout<T> layout = layout_of(task);
  if (smoothness == Smoothness::unknown && layout.may_be_smooth()) {
    Attempt<T> plain = Refinement<T>(task, layout, false).run(100);
    if (is_smooth(task, layout, plain)) return plain;
  }
  return Refinement<T>(task, layout, true).run(3);
}

template <Real T>
Field<T> solve_as(const Task<T>& task, const ElementChoice& choice) {
  const Layout<T> layout = layout_of(task);
  std::vector<Nodes<T>> meshes;
  for (const Group<T>& group : layout.groups) {
    Nodes<T>& nodes = meshes.emplace_back();
    for (const double x : choice.meshes[group.axis]) {
      // A plane is where this precision puts it.
      const auto plane = std::ranges::min_element(group.planes, {},
                                                  [&](const T& p) -> T { return abs(p - T(x)); });
      const T slack = 64 * (precision_of<T> == Precision::binary64 ? T(epsilon<float>())
                                                                   : T(epsilon<double>()));
      nodes.push_back(abs(*plane - T(x)) <= slack * abs(T(x)) ? *plane : T(x));
    }
    axis::sort_nodes(nodes);
  }
  return field_of_sum(solution_terms(task, layout, meshes, choice.resolution).sum);
}

#define INSTANTIATE(T)                                               \
  template double cost_of_elements(const Task<T>&);                  \
  template Attempt<T> solve_on_elements(const Task<T>&, Smoothness); \
  template Field<T> solve_as(const Task<T>&, const ElementChoice&);
HYPERCHEB_FOR_EACH_REAL(INSTANTIATE)

}  // namespace hypercheb::separated
