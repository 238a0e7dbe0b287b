// Every kind of field is saved with its accuracy, through the umbrella header alone.
#include "field/fields.hpp"
#include "hypercheb/hypercheb.hpp"
#include "scratch_file.hpp"

namespace hypercheb::test {
namespace {

template <Real T>
auto figures(const Accuracy<T>& a) {
  return std::tie(a.error_estimate, a.magnitude, a.tolerance, a.tolerance_met,
                  a.mean_error_estimate, a.typical_error, a.relative_l2_error, a.boundary_residual,
                  a.true_error, a.samples, a.validation_samples, a.warnings, a.cover,
                  a.is_unbounded);
}

template <Real T>
Field<T> check_round_trip(const Field<T>& f, const std::string& kind) {
  INFO(kind);
  const ScratchFile file;
  save(file.path, f);
  CHECK(SavedFile(file.path).kind() == kind);
  Field<T> loaded = std::get<Field<T>>(load(file.path));
  const Matrix<T> points = points_in(f.box(), 3);
  CHECK(distance(evaluate(loaded, points).values, evaluate(f, points).values) == 0);
  CHECK(loaded.names().inputs == f.names().inputs);
  CHECK(loaded.names().outputs == f.names().outputs);
  CHECK(loaded.provenance().parameters == f.provenance().parameters);
  for (int k = 0; k < f.outputs(); ++k) {
    CHECK(bool(figures(loaded.output(k).accuracy()) == figures(f.output(k).accuracy())));
  }
  return loaded;
}

}  // namespace

TEMPLATE_LIST_TEST_CASE("fits and solutions load with their accuracy", "[io]", Reals) {
  using T = TestType;
  const Formula kink("abs(x) + y", 2);
  check_round_trip(fit(kink, Box<T>(2), {.cover = Cover::bulk}), "train");
  const Field<T> rough = fit(kink, Box<T>(2), {.max_samples = 1500, .method = FitMethod::sparse});
  check_round_trip(rough.with_names({{"length [m]", "=1+1"}, {"stress"}}), "expansion");
  check_round_trip(Field<T>(*rough.expansion()), "expansion");
  check_round_trip(lowest_mode<T>(7, 1e-3), "separated-solution");

  const Problem<T> problem(Box<T>(2), T(1));
  SolveOptions<T> options{.tolerance = 1e-3, .check_points = Matrix<T>{{1, 0}}, .exact = T(0)};
  const Field<T> u = poisson(problem, options);
  CHECK(check_round_trip(u, "separated-solution").accuracy().check_points == options.check_points);
  check_round_trip(Field<T>({rough, u}, {"a", "b/c"}), "outputs");

  options.set = SetDefinition{Shape::total, 2, 4};
  const Field<T> hybrid = check_round_trip(poisson(problem, options), "solution");
  CHECK(hybrid.template details<Conditioning<T>>() != nullptr);
}

TEST_CASE("a random problem's result loads whole, or one output alone", "[io]") {
  const auto job =
      parse_random_problem("modes = 2\nlevel = 1\nmean = 1\nsource = 1", {{"variance", "0.01"}});
  const Field<double> both = stochastic::solve(job.problem, job.options).field();
  check_round_trip(both, "stochastic");
  check_round_trip(both.output("variance"), "mesh-function");
}

TEST_CASE("a method's own result is saved with its estimate", "[io]") {
  const ScratchFile file;
  const auto found = fit_adaptive(Formula("exp(x)", 1), Box<double>(1));
  save(file.path, found);
  CHECK(load<double>(file.path).error_estimate() == found.error_estimate);
  CHECK(throws<InputError>([&] { load<float>(file.path); }, "precision"));

  const auto result = solve(Problem<double>(Box<double>(1), 2.0));
  save(file.path, result);
  CHECK(load_solution<double>(file.path).error_estimate() == result.error_estimate);
  CHECK(near(statistics(result.u).variance, 4.0 / 45, 1e-14));
}

TEMPLATE_LIST_TEST_CASE("a problem file is read in full precision, under its overrides", "[io]",
                        Reals) {
  using T = TestType;
  const ScratchFile file(
      "dim = 2\nbox = [0, \"1/3\"]\nsource = -2\nexact = \"x^2\"\n"
      "[boundary]\nall = { dirichlet = \"x^2\" }\n");
  const auto [problem, options] = read_problem<T>(file.path, {{"tolerance", "1e-3"}});
  CHECK(options.tolerance == 1e-3);
  CHECK(!read_problem<T>(file.path, {{"source", "1"}}).options.exact);
  CHECK(problem.box.upper()[1] == T(1) / 3);
  CHECK(poisson(problem, options).accuracy().true_error.value_or(1) < 100 * epsilon<T>());
}

TEST_CASE("a fault in a problem names its line or its option, and no flag", "[io]") {
  CHECK(throws<InputError>([] { parse_problem("dim = 2\nsorce = 1", {}, {}, "mine"); },
                           "mine, line 2"));
  CHECK(throws<InputError>([] { parse_problem("dim = 2", {{"source", "1+"}}); }, "`source`"));
  CHECK(throws<InputError>([] { parse_problem("dim = 2", {{"sorce", "1"}}); }, "source"));
}

TEST_CASE("a table's names pass through a fit, and order the columns of points", "[io]") {
  const Field<double> f = [] {
    const ScratchFile file("run,a,b,y\n1,0,0,0\n2,1,0,1\n3,0,1,10\n4,1,1,11\n");
    const SampleTable<double> table = read_samples(file.path, Box<double>(1, 0, 1));
    CHECK(table.reading.left_out == std::vector<std::string>{"run"});
    return fit_data(table.samples);
  }();
  const ScratchFile file("b,a\n1,0.5\n");
  CHECK(near(f.values(read_points(file.path, f).points)[0], 10.5, 1e-12));
  CHECK(!f.warnings().empty());  // Two levels show nothing between them.
}

}  // namespace hypercheb::test
