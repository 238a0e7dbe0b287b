#include "poisson/separated/spectral/refinement.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <bit>
#include <cmath>

#include "base/instantiate.hpp"
#include "base/largest.hpp"
#include "base/report_progress.hpp"
#include "base/stacked.hpp"
#include "poisson/boundary_misfit.hpp"
#include "poisson/compatibility.hpp"
#include "poisson/separated/filter.hpp"
#include "poisson/separated/heat_integral.hpp"
#include "poisson/separated/spectral/assembly.hpp"
#include "poisson/separated/spectral/modal_integral.hpp"
#include "tensor/train_evaluation.hpp"

namespace hypercheb::separated {
namespace {

template <Real T>
constexpr int highest_degree = std::is_floating_point_v<T> ? 2048 : 1024;

/// Above this degree of a formula's factor, elements are the faster.
constexpr int highest_smooth_degree = 256;

/// Up to this many coefficients, or ten for each link of the train, are all computed.
constexpr double small_tensor = 300'000;

/// The error of a singular solution falls by less than this when the degree doubles.
constexpr int least_smooth_gain = 100;

constexpr int lowest_filtered_degree = 64;

/// Where the solution must settle.
enum class Region { whole_box, covered_part };

template <Real T>
void filter(ModalSystem<T>& system, const T& floor) {
  const Vector<T> window = filter_window(system.degree(), floor);
  for (Modes<T>& modes : system.modes) modes.shapes.array().colwise() *= window.array();
}

/// The trapezoidal rule's error is about exp(−π²/step) for each eigenvalue. The terms of many axes
/// cancel, which needs a shorter step; the power is a fit to −Δu = 1.
template <Real T>
T usual_step(int dim, double tolerance) {
  const double for_one = 0.75 * pi<double>() * pi<double>() / log(100 / std::min(tolerance, 1e-3));
  return T(for_one / std::max(1.0, std::pow(dim / 10.0, 0.4)));
}

template <Real T>
bool has_smooth_factors(const RightSide<T>& side) {
  const auto is_smooth = [](const Factor<T>& factor) {
    const Profile<T>* f = factor.profile;
    return !f || f->series.size() > 0 ||
           (f->breaks.empty() && highest_smooth_degree * f->finest_feature() > f->length());
  };
  return std::ranges::all_of(side.factors,
                             [&](const auto& own) { return std::ranges::all_of(own, is_smooth); });
}

/// A point of every face, if a reaction or a long box may give any of them a thin layer.
template <Real T>
Matrix<T> layer_points(const Problem<T>& problem) {
  const Box<T>& box = problem.box;
  const Vector<T> widths = box.upper() - box.lower();
  if (widths.maxCoeff() * (sqrt(problem.reaction) + 1 / widths.minCoeff()) < 30) return {};
  Matrix<T> points = probes(box).row(2).replicate(2 * box.dim(), 1);
  for (int k = 0; k < points.rows(); ++k) points(k, k / 2) = end_of(box, {k / 2, k % 2});
  return points;
}

template <Real T>
class Refinement {
 public:
  Refinement(const Task<T>& task, Region region, int highest_data_degree)
      : task_(task),
        region_(region),
        series_(side_series(task.problem, task.side, highest_data_degree,
                            std::max<T>(task.tolerance() / 8, T(tolerance_floor<T>())))),
        data_(data_effects<T>(task, classical_response(task.problem), Vector<T>::Ones(task.dim()),
                              Rounding::counted)),
        layer_points_(layer_points(task.problem)),
        points_(stacked(task.options.check_points,
                        region == Region::whole_box
                            ? stacked(outer_probes(task.box()), task.features)
                            : probes(task.box(), into_covered_part(task.box(), task.features)))),
        step_(usual_step<T>(task.dim(), task.options.tolerance)) {}

  int data_degree() const { return series_.degree; }

  /// Smooth problems need no higher a degree than their data, so the second attempt is only a
  /// little finer than the first. After that the degree doubles, while it gains `least_gain`.
  Attempt<T> run(int top, int least_gain) {
    const bool is_resolvable = series_.degree <= top * 3 / 4;
    Solved coarse = solved(is_resolvable ? std::max(series_.degree + 2, 6) : 32);
    int degree = is_resolvable ? coarse.degree() + 2 * std::max(1, coarse.degree() / 16) : 64;
    for (T before = std::numeric_limits<T>::infinity();;) {
      Solved fine = solved(degree);
      Attempt<T> attempt = judged(coarse, fine);
      const T rounding = T(task_.dim() + 4) * epsilon<T>() * attempt.magnitude();
      if (degree >= top || attempt.has_settled(task_.tolerance()) ||
          attempt.change() <= 4 * rounding || T(least_gain) * attempt.change() > before) {
        return attempt;
      }
      if (2 * degree >= 3 * coarse.degree()) before = attempt.change();
      report_progress("raising the degree", static_cast<double>(degree) / top);
      degree = std::min(static_cast<int>(std::bit_ceil(3U * degree / 2)), top);
      if (region_ == Region::covered_part) degree = std::max(degree, lowest_filtered_degree);
      coarse = std::move(fine);
    }
  }

