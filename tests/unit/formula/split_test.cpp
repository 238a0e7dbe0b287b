#include "formula/split.hpp"

#include "formula/program.hpp"
#include "test.hpp"

namespace hypercheb::test {
namespace {

struct SplitOutcome {
  bool is_whole;
  int nodes;
};

/// Checks that products + remainder is the formula.
template <Real T>
SplitOutcome check_split(const std::string& text, int dim) {
  CAPTURE(text, dim);
  formula::Graph<T> graph, factors;
  const formula::NodeId root = formula::unroll(text, dim, graph);
  const formula::Split<T> split = formula::split(graph, root, factors);
  const Matrix<T> points = random_matrix<T>(8, dim, 5);
  const Vector<T> expected = formula::Program<T>(graph, {root}).values(points);
  Vector<T> actual = formula::product_values(split, factors, points);
  if (split.remainder) actual += formula::Program<T>(graph, {*split.remainder}).values(points);
  CHECK(near(distance(actual, expected), 0, 500 * epsilon<T>() * expected.cwiseAbs().maxCoeff()));
  return {!split.remainder, split.diagram.size()};
}

}  // namespace

TEMPLATE_LIST_TEST_CASE("structured formulas split into a few nodes an axis", "[formula]", Reals) {
  const int dim = 30;
  for (const char* text :
       {"3", "x7", "prod(i, sin(pi*x[i]))", "exp(-sum(i, x[i]^2))", "2^(1 - sum(i, x[i])/Q)",
        "cos(1 + sum(i, x[i]/i))", "sin(sum(i, x[i])) * prod(i, 1 + x[i]/9)", "sinh(x - 2*y)",
        "cosh(sum(i, x[i])/Q)", "(1 + sum(i, x[i])/Q)^3", "x*y/prod(i, 2 + x[i])/exp(x + z)",
        "-(x + y)*(x - z) - 4*(x*y - abs(z))/3", "sum(i, 2, Q, (x[i] - x[i - 1]^2)^2)",
        "if(x > 0, sqrt(x)*y, log(1 - x) + z)", "if(prod(i, x[i] > -0.99), exp(sum(i, x[i])/Q), y)",
        "if(x < 0, 0, if(y < 0, sqrt(x), sqrt(y)))", "prod(i, j0(x[i])*sinc(x[i]))"}) {
    const SplitOutcome outcome = check_split<TestType>(text, dim);
    CHECK(outcome.is_whole);
    CHECK(outcome.nodes <= 12 * dim);
  }
}

TEST_CASE("what does not split is left as a remainder", "[formula]") {
  for (const char* text : {"1/(4 + x + y)", "exp(x*y)", "sin(x*y) - 2*log(3 + x + y) + x*y*z",
                           "x*sqrt(2 + y*z)", "(-2)^floor(x + y)", "if(x > y, sqrt(x - y), z)"}) {
    CHECK(!check_split<double>(text, 3).is_whole);
  }
}

TEST_CASE("splitting ends on formulas that are long or multiply out endlessly", "[formula]") {
  std::string chain = "x";
  for (int k = 0; k < 20'000; ++k) chain += k % 2 == 0 ? "+y*x" : "-x*y";
  CHECK(check_split<double>(chain, 2).is_whole);
  CHECK(!check_split<double>("(((((((x*y)^16)^16)^16)^16)^16)^16)^16", 2).is_whole);
  CHECK(!check_split<double>("sum(i, sum(j, sin(x[i] + i)*x[j]/(i + j)))^8", 12).is_whole);
}

}  // namespace hypercheb::test
