#include "hypercheb/approximation/fit.hpp"
#include "hypercheb/poisson/poisson.hpp"
#include "hypercheb/stochastic/mesh.hpp"
#include "hypercheb/stochastic/smolyak.hpp"
#include "nonsense.hpp"

namespace hypercheb::test {

TEST_CASE("a field refuses a question without meaning", "[nonsense]") {
  const Field<double> f = fit(Formula("x + y", 2), Box<double>(2));
  const Field<double> both({f, f}, {"u", "v"});
  CHECK_REFUSED("outside", evaluate(f, filled(1, 2, 3)));
  CHECK_REFUSED("coordinates", evaluate(f, filled(1, 3)));
  CHECK_REFUSED("output", f.output(1));
  CHECK_REFUSED("w", both.output("w"));
  CHECK_REFUSED("choose one", statistics(both));
  CHECK_REFUSED("choose one", fit(both, f.box()));
  CHECK_REFUSED("axis", f.axis("3"));
  CHECK_REFUSED("axis", slice(f, {2}, 5));
  CHECK_REFUSED("different", slice(f, {1, 1}, 5));
  CHECK_REFUSED("points", slice(f, {0}, 1));
  CHECK_TOO_LARGE(slice(f, {0, 1}, 1'000'000'000));
  CHECK_REFUSED("name", f.with_names({{"a", "a"}}));
  CHECK_REFUSED("name", Field<double>({f, f}, {"u"}));
  CHECK_REFUSED("share a box", Field<double>({f, fit(1.0, Box<double>(3))}, {"u", "v"}));
  CHECK_REFUSED("null", Field<double>(nullptr));
}

TEST_CASE("fits and solves that give a field refuse options without meaning", "[nonsense]") {
  const Box<double> box(2), larger(2, -2, 2);
  const Field<double> f = fit(Formula("x + y", 2), box);
  CHECK_REFUSED("reaches there", fit(f, larger));
  CHECK_REFUSED("reaches there", poisson(Problem<double>(larger, f)));
  CHECK_REFUSED("tolerance", fit(1.0, box, {.tolerance = not_a_number}));
  CHECK_REFUSED("needs a set", fit(1.0, box, {.rule = RuleOptions()}));
  CHECK_REFUSED("axes", fit(1.0, box, {.set = SetDefinition{Shape::total, 3, 2}}));
  CHECK_REFUSED("needs a set", poisson(Problem<double>(box, 1.0), {.rule = RuleOptions()}));
  CHECK_REFUSED("max_samples", poisson(Problem<double>(box, 1.0), {.max_samples = 0}));
  CHECK_REFUSED("value", fit_data<double>({filled(3, 2), list_of(2), box}));
  CHECK_REFUSED("columns", fit_data<double>({filled(3, 2), filled(3, 0), box}));
  CHECK_REFUSED("finite", default_box(filled(3, 2, not_a_number)));
  CHECK_REFUSED("dim", default_box(filled(3, 0)));
  CHECK_REFUSED("value", stochastic::mesh_field(stochastic::Mesh(box, 0), list_of(2)));
  const stochastic::SmolyakRule normal({.law = stochastic::Law::normal, .dim = 2});
  CHECK_REFUSED("uniform law", normal.expansion(list_of(1), box));
}

}  // namespace hypercheb::test