 private:
  struct Solved {
    Field<T> u;
    SpectralChoice choice;
    Vector<T> values;

    int degree() const { return choice.degree; }
  };

  /// A layer or a feature that is too narrow for both degrees shows only as a misfit of the
  /// boundary condition. A layer is then thinner than 10 h / N².
  T hidden_error(const Solved& fine) const {
    if (region_ == Region::covered_part && layer_points_.rows() == 0 &&
        has_smooth_factors(task_.side))
      return 0;
    const T reach = std::min<T>(1, T(10) / T(fine.degree() * fine.degree()));
    const Matrix<T> more =
        stacked(stacked(layer_points_, task_.features), task_.options.check_points);
    return boundary_residual(task_.problem, fine.u, more, reach) - data_.of_faces;
  }

  /// By the inequality of Markov on the whole box, and by that of Bernstein inside it. There the
  /// check points and the fluxes have their own changes.
  void add_slope_errors(const Solved& coarse, const Solved& fine, const T& lever,
                        Accuracy<T>& accuracy) const {
    const bool is_whole = region_ == Region::whole_box;
    const T degree = T(fine.degree()), error = *accuracy.error_estimate;
    const T slope = error * degree * (is_whole ? 2 * degree : T(7)) /
                    (task_.box().upper() - task_.box().lower()).minCoeff();
    accuracy.gradient_error_estimate = slope;
    for (const auto& [axis, side] : task_.options.fluxes) {
      const T change =
          is_whole ? T(0) : lever * abs(fine.u.flux(axis, side) - coarse.u.flux(axis, side));
      accuracy.flux_error_estimate =
          std::max<T>(accuracy.flux_error_estimate.value_or(T(0)),
                      change + task_.box().face(axis).times_volume(slope));
    }
    const Matrix<T>& points = accuracy.check_points = task_.options.check_points;
    if (is_whole || points.rows() == 0) return;
    accuracy.check_errors = Matrix<T>::Constant(points.rows(), 2, error);
    accuracy.check_errors.col(1) =
        slope + lever * (fine.u.gradients(points) - coarse.u.gradients(points))
                            .cwiseAbs()
                            .rowwise()
                            .maxCoeff()
                            .array();
  }

  Attempt<T> judged(const Solved& coarse, const Solved& fine) const {
    const T magnitude = magnitude_of(task_, fine.values);
    // This bounds the error whenever it falls at least as fast as 1/degree.
    const T lever = std::max<T>(1, T(coarse.degree()) / T(fine.degree() - coarse.degree()));
    const T change =
        lever * largest<T>(fine.values - coarse.values) + series_.omitted_effect(fine.degree());
    const T error =
        std::max<T>({change, abs(fine.u.mean() - coarse.u.mean()), hidden_error(fine)}) +
        T(task_.dim() + 4) * epsilon<T>() * magnitude;
    Accuracy<T> accuracy{
        .error_estimate = error, .magnitude = magnitude, .mean_error_estimate = error};
    if (region_ == Region::whole_box) accuracy.edge_error = 0;
    add_slope_errors(coarse, fine, lever, accuracy);
    return {fine.u.with_accuracy(std::move(accuracy)), data_, fine.choice,
            fmt::format("the solution has not settled at degree {}; it has a singularity or a thin "
                        "layer, and the data has too many terms for graded elements, or else the "
                        "tolerance is too near rounding",
                        fine.degree())};
  }

