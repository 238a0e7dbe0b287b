#include "hypercheb/approximation/random_inputs.hpp"
#include "hypercheb/field/distribution.hpp"
#include "nonsense.hpp"

namespace hypercheb::test {

TEST_CASE("laws refuse arguments without meaning", "[nonsense]") {
  using L = InputLaw<double>;
  CHECK_REFUSED("2 parameters", L(LawKind::gamma, {}));
  CHECK_REFUSED("finite", L(LawKind::normal, {not_a_number, 1}));
  CHECK_REFUSED("finite", L(LawKind::uniform, {0, infinite}));
  CHECK_REFUSED("a < b", L(LawKind::normal, {0, 1, not_a_number, 1}));
  CHECK_REFUSED("probability", L(LawKind::normal, {0, 1, 50, 60}));
  CHECK_REFUSED("resolve", L(LawKind::normal, {1, 1e-17}));
  CHECK_REFUSED("not a law", L("normal"));
  CHECK_REFUSED("between 0 and 1", L("normal(0,1)").quantile(1));

  const RandomInputs<double> inputs{parse_input<double>("z=normal(0,1)")};
  CHECK_REFUSED("dimension", fit(1.0, RandomInputs<double>()));
  CHECK_REFUSED("dimension", fit(Formula("x*y", 2), inputs));
  CHECK_REFUSED("dimension", grid_points(inputs, IndexSet::total(2, 1)));
  CHECK_REFUSED("degree", grid_points(inputs, IndexSet::total(1, 500)));
  CHECK_REFUSED("count", draw_points(inputs, 0));
  CHECK_REFUSED("max_samples", fit(Formula("exp(x)", 1), inputs, {.max_samples = 0}));
  CHECK_REFUSED("outside", fit(1.0, inputs, {.check_points = filled(1, 1, 1e3)}));

  const Field<double> f = fit(Formula("x", 1), inputs);
  CHECK_REFUSED("coordinates", f.values(filled(1, 2)));
  CHECK_REFUSED("outside", f.values(filled(1, 1, not_a_number)));
  CHECK_REFUSED("flux", f.flux(0, 0));
  CHECK_REFUSED("between 0 and 1", output_distribution(f, {not_a_number}));
  CHECK_REFUSED("number", output_distribution(f, {}, {not_a_number}));
}

}  // namespace hypercheb::test
