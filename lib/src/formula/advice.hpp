// What to say of an unknown name in a formula. The nearest known name is often another function or
// value, as sin is to sinc and x to xy, so a name is offered only if it must have been meant.
#pragma once

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "base/text.hpp"

namespace hypercheb::formula {

struct Vocabulary {
  std::vector<std::string> values;  ///< Without e and Q, which may be parts of many other names.
  std::vector<std::string_view> counters, functions;

  bool has_value(std::string_view word) const { return std::ranges::count(values, word) > 0; }
};

using Rewording = std::pair<std::string_view, std::string_view>;

// clang-format off
inline constexpr auto synonyms = std::to_array<Rewording>({
    {"sine", "sin"}, {"cosine", "cos"}, {"tangent", "tan"}, {"tg", "tan"}, {"arctg", "atan"},
    {"arctan2", "atan2"}, {"arcsinh", "asinh"}, {"arccosh", "acosh"}, {"arctanh", "atanh"},
    {"arsinh", "asinh"}, {"arcosh", "acosh"}, {"artanh", "atanh"}, {"sgn", "sign"},
    {"signum", "sign"}, {"fabs", "abs"}, {"absolute", "abs"}, {"power", "pow"}, {"ceiling", "ceil"},
    {"fmin", "min"}, {"fmax", "max"}, {"minimum", "min"}, {"maximum", "max"}, {"product", "prod"}});

/// Functions that the language lacks, in those that it has.
inline constexpr auto definitions = std::to_array<Rewording>({
    {"sinc", "sin(a)/(a + (a == 0)) + (a == 0), with pi*a for a if it is the normalised one"},
    {"sec", "1/cos(a)"}, {"csc", "1/sin(a)"}, {"cosec", "1/sin(a)"}, {"cot", "cos(a)/sin(a)"},
    {"sech", "1/cosh(a)"}, {"csch", "1/sinh(a)"}, {"coth", "1/tanh(a)"},
    {"sind", "sin(a*pi/180)"}, {"cosd", "cos(a*pi/180)"}, {"tand", "tan(a*pi/180)"},
    {"sinpi", "sin(pi*a)"}, {"cospi", "cos(pi*a)"}, {"exp2", "2^a"}, {"exp10", "10^a"},
    {"square", "a^2"}, {"sqr", "a^2 for the square, or sqrt(a) for the root"},
    {"rsqrt", "1/sqrt(a)"}, {"lg", "log10(a) or log2(a)"}, {"erfcx", "exp(a^2)*erfc(a)"},
    {"heaviside", "(a > 0)"}, {"step", "(a > 0)"}, {"relu", "max(a, 0)"},
    {"sigmoid", "1/(1 + exp(-a))"}, {"expit", "1/(1 + exp(-a))"}, {"logit", "log(a/(1 - a))"},
    {"hypot", "sqrt(a^2 + b^2)"}, {"mod", "a - b*floor(a/b)"}});
// clang-format on

inline std::string_view reworded(std::span<const Rewording> table, std::string_view word) {
  const auto found = std::ranges::find(table, word, &Rewording::first);
  return found == table.end() ? "" : found->second;
}

/// Whether `word` is `name` with two neighbours swapped, a letter doubled, or an inner one dropped.
inline bool is_slip_of_the_finger(std::string_view word, std::string_view name) {
  for (std::size_t k = 0; k < name.size(); ++k) {
    std::string swapped(name), doubled(name), dropped(name);
    if (k > 0) std::swap(swapped[k - 1], swapped[k]);
    if (name[k] >= 'a') doubled.insert(k, 1, name[k]);
    if (k > 0 && k + 1 < name.size() && name.size() > 3) dropped.erase(k, 1);
    if (word == swapped || word == doubled || word == dropped) return true;
  }
  return false;
}

/// The only candidate that `word` is, or is such a slip for; or "".
inline std::string_view misspelt_name(std::string_view word,
                                      std::span<const std::string_view> candidates) {
  if (const auto same = std::ranges::find(candidates, word); same != candidates.end()) return *same;
  const auto fits = [&](std::string_view name) { return is_slip_of_the_finger(word, name); };
  return std::ranges::count_if(candidates, fits) == 1 ? *std::ranges::find_if(candidates, fits)
                                                      : "";
}

/// "x*y" for "xy", or "" if the word is not made of values.
inline std::string as_product(std::string_view word, const Vocabulary& known) {
  std::string product;
  while (!word.empty()) {
    std::size_t length = std::min<std::size_t>(word.size(), 8);
    while (length > 0 && !known.has_value(word.substr(0, length))) --length;
    if (length == 0) return "";
    product.append(product.empty() ? "" : "*").append(word.substr(0, length));
    word.remove_prefix(length);
  }
  return product;
}

/// For xi, x_k and x_2.
inline std::string advice_for_subscript(std::string_view word, const Vocabulary& known) {
  if (!word.starts_with('x') || !known.has_value("x")) return "";
  const std::string_view subscript = word.substr(word.starts_with("x_") ? 2 : 1);
  if (std::ranges::count(known.counters, subscript) > 0) {
    return fmt::format("a subscript needs brackets, as in x[{}]", subscript);
  }
  if (subscript == "i" || subscript == "j" || subscript == "k") {
    return fmt::format("write x[{0}] inside a sum or prod, as in sum({0}, x[{0}])", subscript);
  }
  const std::string joined = fmt::format("x{}", subscript);
  return !subscript.empty() && known.has_value(joined) ? fmt::format("did you mean '{}'?", joined)
                                                       : "";
}

inline std::string advice_for_call(const std::string& word, const Vocabulary& known) {
  if (const std::string_view definition = reworded(definitions, word); !definition.empty()) {
    return fmt::format("there is no such function, so write {}", definition);
  }
  std::string_view meant = reworded(synonyms, word);
  if (meant.empty()) meant = misspelt_name(word, known.functions);
  if (!meant.empty()) return fmt::format("did you mean '{}'?", meant);
  for (const std::string_view function : known.functions) {
    if (!word.ends_with(function)) continue;
    const std::string factor = as_product(word.substr(0, word.size() - function.size()), known);
    if (!factor.empty()) return fmt::format("a product needs its *, as in {}*{}", factor, function);
  }
  return "";
}

/// The remedy for an unknown name, or "" if none is certain.
inline std::string advice_for(std::string_view name, bool is_called, const Vocabulary& known) {
  if (name.size() > 40) return "";
  const std::string word = lower_case(std::string(name));
  if (is_called) return advice_for_call(word, known);
  if (name == "E") {
    return "if it is a parameter, such as a modulus, write its value; Euler's number is e";
  }
  if (known.has_value(word)) return fmt::format("did you mean '{}'?", word);
  if (std::string advice = advice_for_subscript(word, known); !advice.empty()) return advice;
  if (const std::string product = as_product(name, known); !product.empty()) {
    return fmt::format("a product needs its *, as in {}", product);
  }
  for (const std::string_view function : known.functions) {
    if (!name.starts_with(function) || !known.has_value(name.substr(function.size()))) continue;
    return fmt::format("an argument needs brackets, as in {}({})", function,
                       name.substr(function.size()));
  }
  return "";
}

}  // namespace hypercheb::formula
