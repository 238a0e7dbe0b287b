#include "formula/compiled.hpp"
#include "formula/split.hpp"
#include "test.hpp"

namespace hypercheb::test {
namespace {

double value_at(const std::string& text, const FormulaScope& scope) {
  return Formula(text, 2, scope).function<double>().values(Matrix<double>{{2.0, 3.0}})[0];
}

Closeness refused(const std::string& text, const FormulaScope& scope, const std::string& words) {
  return throws<InputError>([&] { return Formula(text, 2, scope); }, words);
}

}  // namespace

TEST_CASE("a user's name hides a built-in one", "[formula]") {
  CHECK(value_at("10*E + L + 100*x1 + 1000*x[2]", {.variables = {"E", "L"}}) == 3223);
  CHECK(value_at("10*x + y + 100*x[1]", {.variables = {"y", "x"}}) == 232);
  CHECK(value_at("Q*sum(i, x[i]) + e", {.variables = {"Q", "e"}}) == 13);
  CHECK(value_at("pi*x + sin + y", {.constants = {{"pi", "3"}, {"sin", "pi^2"}, {"y", "1"}}}) ==
        16);
  CHECK(value_at("k + sum(k, k)", {.constants = {{"k", "10"}}}) == 13);
  CHECK(value_at("t*x1", {.constants = {{"t", "5"}}}) == 10);
}

TEMPLATE_LIST_TEST_CASE("constants are read in the working precision", "[formula]", Reals) {
  using T = TestType;
  const NamedConstants constants{{"a", "0.1"}, {"b", "a*pi"}};
  CHECK(evaluate_constant<T>("b", constants) == T(1) / 10 * pi<T>());
  CHECK(to_text(constants) == "a=0.1, b=a*pi");
}

TEST_CASE("a logarithmic axis survives splitting", "[formula]") {
  const Formula f("E^2*x[2]/c", 2,
                  {.variables = {"E", "L"}, .constants = {{"c", "4"}}, .logarithmic_axes = {0}});
  const Matrix<double> point{{log(6.0), 5.0}};
  CHECK(near(f.function<double>().values(point)[0], 45.0, 1e-13));
  formula::Graph<double> graph, factors;
  const formula::NodeId root = formula::unroll(f, graph);
  const formula::Split<double> parts = formula::split(graph, root, factors);
  CHECK(!parts.remainder);
  CHECK(near(formula::product_values(parts, factors, point)[0], 45.0, 1e-13));
}

TEST_CASE("a bad scope is refused", "[formula]") {
  CHECK(refused("1", {.variables = {"E"}}, "name each axis"));
  CHECK(refused("1", {.variables = {"x2", "x1"}}, "'x2' cannot name a variable"));
  CHECK(refused("1", {.variables = {"a b", "c"}}, "a name is a letter"));
  CHECK(refused("1", {.variables = {"a", "b"}, .constants = {{"a", "1"}}}, "given twice"));
  CHECK(refused("1", {.constants = {{"Q", "1"}}}, "it is the dimension"));
  CHECK(refused("1", {.constants = {{"x7", "1"}}}, "cannot name a constant"));
  CHECK(refused("1", {.constants = {{"a", "b"}, {"b", "1"}}}, "the constant 'a'"));
  CHECK(refused("1", {.constants = {{"a", "x"}}}, "a constant is needed"));
  CHECK(refused("1", {.constants = {{"a", "1/0"}}}, "must be finite"));
  CHECK(refused("1", {.has_time = true, .constants = {{"t", "1"}}}, "is the time"));
  CHECK(refused("1", {.logarithmic_axes = {2}}, "axis"));
  CHECK(refused("F", {.variables = {"E", "L"}}, "the variables are E, L"));
}

}  // namespace hypercheb::test
