// Chooses the degree, the step in time and the accuracy of the data.
#include <fmt/format.h>

#include <algorithm>
#include <bit>
#include <cmath>

#include "approximation/validation.hpp"
#include "core/instantiate.hpp"
#include "hypercheb/core/error.hpp"
#include "hypercheb/core/progress.hpp"
#include "hypercheb/poisson/separated.hpp"
#include "poisson/compatibility.hpp"
#include "poisson/probes.hpp"
#include "poisson/separated/heat_integral.hpp"
#include "poisson/separated/right_side.hpp"

namespace hypercheb {
namespace separated {
namespace {

template <Real T>
constexpr int highest_degree = std::is_floating_point_v<T> ? 2048 : 1024;

/// Up to this many coefficients, or ten for each link of the train, are all computed.
constexpr double small_tensor = 300'000;
constexpr int most_flux_probes = 8;
constexpr int lowest_filtered_degree = 64;

/// The tightest that is asked of a fit, or of a reference solution.
template <Real T>
double tolerance_floor() {
  return 32 * static_cast<double>(epsilon<T>());
}

/// As many samples as take a formula some seconds.
template <Real T>
Index usual_budget(int dim) {
  return std::min(4'000'000, 60'000'000 / dim) / (std::is_floating_point_v<T> ? 1 : 8);
}

/// The trapezoidal rule's error is about exp(−π²/step) for each eigenvalue. The terms of many axes
/// cancel, which needs a shorter step; the power is a fit to −Δu = 1.
template <Real T>
T usual_step(int dim, double tolerance) {
  const double for_one = 0.75 * pi<double>() * pi<double>() / log(100 / std::min(tolerance, 1e-3));
  return T(for_one / std::max(1.0, std::pow(dim / 10.0, 0.4)));
}

template <Real T>
T largest(const Vector<T>& values) {
  return values.cwiseAbs().template maxCoeff<Eigen::PropagateNaN>();
}

template <Real T>
struct Attempt {
  Solution<T> u;
  int degree;
  Vector<T> values;  ///< At the probes.
  T magnitude;
  T change = 0;  ///< The estimated error of the discretisation.
};

template <Real T>
class Refinement {
 public:
  Refinement(const Problem<T>& problem, const RightSide<T>& side, const PoissonOptions<T>& options)
      : problem_(problem),
        side_(side),
        tolerance_(T(options.tolerance)),
        points_(probes(problem.box, options.check_points)),
        covered_(points_.rows()),
        step_(usual_step<T>(problem.dim(), options.tolerance)) {
    add_flux_probes();
  }

  /// Smooth problems need no higher a degree than their data, so the second attempt is only a
  /// little finer than the first. After that the degree doubles.
  Attempt<T> run() {
    const bool is_smooth = side_.degree <= highest_degree<T> * 3 / 4;
    const int top = is_smooth && side_.degree > highest_degree<T> / 16 ? highest_degree<T>
                                                                       : highest_degree<T> / 2;
    Attempt<T> coarse = attempt(is_smooth ? std::max(side_.degree + 2, 6) : 32);
    int degree = is_smooth ? coarse.degree + 2 * std::max(1, coarse.degree / 16) : 64;
    while (true) {
      Attempt<T> fine = attempt(degree);
      // This bounds the error whenever it falls at least as fast as 1/degree.
      const T lever = std::max<T>(1, T(coarse.degree) / T(degree - coarse.degree));
      const Index omitted = std::max<Index>(side_.tail_effects.size() - degree - 1, 0);
      fine.change = lever * largest<T>((fine.values - coarse.values).head(covered_)) +
                    side_.tail_effects.tail(omitted).sum();
      const T target = tolerance_ * fine.magnitude;
      // No degree removes rounding, or the errors of the data.
      const T rounding = T(problem_.dim() + 4) * epsilon<T>() * fine.magnitude;
      const T fixed = rounding + side_.data_effect;
      const bool is_done =
          fine.change + fixed <= target || (fixed > target / 2 && fine.change <= fixed / 2);
      fine.change += rounding;
      if (is_done || degree >= top) return fine;
      report_progress("raising the degree", static_cast<double>(degree) / top);
      degree = std::min(static_cast<int>(std::bit_ceil(3U * degree / 2)), top);
      // In separated form a low degree costs as much as a moderate one, and may need shorter steps.
      if (problem_.dim() > 3 && degree <= lowest_filtered_degree) {
        degree = lowest_filtered_degree;
        step_ = usual_step<T>(problem_.dim(), static_cast<double>(tolerance_));
      }
      coarse = std::move(fine);
    }
  }

