#include "core/column_names.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <charconv>
#include <set>

#include "base/text.hpp"

namespace hypercheb {
namespace {

constexpr std::string_view digits = "0123456789";

bool is_whole_number(std::string_view text) {
  return !text.empty() && text.find_first_not_of(digits) == std::string_view::npos;
}

/// `words` has a space on both sides of each.
bool is_among(std::string_view word, std::string_view words) {
  return word.find(' ') == std::string_view::npos &&
         words.find(fmt::format(" {} ", word)) != std::string_view::npos;
}

bool is_common_unit(std::string_view word) {
  return is_among(word,
                  " - % m mm cm km um nm µm in ft s ms sec min h kg g mg K degC °C ° deg rad Pa "
                  "kPa MPa GPa bar psi N kN J kJ W kW MW V mV mA Hz kHz rpm mol ppm eV m2 m3 ");
}

bool is_unit(std::string_view field) {
  return field.empty() || field.starts_with('[') || field.starts_with('(') ||
         (parse_heading(field).unit.empty() && field.find_first_of("/^") != field.npos) ||
         is_common_unit(field);
}

/// The name and the unit of "L [m]", "L (m)", "L / m", "L in m", "x1/m" or "x1_m". The last three
/// may be plain names, so their unit must be a common one.
std::pair<std::string_view, std::string_view> split_unit(std::string_view text) {
  const std::size_t bracket = text.find_last_of(text.ends_with(']') ? '[' : '(');
  if ((text.ends_with(']') || text.ends_with(')')) && bracket != text.npos && bracket > 0) {
    const std::string_view inside = trim(text.substr(bracket + 1, text.size() - bracket - 2));
    const bool is_subscript = is_whole_number(inside) && text[bracket - 1] != ' ';
    if (!is_subscript) return {text.substr(0, bracket), inside};
  }
  for (const std::string_view mark : {" / ", " in ", "/", "_"}) {
    const std::size_t at = text.find(mark);
    if (at == text.npos || at == 0) continue;
    const std::string_view name = text.substr(0, at), unit = text.substr(at + mark.size());
    if (mark.size() == 1 && !is_whole_number(name.substr(1))) continue;
    if (mark == " / " || is_common_unit(unit.substr(0, unit.find_first_of("/^")))) {
      return {name, unit};
    }
  }
  return {text, ""};
}

/// Such as 2024-01-31, 31.01.2024 and 12:30.
bool is_date_or_time(std::string_view cell) {
  if (cell.find_first_of(digits) != 0) return false;
  if (cell.find(':') != std::string_view::npos) return true;
  return std::ranges::any_of(std::string_view("-/."), [&](char separator) {
    const std::vector<std::string_view> parts = split(cell, separator);
    return parts.size() == 3 && (separator != '.' || (parts[1].size() <= 2 && parts[2].size() > 1));
  });
}

}  // namespace

Heading parse_heading(std::string_view text) {
  const auto [name, unit] = split_unit(text);
  std::string key = lower_case(std::string(trim(name))), bare = key;
  std::erase_if(bare,
                [](char c) { return std::string_view("_ []()").find(c) != std::string::npos; });
  if (bare.starts_with('x') && is_whole_number(bare.substr(1))) key = bare;
  return {key, std::string(unit)};
}

std::optional<int> coordinate_number(std::string_view heading) {
  const std::string key = parse_heading(heading).key;
  if (!key.starts_with('x') || !is_whole_number(key.substr(1)) || key.size() > 7) return {};
  int number = 0;
  std::from_chars(key.data() + 1, key.data() + key.size(), number);
  return number;
}

bool names_a_coordinate(std::string_view heading) {
  return coordinate_number(heading) || is_among(parse_heading(heading).key, " x y z ");
}

bool names_an_index(std::string_view heading) {
  std::string key = lower_case(std::string(heading));
  std::erase_if(key, [](char c) { return c < 'a' || c > 'z'; });
  return heading.empty() || heading == "#" ||
         ((heading.find_first_of(digits) == heading.npos || key == "unnamed") &&
          is_among(key,
                   " unnamed index idx id no nr row run runid runno runnumber evalid case "
                   "caseid sample sampleid trial "));
}

bool are_units(std::span<const std::string_view> fields) {
  const std::set<std::string_view> distinct(fields.begin(), fields.end());
  return distinct.size() < fields.size() ||
         2 * std::ranges::count_if(fields, is_unit) >= std::ssize(fields);
}

bool is_label(std::string_view cell) {
  if (is_date_or_time(cell)) return true;
  const std::string word = lower_case(std::string(cell));
  if (word.empty() || word[0] == '#' ||
      is_among(word, " na n/a <na> null none missing fail failed error - -- ? ")) {
    return false;
  }
  return (word[0] >= 'a' && word[0] <= 'z') || word.find_first_of(digits) == std::string::npos;
}

}  // namespace hypercheb
