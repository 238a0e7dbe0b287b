#include "formula/builtins.hpp"

#include <algorithm>
#include <array>
#include <span>
#include <utility>

namespace hypercheb::formula {
namespace {

using Op = Operation;
using Alias = std::pair<std::string_view, std::string_view>;

constexpr Builtin defined(std::string_view name, int arity, std::string_view definition) {
  return {name, Op::constant, definition, arity};
}

// clang-format off
constexpr auto functions = std::to_array<Builtin>({
    {"sin", Op::sin}, {"cos", Op::cos}, {"tan", Op::tan}, {"exp", Op::exp}, {"log", Op::log},
    {"sqrt", Op::sqrt}, {"abs", Op::abs}, {"min", Op::min}, {"max", Op::max},
    {"asin", Op::asin}, {"acos", Op::acos}, {"atan", Op::atan}, {"atan2", Op::atan2},
    {"sinh", Op::sinh}, {"cosh", Op::cosh}, {"tanh", Op::tanh},
    {"asinh", Op::asinh}, {"acosh", Op::acosh}, {"atanh", Op::atanh},
    {"erf", Op::erf}, {"erfc", Op::erfc}, {"floor", Op::floor}, {"ceil", Op::ceil},
    {"round", Op::round}, {"sign", Op::sign}, {"cbrt", Op::cbrt}, {"pow", Op::power},
    {"expm1", Op::expm1}, {"log1p", Op::log1p}, {"log2", Op::log2}, {"log10", Op::log10},
    {"sinc", Op::sinc}, {"gamma", Op::gamma}, {"lgamma", Op::log_gamma},
    {"besselj", Op::bessel_j}, {"bessely", Op::bessel_y},
    {"besseli", Op::bessel_i}, {"besselk", Op::bessel_k},
    defined("factorial", 1, "gamma(a + 1)"),
    defined("hypot", 2, "sqrt(a^2 + b^2)"),
    defined("mod", 2, "a - b*floor(a/b)"),
    defined("clip", 3, "min(max(a, b), c)")});

constexpr auto borrowed = std::to_array<Builtin>({
    defined("j0", 1, "besselj(0, a)"), defined("j1", 1, "besselj(1, a)"),
    defined("y0", 1, "bessely(0, a)"), defined("y1", 1, "bessely(1, a)"),
    defined("i0", 1, "besseli(0, a)"), defined("i1", 1, "besseli(1, a)"),
    defined("k0", 1, "besselk(0, a)"), defined("k1", 1, "besselk(1, a)"),
    defined("square", 1, "a^2"), defined("exp2", 1, "2^a"),
    defined("radians", 1, "a*(pi/180)"), defined("degrees", 1, "a*(180/pi)"),
    defined("trunc", 1, "if(a < 0, ceil(a), floor(a))"),
    defined("rint", 1, "if(abs(round(a) - a) == 0.5, 2*round(a/2), round(a))")});

constexpr auto aliases = std::to_array<Alias>({
    {"ln", "log"}, {"arcsin", "asin"}, {"arccos", "acos"}, {"arctan", "atan"}, {"arctan2", "atan2"},
    {"arcsinh", "asinh"}, {"arccosh", "acosh"}, {"arctanh", "atanh"}, {"fabs", "abs"},
    {"absolute", "abs"}, {"power", "pow"}, {"minimum", "min"}, {"maximum", "max"},
    {"deg2rad", "radians"}, {"rad2deg", "degrees"}, {"Γ", "gamma"}, {"gammaln", "lgamma"},
    {"jv", "besselj"}, {"jn", "besselj"}, {"yv", "bessely"}, {"yn", "bessely"},
    {"iv", "besseli"}, {"kv", "besselk"}, {"kn", "besselk"}});

/// Names that mean something else elsewhere.
constexpr auto of_numpy = std::to_array<Builtin>({
    defined("sinc", 1, "sinc(pi*a)"), defined("round", 1, "rint(a)"),
    defined("heaviside", 2, "if(a == 0, b, a > 0)")});

constexpr auto modules = std::to_array<std::string_view>({
    "np", "numpy", "math", "special", "scipy.special"});
// clang-format on

const Builtin* find(std::span<const Builtin> table, std::string_view word) {
  const auto found = std::ranges::find(table, word, &Builtin::name);
  return found == table.end() ? nullptr : &*found;
}

}  // namespace

QualifiedName::QualifiedName(std::string_view typed) : word(typed) {
  if (const std::size_t dot = typed.rfind('.'); dot != std::string_view::npos) {
    module = typed.substr(0, dot);
    word = typed.substr(dot + 1);
  }
}

bool QualifiedName::has_known_module() const { return std::ranges::count(modules, module) > 0; }

const Builtin* find_builtin(const QualifiedName& name) {
  if (const Builtin* own = name.is_of_numpy() ? find(of_numpy, name.word) : nullptr) return own;
  const auto* alias = std::ranges::find(aliases, name.word, &Alias::first);
  const std::string_view word = alias == aliases.end() ? name.word : alias->second;
  const Builtin* function = find(functions, word);
  return function != nullptr ? function : find(borrowed, word);
}

std::vector<std::string_view> builtin_names() {
  std::vector<std::string_view> names(functions.size());
  std::ranges::transform(functions, names.begin(), &Builtin::name);
  return names;
}

}  // namespace hypercheb::formula