 private:
  /// With a strong reaction, u is large only on the faces that have data. These probes show how
  /// large, but are not among those that must settle.
  void add_flux_probes() {
    for (int axis = 0; axis < problem_.dim(); ++axis) {
      for (const int side : {0, 1}) {
        const Condition<T>& condition = problem_.faces[axis][side];
        if (condition.is_dirichlet() || condition.data.constant() == T(0)) continue;
        if (points_.rows() == covered_ + most_flux_probes) return;
        points_.conservativeResize(points_.rows() + 1, Eigen::NoChange);
        points_.bottomRows(1) = onto_face<T>(problem_.box, {axis, side}, points_.row(2));
      }
    }
  }

  Attempt<T> finish(Solution<T> u, int degree, Vector<T> values) const {
    const T magnitude = largest(values);
    if (!isfinite(magnitude)) {
      throw InputError("the solution overflows in this precision; rescale the data or the box");
    }
    return {std::move(u), degree, std::move(values), std::max(magnitude, side_.boundary_magnitude)};
  }

  Attempt<T> attempt(int degree) {
    ModalSystem<T> system = modal_system(problem_, side_, degree);
    // The filter must leave alone the degrees that the data has.
    if (degree >= std::max(lowest_filtered_degree, 4 * side_.degree)) filter_high_degrees(system);
    if (system.is_singular()) {
      require_compatible(system.first_load(), side_.defect_allowance, problem_.box);
    }
    const double size = std::pow(degree + 1, system.dim());
    if (system.dim() <= 2 ||
        size <= std::max(small_tensor, 10 * static_cast<double>(system.link_count()))) {
      const Solution<T> u(tensor_solution(system));
      return finish(u, degree, u.values(points_));
    }
    // Halving the step about squares the rule's error. What is left shows in the change between
    // degrees, since their times differ.
    const T least_step = usual_step<T>(system.dim(), static_cast<double>(tolerance_)) / 3;
    for (;; step_ *= T(0.75)) {
      HeatIntegral<T> integral(system, step_);
      const Matrix<T> values = integral.values_by_step(points_);
      Attempt<T> result = finish(Solution<T>(std::move(integral)), degree, values.col(0));
      const T doubled = largest<T>(values.col(1) - values.col(0)) / result.magnitude;
      if (!(doubled * doubled > tolerance_ / 10) || step_ < least_step) return result;
    }
  }

