#include "hypercheb/stochastic/diffusion.hpp"

#include <fmt/format.h>

#include <array>

#include "base/names.hpp"
#include "base/require.hpp"
#include "stochastic/fem/p1_solver.hpp"

namespace hypercheb::stochastic {
namespace {

constexpr std::array<std::string_view, 5> preconditioner_names{
    "multigrid", "wavelets", "wavelets-level", "wavelets-printed", "hats"};

}  // namespace

std::string_view name(Preconditioner preconditioner) {
  return preconditioner_names.at(static_cast<std::size_t>(preconditioner));
}

Preconditioner parse_preconditioner(std::string_view text) {
  return parse_name<Preconditioner>("preconditioner", text, preconditioner_names);
}

DiffusionSolution solve(const DiffusionProblem& problem, const Mesh& mesh,
                        const DiffusionOptions& options) {
  require_positive("the tolerance", options.tolerance);
  require_memory(P1Solver::bytes(mesh) + MidpointData::bytes(mesh),
                 fmt::format("a mesh of {} vertices", mesh.vertices()), "lower the level");
  const MidpointData data = sample_midpoints(problem, mesh);
  P1Solver solver(mesh, options.preconditioner, data.reaction);
  solver.set_coefficient(data.coefficient);
  DiffusionSolution solution;
  solution.iterations =
      solver.solve(load_vector(mesh, data.source), options.tolerance, solution.values);
  return solution;
}

}  // namespace hypercheb::stochastic