  Solved solved(int degree) {
    ModalSystem<T> system = modal_system(task_.problem, task_.side, series_, degree);
    SpectralChoice choice{degree};
    // The filter must leave alone the degrees that the data has.
    if (region_ == Region::covered_part &&
        degree >= std::max(lowest_filtered_degree, 4 * series_.degree)) {
      filter(system, epsilon<T>());
      choice.filter_floor = static_cast<double>(epsilon<T>());
    }
    if (system.is_singular()) {
      require_compatible(system.first_load(), task_.side.defect_allowance, task_.box());
    }
    const double size = std::pow(degree + 1, system.dim());
    if (system.dim() <= 2 ||
        size <= std::max(small_tensor, 10 * static_cast<double>(link_count(system.train)))) {
      const Field<T> u(tensor_solution(system));
      return {u, choice, u.values(points_)};
    }
    // Halving the step about squares the rule's error. What is left shows in the change between
    // degrees, since their times differ.
    const T least_step = usual_step<T>(system.dim(), task_.options.tolerance) / 3;
    for (;; step_ *= T(0.75)) {
      tensor::TrainSum<T> sum = modal_integral(system, step_);
      Matrix<T> weights = sum.weights.replicate(1, 2);
      weights(Eigen::seq(1, Eigen::last, 2), 1) *= -1;
      const Matrix<T> found = weighted_values(sum, points_, weights);
      const Vector<T> values = found.col(0).array() + sum.constant;
      const T offset = sum.constant * (weights.col(1).sum() / sum.weights.sum());
      const T doubled = largest<T>(found.col(1).array() + offset) / magnitude_of(task_, values);
      if (doubled * doubled > task_.tolerance() / 10 && step_ >= least_step) continue;
      choice.times = {static_cast<double>(step_), static_cast<double>(first_node<T>())};
      return {field_of_sum(std::move(sum)), choice, values};
    }
  }

  const Task<T>& task_;
  Region region_;
  SideSeries<T> series_;
  DataEffects<T> data_;
  Matrix<T> layer_points_, points_;
  T step_;
};

}  // namespace

template <Real T>
bool suits_one_polynomial(const Problem<T>& problem) {
  return is_classical(problem) && (problem.periodic.empty() || layer_points(problem).rows() == 0);
}

template <Real T>
std::optional<Attempt<T>> solve_if_smooth(const Task<T>& task) {
  if (!has_smooth_factors(task.side)) return {};
  Refinement<T> refinement(task, Region::whole_box, 3 * highest_smooth_degree);
  const int degree = refinement.data_degree();
  if (degree > std::max(highest_smooth_degree, task.side.fitted_degree)) return {};
  Attempt<T> best =
      refinement.run(std::clamp(2 * degree, 64, highest_degree<T>), least_smooth_gain);
  const T size = best.magnitude(), rounding = T(task.dim() + 4) * epsilon<T>() * size;
  const bool has_doubled = best.u.degree() > degree + degree / 4 + 8;
  // In single precision, a hundred roundings would hide a singularity.
  if (best.change() <= T(has_doubled && std::same_as<T, float> ? 8 : 100) * rounding) return best;
  if (!best.has_settled(task.tolerance())) return {};
  // At a loose tolerance a singular solution settles too, but its gradient does not.
  const T length = (task.box().upper() - task.box().lower()).minCoeff();
  const T slope_error = best.u.accuracy().gradient_error_estimate.value() * length;
  if (has_doubled && slope_error > 300 * std::max<T>(task.tolerance() * size, best.data.total))
    return {};
  return best;
}

template <Real T>
Attempt<T> solve_spectrally(const Task<T>& task) {
  Refinement<T> refinement(task, Region::covered_part, highest_degree<T>);
  const int degree = refinement.data_degree();
  const bool is_steep = degree > highest_degree<T> / 16 && degree <= highest_degree<T> * 3 / 4;
  return refinement.run(is_steep ? highest_degree<T> : highest_degree<T> / 2, 0);
}

template <Real T>
Field<T> solve_as(const Task<T>& task, const SpectralChoice& choice) {
  const auto& [degree, filter_floor, times] = choice;
  ModalSystem<T> system = modal_system(task.problem, task.side,
                                       side_series(task.problem, task.side, degree, T(0)), degree);
  if (filter_floor) filter(system, T(*filter_floor));
  if (!times) return Field<T>(tensor_solution(system));
  return field_of_sum(modal_integral(system, T(times->step), T(times->node)));
}

#define INSTANTIATE(T)                                                \
  template std::optional<Attempt<T>> solve_if_smooth(const Task<T>&); \
  template bool suits_one_polynomial(const Problem<T>&);              \
  template Attempt<T> solve_spectrally(const Task<T>&);               \
  template Field<T> solve_as(const Task<T>&, const SpectralChoice&);
HYPERCHEB_FOR_EACH_REAL(INSTANTIATE)

}  // namespace hypercheb::separated
