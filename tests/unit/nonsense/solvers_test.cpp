#include "hypercheb/poisson/eigen.hpp"
#include "hypercheb/poisson/heat.hpp"
#include "hypercheb/poisson/hybrid.hpp"
#include "hypercheb/poisson/separated.hpp"
#include "hypercheb/stochastic/collocation.hpp"
#include "hypercheb/stochastic/smolyak.hpp"
#include "nonsense.hpp"

namespace hypercheb::test {

using namespace stochastic;

TEST_CASE("both Poisson solvers refuse a problem without meaning", "[nonsense]") {
  const Problem<double> good(Box<double>(2), 1.0);
  const HybridRules<double> rules = hybrid_rules<double>(IndexSet::total(2, 3));
  std::vector<std::pair<std::string, Problem<double>>> bad;
  const auto add = [&](const char* words) { return &bad.emplace_back(words, good).second; };
  add("reaction")->reaction = not_a_number;
  add("each axis")->faces.clear();
  add("each axis")->box = Box<double>(3);
  add("no condition")->faces[1][0].alpha = infinite;
  add("finite")->source = not_a_number;
  add("finite")->faces[0][1].data = infinite;
  add("dimension")->source = Formula("x3", 3);
  *add("dimension") = Problem<double>(Box<double>(0), 1.0);
  for (const auto& item : bad) {
    CHECK_REFUSED(item.first, solve(item.second));
    CHECK_REFUSED(item.first, assemble(item.second, rules));
  }
  CHECK_REFUSED("dimensions", assemble(Problem<double>(Box<double>(3), 1.0), rules));
  CHECK_REFUSED("tolerance", solve(good, {.tolerance = not_a_number}));
  CHECK_REFUSED("coordinates", solve(good, {.check_points = filled(1, 3)}));
  CHECK_REFUSED("outside", solve(good, {.check_points = filled(1, 2, not_a_number)}));
}

TEST_CASE("an operator without meaning is refused in every equation", "[nonsense]") {
  const Problem<double> good(Box<double>(2), 0.0);
  std::vector<std::pair<std::string, Problem<double>>> bad;
  const auto add = [&](const char* words) { return &bad.emplace_back(words, good).second; };
  add("each axis")->diffusion = {1.0};
  add("finite")->diffusion = {1.0, not_a_number};
  add("positive")->diffusion = {1.0, 0.0};
  add("finite")->drift = {infinite, 0.0};
  add("dimension")->drift = {Formula("x3", 3), 0.0};
  add("dimension")->varying_reaction = Formula("x3", 3);
  add("finite")->varying_reaction = not_a_number;
  add("time")->varying_reaction = Formula("t", 2, {.has_time = true});
  add("axis")->periodic = {2};
  add("outside")->breakpoints = {{0, not_a_number}};
  for (const auto& item : bad) {
    CHECK_REFUSED(item.first, poisson(item.second));
    CHECK_REFUSED(item.first, heat(item.second, {1.0, {1.0}}));
    CHECK_REFUSED(item.first, eigen(item.second, 1));
  }
  CHECK_REFUSED("axis", poisson(good, {.fluxes = {{2, 0}}}));
  CHECK_REFUSED("side", poisson(good).flux(0, 2));
  CHECK_REFUSED("finite", heat(good, {1.0, {infinite}}));
  CHECK_REFUSED("finite", heat(good, {not_a_number, {1.0}}));
  CHECK_REFUSED("tolerance", eigen(good, 1, {not_a_number}));
  CHECK_REFUSED("coordinates", differentiate(poisson(good), filled(1, 3)));
  CHECK_REFUSED("coordinates", value_errors(poisson(good), filled(1, 3)));
  CHECK_REFUSED("axis", Formula("i", 2, {.axis = 2}));
}

TEST_CASE("the parts of a hybrid system must go together", "[nonsense]") {
  const Problem<double> problem(Box<double>(2), 1.0);
  HybridRules<double> rules = hybrid_rules<double>(IndexSet::total(2, 3));
  std::vector<HybridSystem<double>> systems(4, assemble(problem, rules));
  systems[0].load = list_of(1);
  systems[1].blocks[0].members[0] = 1000;
  systems[2].blocks[0].matrix = filled(1, 2);
  systems[3].blocks.emplace_back();
  for (const HybridSystem<double>& system : systems) CHECK_REFUSED("a system needs", solve(system));
  rules.faces[1] = interpolation_rule<double>(IndexSet::total(1, 9));
  CHECK_REFUSED("axis 2", assemble(problem, rules));
  CHECK_REFUSED("axis", face_name(-1, 0));
  CHECK_REFUSED("side", face_name(0, 2));
}

TEST_CASE("meshes and deterministic diffusion refuse nonsense", "[nonsense]") {
  const Box<double> box(2);
  CHECK_REFUSED("rectangle", Mesh(Box<double>(3), 0));
  CHECK_REFUSED("cells", Mesh(box, 0, least_int));
  const Mesh mesh(box, 0);
  const Vector<double> u = list_of(mesh.vertices());
  for (const int axis : {-1, 2}) {
    CHECK_REFUSED("axis", mesh.cells(axis));
    CHECK_REFUSED("axis", mesh.width(axis));
    CHECK_REFUSED("axis", mesh.coordinates(axis));
  }
  CHECK_REFUSED("level", mesh.at_level(-1));
  CHECK_TOO_LARGE(mesh.at_level(most_int));
  CHECK_REFUSED("vertices", evaluate(mesh, list_of(1), filled(1, 2)));
  CHECK_REFUSED("coordinates", evaluate(mesh, u, filled(1, 1)));
  CHECK_REFUSED("outside", evaluate(mesh, u, filled(1, 2, not_a_number)));
  CHECK_REFUSED("level", prolong(mesh, u, -1));
  CHECK_REFUSED("vertices", integral(mesh, list_of(0)));
  CHECK_REFUSED("vertices", l2_norm(mesh, list_of(0)));
  CHECK_REFUSED("coefficient", solve(DiffusionProblem{.coefficient = 0.0}, mesh));
  CHECK_REFUSED("reaction", solve(DiffusionProblem{.reaction = -1.0}, mesh));
  CHECK_REFUSED("tolerance", solve(DiffusionProblem{}, mesh, {.tolerance = not_a_number}));
  CHECK_REFUSED("unknown", parse_preconditioner(""));
}

TEST_CASE("the separated solver refuses an empty budget, and a solution on another box",
          "[nonsense]") {
  const Problem<double> problem(Box<double>(1), 1.0);
  CHECK_REFUSED("budget", solve(problem, {.max_samples = 0}));
  CHECK_REFUSED("must agree",
                assess(problem, {IndexSet::tensor(1, 1), list_of(2), Box<double>(1, -2, 2)}));
}

TEST_CASE("random fields and Smolyak rules refuse nonsense", "[nonsense]") {
  const Box<double> box(2);
  CHECK_REFUSED("rectangle", KarhunenLoeve({}, Box<double>(1), 1));
  CHECK_REFUSED("modes", KarhunenLoeve({}, box, 0));
  CHECK_REFUSED("length", KarhunenLoeve({.correlation_length = not_a_number}, box, 1));
  CHECK_REFUSED("along x2", KarhunenLoeve({.correlation_lengths = {{1, not_a_number}}}, box, 1));
  CHECK_REFUSED("times the other", KarhunenLoeve({.correlation_lengths = {{1e300, 1}}}, box, 1));
  CHECK_REFUSED("axis", Covariance().length_along(2));
  CHECK_REFUSED("variance", KarhunenLoeve({.variance = -1}, box, 1));
  const KarhunenLoeve field({.kernel = Kernel::gaussian}, box, 1);
  CHECK_REFUSED("mode", field.eigenfunction(1, list_of(1), list_of(1)));
  CHECK_REFUSED("outside", field.eigenfunction(0, list_of(1), list_of(1, 2)));
  CHECK_REFUSED("mode", field.sup_norm(-1));

  CHECK_REFUSED("dimension", count_points({.dim = 0}));
  CHECK_REFUSED("level", SmolyakRule({.level = -1}));
  CHECK_REFUSED("growth", SmolyakRule({.growth = not_a_number}));
  const SmolyakRule rule({.dim = 2, .level = 1});
  CHECK_REFUSED("no run", rule.points(1, most_index));
  CHECK_REFUSED("finite", rule.mean(not_a_number));
  CHECK_REFUSED("values", rule.interpolate(list_of(1), filled(1, 2)));
  CHECK_REFUSED("dimensions", rule.interpolate(list_of(rule.size()), filled(1, 3)));
  CHECK_REFUSED("unknown", parse_kernel(""));
  CHECK_REFUSED("unknown", parse_law(""));
}

TEST_CASE("collocation refuses nonsense", "[nonsense]") {
  struct Stranger : Team {
    int rank() const override { return 1; }
  };
  const RandomDiffusionProblem problem{.data = {.coefficient = 9.0, .source = 1.0}};
  CHECK_REFUSED("rectangle", solve(RandomDiffusionProblem{.box = Box<double>(3)}));
  CHECK_REFUSED("modes", solve(problem, {.modes = -1}));
  CHECK_REFUSED("level", solve(problem, {.level = -1}));
  CHECK_REFUSED("growth", solve(problem, {.growth = 0}));
  CHECK_REFUSED("cells", solve(problem, {.coarse_cells = 0}));
  CHECK_REFUSED("samples", solve(problem, {.method = Method::monte_carlo, .samples = 0}));
  CHECK_REFUSED("rank", solve(problem, {.modes = 1, .level = 0}, Stranger()));
  CHECK_REFUSED("unknown", parse_distribution(""));
  CHECK_REFUSED("unknown", parse_method(""));
  CHECK_REFUSED("unknown", parse_combine(""));
}

}  // namespace hypercheb::test
