#include "formula/scanner.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "hypercheb/core/error.hpp"

namespace hypercheb::formula {
namespace {

constexpr std::size_t window = 72;

bool is_digit(char c) { return c >= '0' && c <= '9'; }
bool is_letter(char c) { return (c >= 'a' && c <= 'z') || (c >= 'A' && c <= 'Z') || c == '_'; }
bool is_space(char c) { return c == ' ' || (c >= '\t' && c <= '\r'); }
bool is_printable(char c) { return c >= ' ' && c <= '~'; }
bool continues_utf8(char c) { return (static_cast<unsigned char>(c) & 0xC0U) == 0x80U; }

template <class Predicate>
std::size_t skip(std::string_view text, std::size_t at, Predicate belongs) {
  while (at < text.size() && belongs(text[at])) ++at;
  return at;
}

/// The length of the decimal number that `text` starts with, or 0.
std::size_t number_length(std::string_view text) {
  std::size_t end = skip(text, 0, is_digit);
  if (text.substr(end).starts_with('.')) end = skip(text, end + 1, is_digit);
  if (end == 0 || text.substr(0, end) == ".") return 0;
  if (end == text.size() || (text[end] != 'e' && text[end] != 'E')) return end;
  const std::string_view exponent = text.substr(end + 1);
  const std::size_t sign = exponent.starts_with('+') || exponent.starts_with('-') ? 1 : 0;
  const std::size_t exponent_end = skip(exponent, sign, is_digit);
  return exponent_end > sign ? end + 1 + exponent_end : end;
}

std::size_t symbol_length(std::string_view text) {
  for (const std::string_view pair : {"**", "<=", ">=", "==", "!="}) {
    if (text.starts_with(pair)) return 2;
  }
  return std::string_view("+-*/^()[],<>").find(text[0]) != std::string_view::npos ? 1 : 0;
}

std::size_t name_length(std::string_view text) {
  if (text.empty() || !is_letter(text[0])) return 0;
  return skip(text, 0, [](char c) { return is_letter(c) || is_digit(c); });
}

std::string stray_character(char c) {
  if (c == '=') {
    return "'=' has no meaning here; give the right-hand side alone, or compare with ==";
  }
  if (c == '{' || c == '}') return "braces have no meaning here; group with ( and )";
  if (is_printable(c)) return fmt::format("the character '{}' has no meaning here", c);
  return "a character that is not printable ASCII; write pi, -, * and ^2 in plain characters";
}

}  // namespace

Token scan(std::string_view formula, std::size_t place) {
  place = skip(formula, place, is_space);
  const std::string_view rest = formula.substr(place);
  if (rest.empty()) return {Token::Kind::end, rest, place};
  if (const std::size_t length = name_length(rest)) {
    return {Token::Kind::name, rest.substr(0, length), place};
  }
  if (const std::size_t length = number_length(rest)) {
    return {Token::Kind::number, rest.substr(0, length), place};
  }
  if (const std::size_t length = symbol_length(rest)) {
    return {Token::Kind::symbol, rest.substr(0, length), place};
  }
  throw InputError(marked(stray_character(rest[0]), formula, place));
}

bool is_name(std::string_view text) { return !text.empty() && name_length(text) == text.size(); }

std::string marked(std::string_view cause, std::string_view formula, std::size_t place) {
  const std::size_t first = formula.size() <= window ? 0 : place - std::min(place, window / 2);
  std::string line = first > 0 ? "..." : "";
  // All before the place has been scanned, so it is ASCII and each byte is a column.
  const std::size_t column = line.size() + place - first;
  for (const char c : formula.substr(first, window)) {
    if (!continues_utf8(c)) line += is_printable(c) ? c : is_space(c) ? ' ' : '?';
  }
  if (first + window < formula.size()) line += "...";
  return fmt::format("formula, character {}: {}\n  {}\n  {}^", place + 1, cause, line,
                     std::string(column, ' '));
}

}  // namespace hypercheb::formula
