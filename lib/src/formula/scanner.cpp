#include "formula/scanner.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <span>
#include <utility>

#include "base/text.hpp"
#include "hypercheb/core/error.hpp"

namespace hypercheb::formula {
namespace {

constexpr std::size_t window = 72;

/// As typed, and in plain characters.
using Glyph = std::pair<std::string_view, std::string_view>;

// clang-format off
constexpr auto symbols = std::to_array<Glyph>({
    {"**", "**"}, {"<=", "<="}, {">=", ">="}, {"==", "=="}, {"!=", "!="}, {"~=", "!="},
    {".*", ".*"}, {"./", "./"}, {".^", ".^"}, {"+", "+"}, {"-", "-"}, {"*", "*"}, {"/", "/"},
    {"^", "^"}, {"(", "("}, {")", ")"}, {"[", "["}, {"]", "]"}, {",", ","}, {"<", "<"}, {">", ">"},
    {"−", "-"}, {"–", "-"}, {"×", "*"}, {"·", "*"}, {"⋅", "*"}, {"∙", "*"}, {"∗", "*"}, {"÷", "/"},
    {"∕", "/"}, {"≤", "<="}, {"≥", ">="}, {"≠", "!="}, {"√", "√"}});
constexpr auto signs = std::to_array<Glyph>({{"+", "+"}, {"-", "-"}, {"−", "-"}, {"–", "-"}});
constexpr auto raised_signs = std::to_array<Glyph>({{"⁺", "+"}, {"⁻", "-"}});
constexpr auto raised_digits = std::to_array<Glyph>({
    {"⁰", "0"}, {"¹", "1"}, {"²", "2"}, {"³", "3"}, {"⁴", "4"},
    {"⁵", "5"}, {"⁶", "6"}, {"⁷", "7"}, {"⁸", "8"}, {"⁹", "9"}});
constexpr auto lowered_digits = std::to_array<Glyph>({
    {"₀", "0"}, {"₁", "1"}, {"₂", "2"}, {"₃", "3"}, {"₄", "4"},
    {"₅", "5"}, {"₆", "6"}, {"₇", "7"}, {"₈", "8"}, {"₉", "9"}});
/// With those that do not break, and the thin ones.
constexpr auto spaces = std::to_array<Glyph>({
    {" ", " "}, {"\t", " "}, {"\n", " "}, {"\v", " "}, {"\f", " "}, {"\r", " "},
    {"\u00A0", " "}, {"\u2009", " "}, {"\u202F", " "}});
// clang-format on

bool is_digit(char c) { return c >= '0' && c <= '9'; }
bool is_printable(char c) { return c >= ' ' && c <= '~'; }
bool continues_utf8(char c) { return (static_cast<unsigned char>(c) & 0xC0U) == 0x80U; }

/// The one that `text` starts with, or an empty one.
Glyph leading(std::span<const Glyph> glyphs, std::string_view text) {
  const auto found =
      std::ranges::find_if(glyphs, [&](const Glyph& g) { return text.starts_with(g.first); });
  return found == glyphs.end() ? Glyph() : *found;
}

// Each `_length` is in bytes, of what `text` starts with, or else 0.

std::size_t digit_length(std::string_view text) { return !text.empty() && is_digit(text[0]); }
std::size_t space_length(std::string_view text) { return leading(spaces, text).first.size(); }

/// Latin or Greek. UTF-8 sorts as its characters do.
std::size_t letter_length(std::string_view text) {
  if (text.empty()) return 0;
  const char c = text[0];
  if ((c >= 'a' && c <= 'z') || (c >= 'A' && c <= 'Z') || c == '_') return 1;
  if (text.size() < 2 || !continues_utf8(text[1])) return 0;
  const std::string_view pair = text.substr(0, 2);
  const bool is_variant = pair == "µ" || pair == "ϑ" || pair == "ϕ" || pair == "ϵ";
  return is_variant || (pair >= "Α" && pair <= "ω") ? 2 : 0;
}

std::size_t name_character_length(std::string_view text) {
  const std::size_t length = letter_length(text) + digit_length(text);
  return length > 0 ? length : leading(lowered_digits, text).first.size();
}

template <class Length>
std::size_t skip(std::string_view text, std::size_t at, Length length_of) {
  while (const std::size_t length = length_of(text.substr(at))) at += length;
  return at;
}

std::size_t name_length(std::string_view text) {
  return letter_length(text) == 0 ? 0 : skip(text, 0, name_character_length);
}

/// What a reader finds at the start of a text: the token's text, and the bytes that it took.
using Reading = std::pair<std::string, std::size_t>;

Reading read_name(std::string_view text) {
  std::size_t end = name_length(text);
  while (end > 0 && text.substr(end).starts_with('.') && letter_length(text.substr(end + 1)) > 0) {
    end += 1 + name_length(text.substr(end + 1));
  }
  return {std::string(text.substr(0, end)), end};
}

Reading read_number(std::string_view text) {
  std::size_t end = skip(text, 0, digit_length);
  if (text.substr(end).starts_with('.')) end = skip(text, end + 1, digit_length);
  const std::string mantissa(text.substr(0, end));
  if (end == 0 || mantissa == ".") return {};
  if (end == text.size() || (text[end] != 'e' && text[end] != 'E')) return {mantissa, end};
  const auto [typed_sign, sign] = leading(signs, text.substr(end + 1));
  const std::size_t first = end + 1 + typed_sign.size(), last = skip(text, first, digit_length);
  if (last == first) return {mantissa, end};
  return {fmt::format("{}e{}{}", mantissa, sign, text.substr(first, last - first)), last};
}

Reading read_symbol(std::string_view text) {
  const auto [typed, plain] = leading(symbols, text);
  return {std::string(plain), typed.size()};
}

Reading read_superscript(std::string_view text) {
  Reading number;
  for (Glyph next = leading(raised_signs, text);;) {
    number.first += next.second;
    number.second += next.first.size();
    next = leading(raised_digits, text.substr(number.second));
    if (next.first.empty()) break;
  }
  return !number.first.empty() && is_digit(number.first.back()) ? number : Reading();
}

std::string stray_character(char c) {
  switch (c) {
    case '=': return "'=' has no meaning here; give the right-hand side alone, or compare with ==";
    case '{':
    case '}': return "braces have no meaning here; group with ( and )";
    case '&': return "'&' has no meaning here; for both conditions write (a < b)*(c < d)";
    case '|':
      return "'|' has no meaning here; write abs(a), or max(a < b, c < d) for either condition";
    case ':': return "':' has no meaning here; for NumPy's x[:, 0] or MATLAB's x(:, 1) write x1";
    case '?': return "'?' has no meaning here; write if(condition, a, b)";
    case '%': return "'%' has no meaning here; write mod(a, b)";
    case '!': return "'!' has no meaning here; write factorial(n), or (c == 0) to negate c";
    default: break;
  }
  if (is_printable(c)) return fmt::format("the character '{}' has no meaning here", c);
  return "this character has no meaning here; write it in plain ASCII";
}

/// One character in one column. What the language does not know may not be safe to print.
std::string_view shown(std::string_view character) {
  if (space_length(character) > 0) return " ";
  const std::size_t known =
      std::max({name_character_length(character), leading(symbols, character).first.size(),
                leading(raised_signs, character).first.size(),
                leading(raised_digits, character).first.size()});
  if (known > 0) return character.substr(0, known);
  return is_printable(character[0]) ? character.substr(0, 1) : "?";
}

std::size_t character_count(std::string_view text) {
  return text.size() - std::ranges::count_if(text, continues_utf8);
}

}  // namespace

Token scan(std::string_view formula, std::size_t place) {
  place = skip(formula, place, space_length);
  const std::string_view rest = formula.substr(place);
  if (rest.empty()) return {Token::Kind::end, "", place, place};
  for (const auto& [kind, read] : {std::pair{Token::Kind::name, &read_name},
                                   {Token::Kind::number, &read_number},
                                   {Token::Kind::symbol, &read_symbol},
                                   {Token::Kind::superscript, &read_superscript}}) {
    auto [text, length] = read(rest);
    if (length > 0) return {kind, std::move(text), place, place + length};
  }
  throw InputError(marked(stray_character(rest[0]), formula, place));
}

bool is_name(std::string_view text) { return !text.empty() && name_length(text) == text.size(); }

std::string with_plain_digits(std::string_view name) {
  std::string plain(name);
  if (character_count(name) == name.size()) return plain;
  for (const auto& [typed, digit] : lowered_digits) plain = replace_all(plain, typed, digit);
  return plain;
}

std::string marked(std::string_view cause, std::string_view formula, std::size_t place) {
  const std::size_t first = formula.size() <= window ? 0 : place - std::min(place, window / 2);
  const std::size_t last = std::min(first + window, formula.size());
  std::string line = first > 0 ? "..." : "";
  const std::size_t column = line.size() + character_count(formula.substr(first, place - first));
  for (std::size_t at = first; at < last; ++at) {
    if (continues_utf8(formula[at])) continue;
    std::size_t end = at + 1;
    while (end < formula.size() && continues_utf8(formula[end])) ++end;
    line += shown(formula.substr(at, end - at));
  }
  if (last < formula.size()) line += "...";
  return fmt::format("formula, character {}: {}\n  {}\n  {}^",
                     character_count(formula.substr(0, place)) + 1, cause, line,
                     std::string(column, ' '));
}

}  // namespace hypercheb::formula
