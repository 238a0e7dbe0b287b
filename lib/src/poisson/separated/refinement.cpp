#include "poisson/separated/refinement.hpp"

#include <algorithm>
#include <bit>
#include <cmath>
#include <optional>

#include "base/instantiate.hpp"
#include "base/largest.hpp"
#include "base/report_progress.hpp"
#include "base/stacked.hpp"
#include "hypercheb/core/error.hpp"
#include "poisson/compatibility.hpp"
#include "poisson/probes.hpp"
#include "poisson/separated/assembly.hpp"
#include "poisson/separated/heat_integral.hpp"

namespace hypercheb::separated {
namespace {

/// Up to this many coefficients, or ten for each link of the train, are all computed.
constexpr double small_tensor = 300'000;
constexpr int most_flux_probes = 8;
constexpr int lowest_filtered_degree = 64;

/// The trapezoidal rule's error is about exp(−π²/step) for each eigenvalue. The terms of many axes
/// cancel, which needs a shorter step; the power is a fit to −Δu = 1.
template <Real T>
T usual_step(int dim, double tolerance) {
  const double for_one = 0.75 * pi<double>() * pi<double>() / log(100 / std::min(tolerance, 1e-3));
  return T(for_one / std::max(1.0, std::pow(dim / 10.0, 0.4)));
}

template <Real T>
class Refinement {
 public:
  Refinement(const Problem<T>& problem, const PoissonOptions<T>& options, const Matrix<T>& features,
             const RightSide<T>& side)
      : problem_(problem),
        side_(side),
        tolerance_(T(options.tolerance)),
        layers_(problem, options.check_points, side.degree),
        points_(stacked(options.check_points,
                        probes(problem.box, into_covered_part(problem.box, features)))),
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
    for (std::optional<Attempt<T>> settled;;) {
      Attempt<T> fine = attempt(degree);
      if (has_settled(coarse, fine, degree >= top)) {
        if (settled && !meets_tolerance(fine)) return *settled;
        if (degree >= top || !mean_can_gain(fine, top)) return fine;
        settled = fine;
      }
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
  /// Estimates the error of `fine`, and says whether its values can gain no more.
  bool has_settled(const Attempt<T>& coarse, Attempt<T>& fine, bool is_top) const {
    // This bounds the error whenever it falls at least as fast as 1/degree.
    const T lever = std::max<T>(1, T(coarse.degree) / T(fine.degree - coarse.degree));
    fine.change = lever * largest<T>((fine.values - coarse.values).head(covered_)) +
                  side_.omitted_effect(fine.degree);
    const T target = tolerance_ * fine.magnitude;
    // No degree removes rounding, or the errors of the data.
    const T rounding = T(problem_.dim() + 4) * epsilon<T>() * fine.magnitude;
    const T fixed = rounding + side_.data_effect;
    const auto is_done = [&] {
      return is_top || fine.change + fixed <= target ||
             (fixed > target / 2 && fine.change <= fixed / 2);
    };
    if (!is_done()) return false;
    fine.layers = layers_.errors(fine.u, fine.degree);
    fine.change = std::max(fine.change, fine.layers.at_points);
    if (!is_done()) return false;
    fine.change += rounding;
    fine.mean_change = abs(fine.u.mean() - coarse.u.mean());
    return true;
  }

  bool meets_tolerance(const Attempt<T>& fine) const {
    return fine.change + side_.data_effect <= tolerance_ * fine.magnitude;
  }

  /// Whether the mean is worse than the values, in a way that a degree up to `top` would mend.
  bool mean_can_gain(const Attempt<T>& fine, int top) const {
    const T enough = std::max<T>(tolerance_ * fine.magnitude,
                                 mean_allowance * (fine.change + side_.data_effect));
    if (!meets_tolerance(fine) || fine.mean_error() <= enough) return false;
    return 2 * fine.layers.in_mean <= enough ||
           !layers_.is_unresolved(fine.layers.face.axis, top / 2);
  }

  /// With a strong reaction, u is large only on the faces that have data. These probes show how
  /// large, but are not among those that must settle.
  void add_flux_probes() {
    const Matrix<T> inner = probes(problem_.box).row(2);
    for (int axis = 0; axis < problem_.dim(); ++axis) {
      for (const int side : {0, 1}) {
        const Condition<T>& condition = problem_.faces[axis][side];
        if (condition.is_dirichlet() || condition.data.constant() == T(0)) continue;
        if (points_.rows() == covered_ + most_flux_probes) return;
        points_ = stacked(points_, onto_face<T>(problem_.box, {axis, side}, inner));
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
    if (degree < std::max(lowest_filtered_degree, 4 * side_.degree)) return solved(system);
    filter_high_degrees(system, epsilon<T>());
    Attempt<T> result = solved(system);
    result.filter_floor = static_cast<double>(epsilon<T>());
    return result;
  }

  Attempt<T> solved(const ModalSystem<T>& system) {
    const int degree = system.degree();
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
      result.times = {static_cast<double>(step_), static_cast<double>(first_node<T>())};
      const T doubled = largest<T>(values.col(1) - values.col(0)) / result.magnitude;
      if (!(doubled * doubled > tolerance_ / 10) || step_ < least_step) return result;
    }
  }

  const Problem<T>& problem_;
  const RightSide<T>& side_;
  T tolerance_;
  Layers<T> layers_;
  Matrix<T> points_;
  Index covered_;
  T step_;
};

}  // namespace

template <Real T>
Attempt<T> refine_degree(const Problem<T>& problem, const PoissonOptions<T>& options,
                         const Matrix<T>& features, const RightSide<T>& side) {
  return Refinement<T>(problem, options, features, side).run();
}

#define INSTANTIATE(T)                                                                             \
  template Attempt<T> refine_degree(const Problem<T>&, const PoissonOptions<T>&, const Matrix<T>&, \
                                    const RightSide<T>&);
HYPERCHEB_FOR_EACH_REAL(INSTANTIATE)

}  // namespace hypercheb::separated
