#include "stochastic/collocation/verdict.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <limits>

#include "base/stacked.hpp"
#include "core/point_text.hpp"
#include "field/as_data.hpp"
#include "stochastic/collocation/subcell.hpp"

namespace hypercheb::stochastic {
namespace {

/// Above this relative effect of unresolved data, the user should know where it is.
constexpr double notable_effect = 0.1;

std::vector<std::string> warnings(const RandomDiffusionSolution& solution,
                                  const KarhunenLoeve& expansion, bool random) {
  std::vector<std::string> found;
  if (solution.mesh.level() == 0) {
    found.emplace_back(
        "level 0 has no error estimate, and collocation there sees no variance; raise the level");
  } else if (std::max(solution.mean.error_estimate, solution.variance.error_estimate) > 0.25) {
    found.emplace_back(
        "an error estimate is over 25%, so not even the first digit is sure; raise the level, or "
        "the samples of Monte Carlo");
  }
  const Vector<double>& variance = solution.variance.values;
  if (variance.minCoeff() < -1e-9 * variance.maxCoeff()) {
    found.push_back(fmt::format(
        "the computed variance falls to {:.3g}, and a true one is never negative; raise the level",
        variance.minCoeff()));
  }
  if (random && expansion.captured_variance() < 0.5) {
    found.push_back(fmt::format(
        "the modes hold only {:.2g}% of the random field's variance, and the error estimates do "
        "not count the rest; use more modes",
        100 * expansion.captured_variance()));
  }
  if (random && expansion.splits_pair()) {
    found.push_back(fmt::format(
        "mode {} is one of two with the same eigenvalue, so the field treats x1 and x2 unequally; "
        "take one more",
        expansion.size()));
  }
  return found;
}

/// The variance is quadratic in u, and the sparse method takes it from the meshes below the finest.
void count_subcell_effects(const RandomDiffusionProblem& problem, Method method,
                           RandomDiffusionSolution& solution) {
  const Mesh& mesh = solution.mesh;
  const SubcellEffect effect = subcell_effect(problem.data, mesh);
  solution.mean.error_estimate += effect.relative;
  if (problem.covariance.variance > 0) {
    const double relative =
        method == Method::sparse && mesh.level() > 0
            ? subcell_effect(problem.data, mesh.at_level(mesh.level() - 1)).relative
            : effect.relative;
    solution.variance.error_estimate += relative * (2 + relative);
  }
  if (effect.relative <= notable_effect) return;
  solution.warnings.push_back(fmt::format(
      "the mesh does not resolve the {}, which has a jump, a narrow feature or a short wave near "
      "{}; that may change u by {:.0f}%, and its values at single points by more; raise the level "
      "or the cells",
      effect.datum, point_text(effect.place), 100 * effect.relative));
}

void count_underflow(RandomDiffusionSolution& solution) {
  const double smallest = std::numeric_limits<double>::min() / epsilon<double>();
  const double size = solution.mean.values.cwiseAbs().maxCoeff();
  if (solution.variance.values.maxCoeff() > smallest || size == 0 || size > 1e-100) return;
  solution.variance.error_estimate += 1;
  solution.warnings.emplace_back("the variance underflows; rescale the problem's data");
}

/// Data that is itself a computed function brings its warnings, and an error that no level shows.
void inherit(const Function<double>& datum, const Box<double>& box,
             RandomDiffusionSolution& solution) {
  const Inheritance<double> inherited = inheritance(datum, box.lower(), box.upper());
  append_new(solution.warnings, inherited.warnings);
  if (inherited.error == 0) return;
  const double size = datum.values(solution.mesh.at_level(0).points()).cwiseAbs().mean();
  if (inherited.error <= size * solution.mean.error_estimate / 10) return;
  solution.warnings.push_back(uncounted_error(inherited.error));
}

}  // namespace

void judge(const RandomDiffusionProblem& problem, const RandomDiffusionOptions& options,
           const KarhunenLoeve& expansion, RandomDiffusionSolution& solution) {
  const bool random = problem.covariance.variance > 0;
  count_subcell_effects(problem, options.method, solution);
  if (random) count_underflow(solution);
  append_all(solution.warnings, warnings(solution, expansion, random));
  append_all(solution.warnings, data_doubts(problem.data, problem.box));
  for (const auto* datum :
       {&problem.data.coefficient, &problem.data.reaction, &problem.data.source}) {
    inherit(*datum, problem.box, solution);
  }
}

}  // namespace hypercheb::stochastic
