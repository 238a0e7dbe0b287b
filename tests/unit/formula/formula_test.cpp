#include "hypercheb/formula/formula.hpp"

#include "test.hpp"

namespace hypercheb::test {
namespace {

std::string repeated(const std::string& piece, int count) {
  std::string text;
  for (int k = 0; k < count; ++k) text += piece;
  return text;
}

double value_at(const std::string& text, const Matrix<double>& point) {
  return Formula(text, static_cast<int>(point.cols())).function<double>().values(point)[0];
}

template <class Exception = InputError>
Closeness refused(const std::string& text, int dim, const std::string& words) {
  return throws<Exception>([&] { return Formula(text, dim); }, words);
}

}  // namespace

TEST_CASE("operators bind as in mathematics", "[formula]") {
  const Matrix<double> point{{2.0, 3.0, -4.0}};
  const std::pair<const char*, double> cases[] = {
      {"-x^2", -4},
      {"x^y^2", 512},
      {"x**-1", 0.5},
      {"x - y - z", 3},
      {"z/x/x", -1},
      {"1 + x1*x2 < +x[3]^2", 1},
      {"(x >= 2) + (x > 2) + (y <= 3) + (y == 3) + (z != z)", 3},
      {"min(x, y, z) * max(x, y)", -12},
      {"round(-2.5) + floor(z/3) + ceil(x/3) + sign(z)", -5},
      {"sum(i, i*x[i]) + prod(k, x[k]) + Q", -25},
      {"sum(i, 1, Q - 1, x[i + 1] - x[i])", -6},
      {"sum(i, sum(j, i + 1, Q, x[i]*x[j]))", -14},
      {".5e1 + 1.\n+ z^0", 7}};
  for (const auto& [text, expected] : cases) {
    CAPTURE(text);
    CHECK(value_at(text, point) == expected);
  }
}

TEMPLATE_LIST_TEST_CASE("identities hold to the working precision", "[formula]", Reals) {
  using T = TestType;
  const Matrix<T> points = random_matrix<T>(300, 2, 1) * T(0.75);
  for (const char* zero :
       {"sin(x)^2 + cos(x)^2 - 1", "tan(x) - sin(x)/cos(x)", "asin(x) + acos(x) - pi/2",
        "atan(x) - atan2(2*x, 2)", "cosh(x) + sinh(x) - e^x", "atanh(tanh(x)) - asinh(sinh(x))",
        "cosh(acosh(2 + y)) - 2 - y", "log1p(expm1(x)) - log(exp(x))", "erf(x) + erfc(x) - 1",
        "log2(2^x) - log10(10^x)", "cbrt(x)^3 - x", "sqrt(x^2) - abs(x)", "0.1*x - x/10",
        "(2 + x)^-3 * pow(2 + x, 3.5) - (2 + x)^0.5", "x^17 - x^13*x^4",
        "erf(1) - 0.8427007929497148693412206350826092592961",
        "pi - 3.141592653589793238462643383279502884197"}) {
    CAPTURE(zero);
    const Vector<T> values = Formula(zero, 2).function<T>().values(points);
    CHECK(near(distance(values, Vector<T>::Zero(300)), 0, 16 * epsilon<T>()));
  }
  CHECK(evaluate_constant<T>("-pi/2") == -pi<T>() / 2);
  CHECK(evaluate_constant<T>("1e-3") == T(1) / 1000);
}

TEST_CASE("a large batch agrees with a plain loop", "[formula]") {
  const Matrix<double> points = random_matrix<double>(20'001, 12, 2);
  const Formula formula("sum(i, sin(x[i])) * prod(i, 1 + sin(x[i])/i)", 12);
  const Function<double> plain = [](const Vector<double>& x) {
    double sum = 0;
    double product = 1;
    for (int i = 0; i < 12; ++i) {
      sum += sin(x[i]);
      product *= 1 + sin(x[i]) / (i + 1);
    }
    return sum * product;
  };
  CHECK(distance(formula.function<double>().values(points), plain.values(points)) == 0);
}

TEMPLATE_LIST_TEST_CASE("an undefined value is never hidden", "[formula]", Reals) {
  const Matrix<TestType> point = Matrix<TestType>::Constant(1, 1, -1);
  for (const char* text : {"log(x) < 0", "min(1, sqrt(x))", "max(sqrt(x), 1)", "round(log(x))",
                           "erf(log(x))", "erfc(log(x))", "atan2(0, log(x))"}) {
    const auto function = Formula(text, 1).function<TestType>();
    CHECK(throws<InputError>([&] { function.values(point); }, "nan at the point (-1)"));
  }
}

TEST_CASE("a mistake is marked and explained", "[formula]") {
  CHECK(refused("1 + sine(x)", 1, "did you mean 'sin'?\n  1 + sine(x)\n      ^"));
  CHECK(refused("2*(x + 1", 1, "never closed\n  2*(x + 1\n    ^"));
  CHECK(refused("x)", 1, "closes nothing"));
  CHECK(refused("x4", 3, "x1 to x3"));
  CHECK(refused("x99999999999", 3, "x1 to x3"));
  CHECK(refused("X", 3, "did you mean 'x'"));
  CHECK(refused("2x", 1, "needs its *"));
  CHECK(refused(" ", 1, "empty"));
  CHECK(refused("0 < x < 1", 1, "do not chain"));
  CHECK(refused("atan2(x)", 1, "takes 2 arguments"));
  CHECK(refused("sum(i, x[i + 1])", 3, "subscript of x is 4"));
  CHECK(refused("x[y]", 3, "must not depend"));
  CHECK(refused("sum(i, sum(i, 1))", 3, "unused name"));
  CHECK(refused("sum(i, 1, i, 1)", 3, "its own range"));
  CHECK(refused("2*€", 1, "ASCII"));
  CHECK(refused(repeated("x+", 500) + "$" + repeated("+x", 500), 1, "+x+$+x+"));
  CHECK(throws<InputError>([] { evaluate_constant<double>("2*x"); }, "a constant is needed"));
  CHECK(throws<InputError>([] { evaluate_constant<float>("1e39"); }, "must be finite"));
}

TEST_CASE("a hint never changes the mathematics", "[formula]") {
  const std::pair<const char*, const char*> cases[] = {{"xy", "needs its *, as in x*y"},
                                                       {"x1x2", "as in x1*x2"},
                                                       {"sin(pix)", "as in pi*x"},
                                                       {"xsin(y)", "as in x*sin"},
                                                       {"sinx", "as in sin(x)"},
                                                       {"xi", "write x[i] inside a sum"},
                                                       {"sum(n, x_n)", "as in x[n]"},

                                                       {"cot(x)", "write cos(a)/sin(a)"},
                                                       {"exp10(x)", "write 10^a"},
                                                       {"E*x", "if it is a parameter"},
                                                       {"phi", "'phi'; the variables are"},
                                                       {"eps", "'eps'; the variables are"},
                                                       {"erfinv(x)", "'erfinv'; the functions are"},
                                                       {"log3(x)", "'log3'; the functions are"},
                                                       {"cumsum(x)", "'cumsum'; the functions are"},
                                                       {"sqtr(x)", "did you mean 'sqrt'"},
                                                       {"flor(x)", "did you mean 'floor'"},
                                                       {"Exp(x)", "did you mean 'exp'"},
                                                       {"arsinh(x)", "did you mean 'asinh'"},
                                                       {"PI", "did you mean 'pi'"}};
  for (const auto& [text, advice] : cases) CHECK(refused(text, 2, advice));
}

TEST_CASE("the limits are reached but not passed", "[formula]") {
  const Matrix<double> one{{1.0}};
  CHECK(value_at(repeated("x+", 500'000) + "x", one) == 500'001);
  CHECK(value_at(repeated("(", 200) + "x" + repeated(")", 200), one) == 1);
  for (const char* piece : {"(", "-", "x^", "sin(", "x["}) {
    CHECK(refused<LimitError>(repeated(piece, 201) + "x", 1, "200 levels"));
  }
  CHECK(refused<LimitError>(repeated("x+", 600'000) + "x", 1, "1 MB"));
  CHECK(refused<LimitError>("sum(i, sum(j, sum(k, 1)))", 1000, "nest fewer"));
}

TEST_CASE("any run of tokens is a formula or an input error", "[formula]") {
  const std::vector<std::string> tokens{"x",   "y", "i", "2",  "1e999", "(",    ")",      "x[",
                                        "]",   "-", "*", "^",  "<",     ",",    "sum(i,", "pi",
                                        "/",   ".", "Q", "\n", "+",     "min(", "log(",   "\xff",
                                        "if(", "²", "√", "π",  "\xce",  "np.",  ".^",     "jv("};
  std::mt19937 engine(3);
  int accepted = 0;
  for (int trial = 0; trial < 25'000; ++trial) {
    std::string text;
    for (auto count = engine() % 8; count > 0; --count) text += tokens[engine() % tokens.size()];
    try {
      value_at(text, Matrix<double>{{0.5, 2.0}});
      ++accepted;
    } catch (const InputError&) {
      continue;
    }
  }
  CHECK(accepted > 500);
}

}  // namespace hypercheb::test
