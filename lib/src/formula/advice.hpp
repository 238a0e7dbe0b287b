// What to say of an unknown name or a missing operator in a formula. The nearest known name is
// often another function or value, as sin is to sind and x to xy, so a name is offered only if it
// must have been meant.
#pragma once

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "base/text.hpp"
#include "formula/scanner.hpp"

namespace hypercheb::formula {

struct Vocabulary {
  std::vector<std::string> values;  ///< Without e and Q, which may be parts of many other names.
  std::vector<std::string> counters;
  std::vector<std::string_view> functions;

  bool has_value(std::string_view word) const { return std::ranges::count(values, word) > 0; }
};

using Rewording = std::pair<std::string_view, std::string_view>;

// clang-format off
inline constexpr auto synonyms = std::to_array<Rewording>({
    {"sine", "sin"}, {"cosine", "cos"}, {"tangent", "tan"}, {"tg", "tan"}, {"arctg", "atan"},
    {"arsinh", "asinh"}, {"arcosh", "acosh"}, {"artanh", "atanh"}, {"sgn", "sign"},
    {"signum", "sign"}, {"ceiling", "ceil"}, {"fmin", "min"}, {"fmax", "max"}, {"product", "prod"},
    {"tgamma", "gamma"}, {"ifelse", "if"}, {"iif", "if"}});

/// Functions that the language lacks, in those that it has.
inline constexpr auto definitions = std::to_array<Rewording>({
    {"sec", "1/cos(a)"}, {"csc", "1/sin(a)"}, {"cosec", "1/sin(a)"}, {"cot", "cos(a)/sin(a)"},
    {"sech", "1/cosh(a)"}, {"csch", "1/sinh(a)"}, {"coth", "1/tanh(a)"},
    {"sind", "sin(a*pi/180)"}, {"cosd", "cos(a*pi/180)"}, {"tand", "tan(a*pi/180)"},
    {"sinpi", "sin(pi*a)"}, {"cospi", "cos(pi*a)"}, {"exp10", "10^a"},
    {"sqr", "a^2 for the square, or sqrt(a) for the root"},
    {"rsqrt", "1/sqrt(a)"}, {"lg", "log10(a) or log2(a)"}, {"erfcx", "exp(a^2)*erfc(a)"},
    {"heaviside", "(a > 0)"}, {"step", "(a > 0)"}, {"relu", "max(a, 0)"},
    {"sigmoid", "1/(1 + exp(-a))"}, {"expit", "1/(1 + exp(-a))"}, {"logit", "log(a/(1 - a))"},
    {"beta", "gamma(a)*gamma(b)/gamma(a + b)"}, {"piecewise", "if(condition, a, b)"}});

/// Python's functions of a whole array, whose second argument is an axis.
inline constexpr auto reductions = std::to_array<Rewording>({
    {"sum", "sum(i, x[i]^2) for the sum of x**2"}, {"prod", "prod(i, x[i]) for the product of x"},
    {"min", "min(a, b)"}, {"max", "max(a, b)"}, {"mean", "sum(i, x[i])/Q for the mean of x"}});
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

/// For xi and x_k.
inline std::string advice_for_subscript(std::string_view word, const Vocabulary& known) {
  if (!word.starts_with('x') || !known.has_value("x")) return "";
  const std::string_view subscript = word.substr(word.starts_with("x_") ? 2 : 1);
  if (std::ranges::count(known.counters, subscript) > 0) {
    return fmt::format("a subscript needs brackets, as in x[{}]", subscript);
  }
  if (subscript == "i" || subscript == "j" || subscript == "k") {
    return fmt::format("write x[{0}] inside a sum or prod, as in sum({0}, x[{0}])", subscript);
  }
  return "";
}

/// Whether a product after this token needs brackets to stay together.
inline bool binds_first_factor(const Token& before) {
  return before.text.ends_with('/') || before.text.ends_with('^') || before.text == "**" ||
         before.text == "√";
}

/// In 1/2x or e^2x, the second factor could belong to the first or to the whole.
inline std::string advice_for_product(const Token& before, std::string_view product) {
  if (!binds_first_factor(before)) return fmt::format("a product needs its *, as in {}", product);
  return fmt::format(
      "a product needs its *, and this one has two readings: write {0}({1}) to keep it "
      "together, or {0}{1} to multiply afterwards",
      before.text, product);
}

/// The remedy where `next` follows the operand that ends in `last`, or "".
inline std::string advice_for_operator(const Token& before, const Token& last, const Token& next) {
  if (next.text == "if") return "write if(condition, a, b)";
  if (next.text == "and") return "for both conditions write (a < b)*(c < d)";
  if (next.text == "or") return "for either condition write max(a < b, c < d)";
  if (next.kind == Token::Kind::superscript) return "write the brackets of this power";
  if (next.kind == Token::Kind::symbol && next.text != "(" && next.text != "√") return "";
  if (last.text == "x" && next.text == "(") {
    return "write x[1] for an element; a product needs its *, as in x*(...)";
  }
  if (last.kind == Token::Kind::number && next.kind == Token::Kind::number) {
    return "a number has no spaces, and a product needs its *";
  }
  if (last.kind == Token::Kind::symbol || last.kind == Token::Kind::superscript) {
    return "a product needs its *, and brackets if it is all of a divisor or an exponent";
  }
  return advice_for_product(before,
                            fmt::format("{}*{}", printable(last.text, 40),
                                        next.text == "(" ? "(...)" : printable(next.text, 40)));
}

inline std::string advice_for_call(const std::string& word, const Token& before,
                                   const Vocabulary& known) {
  if (const std::string_view definition = reworded(definitions, word); !definition.empty()) {
    return fmt::format("there is no such function, so write {}", definition);
  }
  std::string_view meant = reworded(synonyms, word);
  if (meant.empty()) meant = misspelt_name(word, known.functions);
  if (!meant.empty()) return fmt::format("did you mean '{}'?", meant);
  for (const std::string_view function : known.functions) {
    if (!word.ends_with(function)) continue;
    const std::string factor = as_product(word.substr(0, word.size() - function.size()), known);
    if (!factor.empty())
      return advice_for_product(before, fmt::format("{}*{}(...)", factor, function));
  }
  return "";
}

/// The remedy for an unknown name after the token `before`, or "" if none is certain.
inline std::string advice_for(std::string_view name, const Token& before, bool is_called,
                              const Vocabulary& known) {
  if (name.size() > 40) return "";
  const std::string word = lower_case(std::string(name));
  if (is_called) return advice_for_call(word, before, known);
  if (name == "E") {
    return "if it is a parameter, such as a modulus, give its value with `let`; Euler's number is "
           "e";
  }
  if (known.has_value(word)) return fmt::format("did you mean '{}'?", word);
  if (std::string advice = advice_for_subscript(word, known); !advice.empty()) return advice;
  if (const std::string product = as_product(name, known); !product.empty()) {
    return advice_for_product(before, product);
  }
  for (const std::string_view function : known.functions) {
    if (!name.starts_with(function) || !known.has_value(name.substr(function.size()))) continue;
    return fmt::format("an argument needs brackets, as in {}({})", function,
                       name.substr(function.size()));
  }
  return "";
}

}  // namespace hypercheb::formula
