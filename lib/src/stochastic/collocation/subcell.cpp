#include "stochastic/collocation/subcell.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <optional>

#include "approximation/doubts.hpp"
#include "approximation/validation.hpp"
#include "base/stacked.hpp"
#include "field/witnesses.hpp"
#include "formula/compiled.hpp"
#include "hypercheb/core/error.hpp"
#include "stochastic/collocation/envelope.hpp"
#include "stochastic/fem/p1_solver.hpp"

namespace hypercheb::stochastic {
namespace {

using formula::Interval;

constexpr Index validation_count = 1024;

/// A mesh resolves a datum if it interpolates it to this part of its range.
constexpr double resolved_part = 0.01;

struct Datum {
  const char* name;
  Function<double> DiffusionProblem::*function;
  Vector<double> MidpointData::*samples;
};

constexpr std::array<Datum, 3> all_data{
    {{"coefficient", &DiffusionProblem::coefficient, &MidpointData::coefficient},
     {"reaction", &DiffusionProblem::reaction, &MidpointData::reaction},
     {"source", &DiffusionProblem::source, &MidpointData::source}}};

/// A datum away from the mesh: at validation points, and at the witnesses of a formula.
struct Survey {
  Matrix<double> points;
  Vector<double> values;
  formula::Witnesses<double> witnesses;

  Survey(const Function<double>& f, const Box<double>& box, const char* name)
      : points(box.from_reference(validation_points<double>(box.dim(), 0, validation_count))),
        values(named_values(f, points, name)),
        witnesses(witnesses_of(f, box.lower(), box.upper())) {
    const double size = std::max(values.cwiseAbs().maxCoeff(), witnesses.magnitude());
    std::vector<Index> sound;
    for (Index k = 0; k < witnesses.size(); ++k) {
      if (witnesses.noise[k] <= 1e-6 * size) sound.push_back(k);
    }
    points = stacked<Matrix<double>>(points, witnesses.points(sound, Eigen::all));
    values = stacked<Vector<double>>(values, witnesses.values(sound));
  }
};

Vector<double> solution_for(const Mesh& mesh, const MidpointData& data) {
  P1Solver solver(mesh, Preconditioner::multigrid, data.reaction);
  solver.set_coefficient(data.coefficient);
  Vector<double> u;
  solver.solve(load_vector(mesh, data.source), 1e-6, u);
  return u;
}

/// ‖other − u‖ / ‖u‖, where `other` solves the problem with the changed data; 1 if that says
/// nothing.
double relative_change(const Mesh& mesh, const Vector<double>& u, const MidpointData& changed) {
  try {
    const double change = l2_norm(mesh, solution_for(mesh, changed) - u);
    return change == 0 ? 0 : isfinite(change / l2_norm(mesh, u)) ? change / l2_norm(mesh, u) : 1;
  } catch (const ConvergenceError&) {
    return 1;
  }
}

}  // namespace

SubcellEffect subcell_effect(const DiffusionProblem& problem, const Mesh& mesh) {
  const Mesh grid = mesh.at_level(mesh.level() + 1);
  MidpointData data = sample_midpoints(problem, mesh);
  std::optional<Vector<double>> u;
  SubcellEffect total;
  double largest_part = 0;
  for (const auto& [name, function, member] : all_data) {
    const Function<double>& f = problem.*function;
    if (formula::is_constant(f)) continue;
    Vector<double>& samples = data.*member;
    if (samples.size() == 0) samples.setZero(grid.vertices());
    const Survey survey(f, mesh.box(), name);
    const Interval seen{std::min(survey.values.minCoeff(), samples.minCoeff()),
                        std::max(survey.values.maxCoeff(), samples.maxCoeff())};
    const bool is_coefficient = member == &MidpointData::coefficient;
    if (is_coefficient) require_sign(survey.values, survey.points, false, name);
    // A coefficient acts by its ratios, so a dip matters however small its values are.
    const Vector<double> meshed = evaluate(grid, samples, survey.points);
    Vector<double> misfits = (meshed - survey.values).cwiseAbs();
    if (is_coefficient) {
      misfits.array() *=
          seen.width() / meshed.cwiseMin(survey.values).cwiseMin(seen.width()).array();
    }
    Index worst = 0;
    if (!(misfits.maxCoeff(&worst) > resolved_part * seen.width())) continue;

    // A triangle takes the mean of a at three midpoints, so a barrier must cover all of them.
    const Envelope bounds = bounding_data(f, grid, samples, seen, is_coefficient ? 2 : 0);
    double part = 0;
    for (const Matrix<double>* bound : {&bounds.least, &bounds.greatest}) {
      if (bound->reshaped() == samples) continue;
      if (!u) u = solution_for(mesh, data);
      MidpointData changed = data;
      changed.*member = bound->reshaped();
      // The bounds move every cell the same way and as far as it can go, which data seldom does.
      part = std::max(part, relative_change(mesh, *u, changed) / 2);
    }
    total.relative += part;
    if (part > largest_part) total = {total.relative, name, survey.points.row(worst).transpose()};
    largest_part = std::max(largest_part, part);
  }
  return total;
}

std::vector<std::string> data_doubts(const DiffusionProblem& problem, const Box<double>& box) {
  std::vector<std::string> doubts;
  for (const auto& [name, function, member] : all_data) {
    const Function<double>& f = problem.*function;
    if (formula::is_constant(f)) continue;
    const Survey survey(f, box, name);
    const bool is_flat = (survey.values.array() == survey.values[0]).all();
    for (const std::string& doubt :
         sampling_doubts(f, survey.witnesses, survey.values.cwiseAbs().maxCoeff(), is_flat)) {
      doubts.push_back(fmt::format("in the {}, {}", name, doubt));
    }
  }
  return doubts;
}

}  // namespace hypercheb::stochastic
