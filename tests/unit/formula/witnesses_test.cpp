#include "formula/witnesses.hpp"

#include "formula/search/expression.hpp"
#include "hypercheb/core/box.hpp"
#include "hypercheb/formula/formula.hpp"
#include "test.hpp"

namespace hypercheb::test {
namespace {

using formula::Expression;

template <Real T = double>
formula::Witnesses<T> witnesses_of(const char* text, int dim) {
  const Box<T> box(dim);
  return formula::find_witnesses(Formula(text, dim).function<T>(), box.lower(), box.upper());
}

Expression expression_of(const std::string& text) {
  formula::Graph<double> graph;
  const formula::NodeId root = formula::unroll(text, 2, graph);
  return {graph, root};
}

std::vector<std::string> every_operation() {
  std::vector<std::string> texts{
      "x/y",         "x^y",        "x^-18",     "x^19",        "x*x",
      "x*y",         "x - y",      "min(x, y)", "max(x, y)",   "x < y",
      "-x",          "x >= 0.25",  "x == y",    "atan2(x, y)", "if(x > 0, log(x), y)",
      "if(x, y, 2)", "jv(-1.5, x)"};
  for (const char* name :
       {"abs",   "sign", "floor", "ceil",  "round", "sqrt", "cbrt", "exp",  "expm1", "log",
        "log1p", "log2", "log10", "sin",   "cos",   "tan",  "asin", "acos", "atan",  "sinh",
        "cosh",  "tanh", "asinh", "acosh", "atanh", "erf",  "erfc", "sinc", "gamma", "lgamma",
        "j0",    "j1",   "y0",    "y1",    "i0",    "i1",   "k0",   "k1",   "rint"}) {
    texts.push_back(std::string(name) + "(x)");
  }
  return texts;
}

}  // namespace

TEST_CASE("an enclosure holds every value on its cell", "[formula]") {
  for (const std::string& text : every_operation()) {
    INFO(text);
    const Expression f = expression_of(text);
    int escapes = 0;
    for (unsigned seed = 0; seed < 40; ++seed) {
      const Matrix<double> draws = random_matrix<double>(std::ssize(f.axes()), 22, seed);
      const Vector<double> centre = 3 * draws.col(0), radii = 3 * draws.col(1).cwiseAbs2();
      formula::Cell cell;
      for (Index q = 0; q < centre.size(); ++q) {
        cell.push_back({centre[q] - radii[q], centre[q] + radii[q]});
      }
      const formula::Interval range = f.enclosures(cell, 1e-15)[f.root()];
      for (Index k = 2; k < draws.cols(); ++k) {
        const double value = f(centre + radii.cwiseProduct(draws.col(k)));
        if (value < range.lower || value > range.upper) ++escapes;
      }
    }
    CHECK(escapes == 0);
  }
}

TEST_CASE("the gradient of an expression is its derivative", "[formula]") {
  const Vector<double> slope = expression_of("x*x*exp(y)/(2 + y)").gradient(Vector<double>{{3, 0}});
  CHECK(near(distance(slope, Vector<double>{{3, 2.25}}), 0, 1e-5));
}

TEST_CASE("a witness stands high on every kind of narrow peak", "[formula]") {
  // The greatest value of each is 1, and random points see none of it.
  for (const auto& [text, dim] : std::vector<std::pair<const char*, int>>{
           {"sum(i, (x[i] - 0.3)^2) < 1e-6", 100},
           {"prod(i, 1/(1 + 100*(x[i] - 0.3)^2))", 100},
           {"prod(i, 4*x[i]*(1 - x[i])*(x[i] > 0))", 50},
           {"cos(sum(i, x[i]) - 6)*prod(i, abs(x[i] - 0.3) < 0.01)", 20},
           {"(x > 0.3)*(x < 0.3000001)", 1},
           {"(sum(i, x[i]^2) < 0.25) - (sum(i, x[i]^2) < 0.249999)", 10},
           {"(tanh(1e7*(x + y + z - 0.3)) - tanh(1e7*(x + y + z - 0.30001)))/2", 3},
           {"(x + y > 0.5)*(x - y > 0.1)*(x < 0.3001)", 2},
           {"exp(-1e7*(x + y - 0.2)^2)*exp(-1e7*(x - y - 0.3)^2)", 2},
           {"exp(-1e8*(x^2 + y^2 - 1.8*x*y - 0.06*x - 0.06*y + 0.018))", 2},
           {"exp(-1e4*(sum(i, x[i]^2) - 0.6*sum(i, x[i]) + 0.09*Q))", 20},
           {"exp(-1e3*sum(i, 1, Q - 1, 100*(2*x[i+1] - 4*x[i]^2)^2 + (1 - 2*x[i])^2))", 10},
           {"exp(2000*(sum(i, cos(x[i] - 0.3)) - Q))", 6},
           {"sin(x + 1.2)^20000000", 1},
           {"max(0, 1 - 1e6*sum(i, (x[i] - 0.3)^2))^3", 4},
           {"max(abs(x - 0.3), abs(y - 0.2), abs(z)) < 1e-5", 3},
           {"1 - x^2/(x^2 + 1e-14)", 1},
           {"sum(i, x[i] > 0.9) > 29.5", 30},
           {"floor(1.0001 - sum(i, (x[i] - 0.3)^2)/100)", 3},
           {"0.5^(1e5*sum(i, abs(x[i] - 0.3)))", 8}}) {
    INFO(text);
    const auto found = witnesses_of(text, dim);
    CHECK(found.is_complete);
    CHECK(found.magnitude() > 0.25);
  }
}

TEST_CASE("a formula that samples see well has no witness", "[formula]") {
  CHECK(witnesses_of("sin(x) + 7*sin(y)^2 + 0.1*z^4*sin(x)", 3).size() == 0);
  CHECK(witnesses_of("exp(sum(i, x[i])/Q)", 100).size() == 0);
  CHECK(witnesses_of("log(3 + x*y)/(4 + sum(i, x[i])/Q)", 6).size() == 0);
}

TEMPLATE_LIST_TEST_CASE("noise near a removable 0/0 is no misfit", "[formula]", Reals) {
  using T = TestType;
  const auto found = witnesses_of<T>("(1 - cos(x - 0.25))/(x - 0.25)^2", 1);
  const Function<T> stable = Formula("2*(sin((x - 0.25)/2)/(x - 0.25))^2", 1).function<T>();
  REQUIRE(found.size() > 4);
  CHECK(near(found.misfit(stable.values(found.points)), 0, 4 * epsilon<T>()));
}

}  // namespace hypercheb::test
