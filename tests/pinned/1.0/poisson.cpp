// The topic poisson, its files, and the progress handler.
#include <hypercheb/core/progress.hpp>
#include <hypercheb/io/solution_file.hpp>
#include <hypercheb/poisson/datum.hpp>
#include <hypercheb/poisson/hybrid.hpp>
#include <hypercheb/poisson/problem.hpp>
#include <hypercheb/poisson/separated.hpp>
#include <hypercheb/poisson/solution.hpp>

#include "client.hpp"

using namespace hypercheb;

namespace client {
namespace {

static_assert(covered_part >= 0.95 && covered_part <= 1);

/// −Δu + 2u = f on [0, 1]², for u = x² + xy, with each kind of condition and of datum.
template <Real T>
Problem<T> mixed_problem() {
  const auto u = [](const Vector<T>& x) { return x[0] * x[0] + x[0] * x[1]; };
  Problem<T> problem(Box<T>(2, T(0), T(1)), Formula("-2 + 2*(x^2 + x*y)", 2),
                     Condition<T>::dirichlet(u));
  problem.reaction = 2;
  problem.faces[0][0] = Condition<T>::dirichlet(T(0));
  problem.faces[0][1] = Condition<T>::neumann(Formula("2 + y", 2));
  problem.faces[1][1] = Condition<T>::robin(T(1), T(3), Formula("x^2 + 4*x", 2));
  return problem;
}

template <Real T>
void data() {
  const Matrix<T> at = row_of<T>({2, 3});
  const Datum<T> zero, number = T(4), typed = Formula("x*y", 2);
  const Datum<T> callable = [](const Vector<T>& x) { return x[1]; };
  const Datum<T> wrapped = Function<T>(T(5));
  const Datum<T> shared([](const Vector<T>& x) { return x[0]; }, Threads::many);
  const Function<T>& base = typed;
  CHECK(zero.constant() == T(0) && number.constant() == T(4) && !callable.constant());
  CHECK(typed.formula()->text() == "x*y" && callable.formula() == nullptr);
  CHECK(base.values(at)[0] == 6 && callable.values(at)[0] == 3 && wrapped.values(at)[0] == 5);
  CHECK(shared.threads() == Threads::many);
}

template <Real T>
void problems() {
  Problem<T> problem = mixed_problem<T>();
  const auto& [lower, upper] = problem.faces[1];
  CHECK(problem.dim() == 2 && problem.box.volume() == 1 && problem.source.formula() != nullptr);
  CHECK(lower.is_dirichlet() && !upper.is_dirichlet() && upper.alpha == 1 && upper.beta == 3);
  CHECK(upper.data.values(row_of<T>({1, 1}))[0] == 5 && !problem.is_pure_neumann());
  CHECK(face_name(0, 0) == "x1_min" && face_name(2, 1) == "x3_max");
  validate(problem);
  problem.faces[0][0] = {.alpha = T(0), .beta = T(0), .data = T(1)};
  CHECK_THROWS(InputError, validate(problem));
  CHECK(Problem<T>(Box<T>(1), T(0), Condition<T>{T(0), T(1), T(0)}).is_pure_neumann());
}

template <Real T>
void separated_solutions() {
  const double tolerance = precision_of<T> == Precision::binary128 ? 1e-20 : default_tolerance<T>;
  const PoissonOptions<T> options{
      .tolerance = tolerance, .check_points = row_of<T>({0.5, 0.25}), .max_samples = 100'000};
  const PoissonResult<T> result = solve(mixed_problem<T>(), options);
  const Solution<T>& u = result.u;
  const double bound = 20 * tolerance;
  CHECK(result.converged && result.error_estimate <= bound && result.boundary_residual < 0.01);
  CHECK(result.magnitude > 1 && result.magnitude < 2.1 && result.samples >= 0);
  CHECK(u.dim() == 2 && u.box().upper()[1] == 1 && u.degree() >= 2);
  CHECK(close_to(u(vector_of<T>({0.5, 0.25})), 0.375, bound));
  CHECK(close_to(u.values(options.check_points)[0], 0.375, bound));
  CHECK(close_to(u.gradient(vector_of<T>({0.5, 0.25}))[0], 1.25, 50 * bound));
  CHECK(close_to(u.gradients(options.check_points)(0, 1), 0.5, 50 * bound));
  CHECK(close_to(u.mean(), T(7) / 12, bound) && close_to(u.integral(), T(7) / 12, bound));
  CHECK(u.expansion() != nullptr && close_to(u.expansion()->mean(), T(7) / 12, bound));
  CHECK_THROWS(InputError, u(vector_of<T>({2, 0})));

  save(scratch() / "u.h5", result);
  CHECK(close_to(load_solution<T>(scratch() / "u.h5").mean(), u.mean()));
  CHECK_THROWS(FileError, load_solution<T>(scratch() / "absent.h5"));
}

void many_dimensions() {
  const Problem<double> problem(Box<double>(12), Formula("Q*pi^2/4*prod(i, cos(pi*x[i]/2))", 12));
  const auto result = solve(problem);
  CHECK(result.converged && close_to(result.u(Vector<double>::Zero(12)), 1, 1e-9));
  CHECK(close_to(result.u.integral(), std::pow(4 / pi<double>(), 12), 1e-6));

  // The centre of the square, from the double sine series.
  const auto torsion = solve(Problem<double>(Box<double>(2), 1.0), {.tolerance = 1e-8});
  CHECK(close_to(torsion.u(vector_of<double>({0, 0})), 0.29468541312605526, 1e-7));
  CHECK(close_to((*torsion.u.expansion())(vector_of<double>({0, 0})), 0.29468541312605526, 1e-7));
  const Problem<double> insulated(Box<double>(2), 1.0, Condition<double>::neumann(0.0));
  CHECK_THROWS(InputError, solve(insulated));
}

template <Real T>
void hybrid_systems() {
  const IndexSet set = IndexSet::total(2, 4);
  const auto [interior, faces] = hybrid_rules<T>(set);
  CHECK(interior.indices() == set && faces.size() == 2 && faces[0].indices() == set.face(0));
  const HybridRules<T> rules = hybrid_rules<T>(set, {.points = PointKind::leja});
  CHECK(rules.interior.size() == 15 && rules.faces[1].size() == 5);

  const HybridSystem<T> system = assemble(mixed_problem<T>(), rules);
  CHECK(system.indices == set && system.box.volume() == 1 && system.load.size() == 15);
  CHECK(!system.zero_mean && system.gram_kappa == 1 && system.integral_error == 0);
  Index covered = 0;
  for (const auto& [members, matrix] : system.blocks) {
    CHECK(matrix.rows() == std::ssize(members));
    covered += matrix.cols();
  }
  const Block<T>& block = system.blocks.front();
  CHECK(covered == 15 && block.matrix.cols() == std::ssize(block.members));
  CHECK(assemble(mixed_problem<T>(), rules, IntegralRoute::monomial).integral_error < 1e-4);
}

template <Real T>
void hybrid_solutions() {
  const Problem<T> problem = mixed_problem<T>();
  const auto rules = hybrid_rules<T>(IndexSet::total(2, 4), {.points = PointKind::leja});
  const HybridSolution<T> solution = solve(assemble(problem, rules));
  require_solved(solution);
  const double bound = 1e4 * static_cast<double>(epsilon<T>());
  CHECK(close_to(solution.u(vector_of<T>({0.5, 0.25})), 0.375, bound));
  const Conditioning<T>& risk = solution.conditioning;
  CHECK(risk.kappa > 1 && risk.gram_kappa == 1 && risk.integral_error == 0);
  CHECK(risk.residual < bound && risk.kappa_is_measurable() && risk.digits_left() > 0);
  CHECK(close_to(risk.digits_at_risk(), std::log10(static_cast<double>(risk.kappa)), 1e-3));
  for (const std::string& warning : risk.warnings()) CHECK(!warning.empty());

  const auto [u, conditioning] = solution;
  CHECK(conditioning.kappa == risk.kappa && close_to(Solution<T>(u).mean(), T(7) / 12, bound));
  const PoissonResult<T> judged = assess(problem, u, {.tolerance = 1e-3});
  CHECK(judged.converged && judged.error_estimate < 0.01);
  save(scratch() / "hybrid.h5", judged);
  CHECK(close_to(load_solution<T>(scratch() / "hybrid.h5").mean(), T(7) / 12, bound));
}

void a_poor_solution_is_judged_so() {
  const Expansion<double> zero(IndexSet::total(2, 1), Vector<double>::Zero(3), Box<double>(2));
  const PoissonResult<double> judged = assess(Problem<double>(Box<double>(2), 1.0), zero);
  const std::vector<std::string>& warnings = judged.warnings;
  CHECK(!judged.converged && !warnings.empty() && judged.error_estimate > 0.2);
}

void progress() {
  int calls = 0;
  bool in_range = true;
  const ProgressHandler handler = [&](std::string_view task, double fraction) {
    ++calls;
    in_range = in_range && !task.empty() && fraction >= 0 && fraction <= 1;
  };
  set_progress_handler(handler);
  const Problem<double> problem(Box<double>(3), 1.0);
  solve(assemble(problem, hybrid_rules<double>(IndexSet::total(3, 10))));
  solve(problem);
  set_progress_handler({});
  CHECK(calls > 0 && in_range);
  set_progress_handler([](std::string_view, double) {});
  set_progress_handler(nullptr);
}

}  // namespace

void check_poisson() {
  IN_EACH_PRECISION(data);
  IN_EACH_PRECISION(problems);
  IN_EACH_PRECISION(separated_solutions);
  IN_EACH_PRECISION(hybrid_systems);
  IN_EACH_PRECISION(hybrid_solutions);
  many_dimensions();
  a_poor_solution_is_judged_so();
  progress();
}

}  // namespace client