  const Problem<T>& problem_;
  const RightSide<T>& side_;
  T tolerance_;
  Matrix<T> points_;
  Index covered_;
  T step_;
};

template <Real T>
PoissonResult<T> conclude(const Problem<T>& problem, const RightSide<T>& side,
                          const Attempt<T>& best, const T& tolerance) {
  const T estimate = best.change + side.data_effect;
  PoissonResult<T> result{best.u,
                          estimate,
                          best.magnitude,
                          estimate <= tolerance * best.magnitude,
                          boundary_residual(problem, best.u),
                          side.samples,
                          {}};
  if (const auto jump =
          find_jump<T>(problem, std::max<T>(tolerance, 1000 * epsilon<T>()) * best.magnitude)) {
    result.warnings.push_back(*jump);
  }
  if (result.converged) return result;
  std::string cause = fmt::format(
      "the solution has not settled at degree {}; it has a singularity or a thin layer, or the "
      "tolerance is too near rounding",
      best.degree);
  if (side.data_effect >= best.change) {
    cause = side.warnings.empty()
                ? "the data is unbounded, or the problem magnifies its rounding errors"
                : side.warnings[0];
  }
  result.warnings.push_back(
      fmt::format("the tolerance {:.1e} was not reached: the error may be {:.1e}, where |u| is up "
                  "to {:.1e}, because {}",
                  static_cast<double>(tolerance), static_cast<double>(estimate),
                  static_cast<double>(best.magnitude), cause));
  return result;
}

}  // namespace
}  // namespace separated

template <Real T>
PoissonResult<T> solve(const Problem<T>& problem, const PoissonOptions<T>& options) {
  using namespace separated;
  validate(problem);
  require_tolerance<T>(options.tolerance);
  const double floor = tolerance_floor<T>();
  DataLimits limits{std::max(options.tolerance / 8, floor),
                    options.max_samples.value_or(usual_budget<T>(problem.dim())),
                    2 * highest_degree<T>};
  for (Index earlier_samples = 0;;) {
    RightSide<T> side = right_side(problem, limits);
    const Attempt<T> best = Refinement<T>(problem, side, options).run();
    // How accurate the data must be is known only now that the size of u is.
    const T target = T(options.tolerance) * best.magnitude;
    const bool tighter_helps = best.change + side.data_effect > target && side.warnings.empty() &&
                               side.data_effect > target / 2 &&
                               side.fit_effect > target / T(4 * problem.dim() + 2) &&
                               limits.tolerance > floor;
    limits.max_samples -= side.samples;
    const bool affordable = limits.max_samples > side.samples;
    earlier_samples = side.samples += earlier_samples;
    if (!tighter_helps || !affordable) return conclude(problem, side, best, T(options.tolerance));
    limits.tolerance =
        std::max(floor, limits.tolerance * static_cast<double>(target / side.data_effect) / 8);
  }
}

template <Real T>
PoissonResult<T> assess(const Problem<T>& problem, Expansion<T> u,
                        const PoissonOptions<T>& options) {
  const Solution<T> candidate(std::move(u));
  const Matrix<T> points = probes(problem.box, options.check_points);
  const Vector<T> values = candidate.values(points);
  // The reference need only be a few times better than the candidate.
  PoissonOptions<T> rough = options;
  rough.tolerance = 1e-3;
  for (Index samples = 0;;) {
    const PoissonResult<T> reference = solve(problem, rough);
    samples += reference.samples;
    const T distance = separated::largest<T>(values - reference.u.values(points));
    const T estimate = distance + reference.error_estimate;
    const bool is_sharp = reference.error_estimate <= distance / 4;
    if (is_sharp || !reference.converged || rough.tolerance <= separated::tolerance_floor<T>()) {
      PoissonResult<T> result{candidate,
                              estimate,
                              reference.magnitude,
                              estimate <= T(options.tolerance) * reference.magnitude,
                              boundary_residual(problem, candidate),
                              samples,
                              {}};
      if (const auto jump = find_jump<T>(problem, sqrt(epsilon<T>()) * reference.magnitude)) {
        result.warnings.push_back(*jump);
      }
      if (!result.converged) {
        result.warnings.push_back(
            fmt::format("this solution is off by up to {:.1e}, where |u| is up to {:.1e}; raise "
                        "the level, or use the separated solver (method auto)",
                        static_cast<double>(estimate), static_cast<double>(reference.magnitude)));
      }
      return result;
    }
    const auto needed = static_cast<double>(distance / reference.magnitude) / 8;
    rough.tolerance =
        std::max(std::min(rough.tolerance / 100, needed), separated::tolerance_floor<T>());
  }
}

#define INSTANTIATE(T)                                                          \
  template PoissonResult<T> solve(const Problem<T>&, const PoissonOptions<T>&); \
  template PoissonResult<T> assess(const Problem<T>&, Expansion<T>, const PoissonOptions<T>&);
HYPERCHEB_FOR_EACH_REAL(INSTANTIATE)

}  // namespace hypercheb
