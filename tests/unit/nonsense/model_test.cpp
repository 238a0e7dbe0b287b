#include "hypercheb/approximation/model.hpp"

#include "nonsense.hpp"

namespace hypercheb::test {

TEST_CASE("a model refuses arguments without meaning", "[nonsense]") {
  using M = Model<double>;
  const M::Batch same = [](const Matrix<double>& x) { return x; };
  const M model(same, 2);
  CHECK_REFUSED("empty", M(M::Batch(), 2));
  CHECK_REFUSED("dimension", M(same, 0));
  CHECK_REFUSED("one for each", M(same, 2, {{{"a"}}}));
  CHECK_REFUSED("of its own", M(same, 2, {{{"a", "b"}, {"a"}}}));
  CHECK_REFUSED("one line", M(same, 1, {{{"a\nb"}}}));
  CHECK_REFUSED("command", M(ModelCommand{" "}, 2));
  CHECK_REFUSED("jobs", M(ModelCommand{"true", least_int}, 2));
  CHECK_REFUSED("batch_size", M(ModelCommand{"true", 1, "", 0}, 2));
  CHECK_THROWS_AS(M(same, 2, {.runs = "/"}), FileError);
  CHECK_REFUSED("coordinates", model.values(filled(1, 3)));
  CHECK_REFUSED("finite", model.values(filled(1, 2, not_a_number)));
  CHECK_REFUSED("outputs are u", M(same, 2, {{{}, {"u"}}}).values(filled(1, 2)));
  CHECK_REFUSED("a row for each",
                M([](const auto&) { return filled(3, 1); }, 2).values(filled(1, 2)));
  CHECK_REFUSED("axes", fit(model, Box<double>(3)));
  CHECK_REFUSED("check_rounding", fit(model, Box<double>(2), {.check_rounding = true}));
  CHECK_REFUSED("max_samples", fit(model, Box<double>(2), {.max_samples = 0}));
  CHECK(model.runs() == 0);
}

}  // namespace hypercheb::test
