// Formulas as they come from papers, Python and MATLAB.
#include "hypercheb/formula/formula.hpp"
#include "test.hpp"

namespace hypercheb::test {
namespace {

const FormulaScope scope{.constants = {{"α", "5"}, {"gamma", "1.4"}}};

double value_of(const std::string& text) {
  return Formula(text, 3, scope).function<double>().values(Matrix<double>{{2.0, 3.0, -4.0}})[0];
}

Closeness refused(const std::string& text, const std::string& words) {
  return throws<InputError>([&] { return Formula(text, 3, scope); }, words);
}

}  // namespace

TEST_CASE("a pasted formula means what its plain form does", "[formula]") {
  const std::pair<const char*, const char*> cases[] = {
      {"−x² + 2×π·y³ ÷ z", "-x^2 + 2*pi*y^3/z"},
      {"α × 10⁻³ – 1e−2\u00A0+ 2^x² + z¹²", "5*10^-3 - 0.01 + 16 + z^12"},
      {"√x/2 + √(y + 1) + (x ≤ 2) + (y ≥ 4) + (z ≠ 1)", "sqrt(x)/2 + 4"},
      {"x_1 + 10*x₂ + 100*x_3", "x + 10*y + 100*z"},
      {"x.^2 .* y./z + 2.^x + 1./y + x1.^-2.*y + (x ~= y)", "x^2*y/z + 2^x + 1/y + y/4 + 1"},
      {"(x.^y).^2 + x.^(y.^2)", "64 + 512"},
      {"np.arctan2(x, y) + numpy.power(x, 3) + math.fabs(z)*math.e - np.pi",
       "atan2(x, y) + 8 + 4*e - pi"},
      {"np.maximum(x, y) + np.clip(z, -1, 1) + np.hypot(y, z) + np.square(z)", "23"},
      {"np.mod(z, y) + np.exp2(y) + np.deg2rad(180) + math.trunc(z/y)", "9 + pi"},
      {"np.round(2.5) + 10*np.round(3.5) + 100*round(2.5) + np.rint(z/y)", "341"},
      {"np.heaviside(x - 2, 0.5) + np.heaviside(z, 0.5) + np.where(z < 0, x, y)", "2.5"},
      {"sinc(x)", "sin(x)/x"},
      {"np.sinc(x/8) + scipy.special.sinc(0.5)", "(sqrt(8) + 2)/pi"},
      {"gamma*math.gamma(5) + Γ(y) + math.factorial(y)", "1.4*24 + 8"},
      {"special.jv(1, x) + special.k0(y)", "besselj(1, x) + besselk(0, y)"},
      {"np.exp(x[1] + x[3]) + np.sqrt(sum(i, x[i]**2))", "exp(-2) + sqrt(29)"}};
  for (const auto& [pasted, plain] : cases) {
    CAPTURE(pasted);
    CHECK(near(value_of(pasted) / value_of(plain), 1, 1e-15));
  }
}

TEST_CASE("a form with two meanings is refused, with both", "[formula]") {
  const std::pair<const char*, const char*> cases[] = {
      {"1/2x", "write /(2*x) to keep it together, or /2*x"},
      {"1/xy", "write /(x*y) to keep it together"},
      {"e^2x", "write ^(2*x)"},
      {"2π", "as in 2*π"},
      {"sin(πx)", "as in π*x"},
      {"αx", "as in α*x"},
      {"√x²", "inside the root or outside"},
      {"x²^3", "expected an operator"},
      {"sin²(x)", "sin(a)^2"},
      {"x(1)", "write x[1]"},
      {"x[0] + x[1]", "add 1 to every subscript"},
      {"np.sin(x[0]) + x[1]", "add 1 to every subscript"},
      {"np.sin(x[1]) + x[2]", "the second in Python"},
      {"np.exp(x)*sinc(y)", "write np.sinc(a) for theirs"},
      {"x.*sinc(y)", "write np.sinc(a) for theirs"},
      {"x.^2.^y", "(a^b)^c in MATLAB"},
      {"x.^-y.^2", "(a^b)^c in MATLAB"},
      {"np.max(x, 0)", "works on an array"},
      {"np.maximum(x, y, z)", "takes 2 arguments"},
      {"np.sum(x**2)", "write sum(i, x[i]^2)"},
      {"sum(x, x^2)", "unused name"},
      {"sp.sinc(x)", "unknown module"},
      {"np.x", "unknown name"},
      {"math.log(x, 2)", "takes 1 argument,"},
      {"gamma(x)", "math.gamma(...) for the function"},
      {"k1*x", "give its value with `let`"},
      {"(x > 0) & (y > 0)", "(a < b)*(c < d)"},
      {"x if y > 0 else z", "if(condition, a, b)"}};
  for (const auto& [text, advice] : cases) CHECK(refused(text, advice));
  CHECK(refused("π × x² + ∞",
                "character 10: this character has no meaning here; write it in plain "
                "ASCII\n  π × x² + ?\n           ^"));
}

TEMPLATE_LIST_TEST_CASE("if reads only the branch that it takes", "[formula]", Reals) {
  using T = TestType;
  const auto values = [](const char* text) {
    return Formula(text, 1).function<T>().values(Matrix<T>{{T(-4)}, {T(0)}, {T(9)}});
  };
  CHECK(values("if(x > 0, sqrt(x), sqrt(-x))") == Vector<T>{{T(2), T(0), T(3)}});
  CHECK(values("if(x, 36/x, 7)") == Vector<T>{{T(-9), T(7), T(4)}});
  CHECK(values("if((x > -1)*(x < 1), 0, if(x <= 0, 8/x, sqrt(x)))") ==
        Vector<T>{{T(-2), T(0), T(3)}});
  for (const char* undefined :
       {"if(log(x) < 0, 1, 2)", "if(sqrt(x), 0, 0)", "if(0/0, x, 1)", "if(x < 0, log(x), 0)"}) {
    CHECK(throws<InputError>([&] { values(undefined); }, "nan at the point (-4)"));
  }
  CHECK(value_of("sum(i, if(i < Q, x[i + 1], x1)*i)") == 1);
  CHECK(refused("if(x, 1)", "takes 3 arguments"));
}

TEST_CASE("a sum has its own limits in any dimension", "[formula]") {
  CHECK(near(value_of("sum(k, 0, 30, x^k/factorial(k))"), exp(2.0), 1e-14));
  CHECK(value_of("sum(k, -2, 5, k) + prod(k, 7, 6, 0) + sum(k, 1, α, sum(j, k, 5, 1))") ==
        12 + 1 + 15);
  CHECK(evaluate_constant<double>("prod(k, 1, 10, k)") == 3'628'800);
  // Names that were free for a counter in release 1.0 still are.
  CHECK(value_of("sum(j0, x[j0]) + sum(x_1, x_1) + sum(if, if)") == 13);
  CHECK(refused("sum(k, 1, 2.5, k)", "whole number"));
  CHECK(refused("sum(k, 1, 1e30, k)", "whole number"));
  CHECK(refused("sum(k, 1, y, k)", "must not depend"));
  CHECK(throws<InputError>([] { evaluate_constant<double>("sum(i, i)"); }, "give limits"));
  CHECK(throws<LimitError>([] { value_of("sum(k, 1, 1e7, k*x)"); }, "shorten them"));
}

}  // namespace hypercheb::test
