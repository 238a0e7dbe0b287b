#include <fstream>

#include "client.hpp"

namespace client {
namespace {

void check_problems() {
  std::ofstream("p.toml") << "dim = 1\nsource = 1\n";
  const auto [problem, options] = read_problem("p.toml", {{"source", "k"}, {"let", "k=2"}});
  CHECK(near(poisson(problem, options)(Point{{0}}), 1));
  const NamedData<double> data{{"mine", [](const Point&) { return 4.0; }}};
  CHECK(near(
      poisson(parse_problem<double>("", {{"source", "mine"}}, 1, "name", data).problem)(Point{{0}}),
      2));
  CHECK(read_heat_problem("p.toml", {{"time", "2"}}).transient.times[0] == 2);
  CHECK(parse_heat_problem<float>("dim = 3\ntime = 1").problem.dim() == 3);
  std::ofstream("r.toml") << "mean = 9\nsource = 1\n";
  CHECK(read_random_problem("r.toml", {{"modes", "3"}}).options.modes == 3);
  CHECK(parse_random_problem("mean = 9\nsource = 1").parameters.at("mean") == "9");
}

void check_tables() {
  std::ofstream("t.csv") << "u,a,b\n1,0,0\n2,1,0\n3,0,1\n4,1,1\n";
  const auto [samples, reading] =
      read_samples("t.csv", Box<double>(1, 0, 1), {.x = {"a", "3"}, .y = {"u"}});
  CHECK(samples.values(3, 0) == 4 && samples.names.inputs[1] == "b" && reading.outputs[0] == "u");
  CHECK(read_samples<double>("t.csv").reading.inputs.size() == 2);
  const RandomInputs<double> inputs{parse_input<double>("b=uniform(0,1)"),
                                    parse_input<double>("a=uniform(0,1)")};
  CHECK(read_samples("t.csv", inputs).samples.points(1, 1) == 1);
  const NumberTable<double> table{.cells = Points{{0.25, 0.5}}, .names = {"a", "b"}};
  CHECK(read_points(table, fit(1.0, inputs)).points(0, 0) == 0.5);
}

void check_artifacts() {
  const Problem<double> problem(Box<double>(1), 2.0);
  save("u.h5", poisson(problem));
  CHECK(near(load<double>("u.h5").mean(), 2.0 / 3) &&
        std::get<Field<double>>(load("u.h5")).accuracy().converged());
  save("f.h5", fit_adaptive<float>(1.0F, Box<float>(1)));
  const SavedFile file("f.h5");
  CHECK(file.kind() == "expansion" && file.precision() == Precision::binary32 &&
        file.field<float>().dim() == 1);
  CHECK(!file.program_version().empty() && file.inherited_by().inputs[0].hash == file.hash());

  const SetDefinition definition{Shape::total, 1, 4};
  save("i.h5", IndexSet(definition), Precision::binary64, {parameters_of(definition)});
  save("q.h5", hybrid_rules<double>(SavedFile("i.h5").indices()), RuleOptions(),
       SavedFile("i.h5").provenance(), true);
  save("s.h5", assemble(problem, SavedFile("q.h5").rules<double>()), {});
  save("c.h5", solve(SavedFile("s.h5").system<double>()), {});
  CHECK(near(SavedFile("c.h5").hybrid_solution<double>().u.mean(), 2.0 / 3));
}

}  // namespace

void check_files() {
  check_problems();
  check_tables();
  check_artifacts();
}

}  // namespace client
