#include "base/settings.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <climits>

#include "base/text.hpp"
#include "hypercheb/core/error.hpp"
#include "hypercheb/core/real.hpp"

namespace hypercheb {

void Settings::add(std::string_view name, std::string_view value) {
  items_.emplace_back(name, value);
}

bool Settings::has(std::string_view name) const {
  return std::any_of(items_.begin(), items_.end(),
                     [&](const Item& item) { return item.first == name; });
}

const std::string& Settings::text(std::string_view name) const {
  for (const auto& [key, value] : items_) {
    if (key == name) return value;
  }
  refuse(name, "is required");
}

std::string Settings::text(std::string_view name, std::string_view fallback) const {
  return has(name) ? text(name) : std::string(fallback);
}

long long Settings::count(std::string_view name) const {
  const double value = parse_real<double>(trim(text(name))).value_or(0.5);
  if (value != std::floor(value) || std::abs(value) > 9e15) {
    refuse(name, fmt::format("needs a whole number below 9e15, not '{}'", text(name)));
  }
  return static_cast<long long>(value);
}

long long Settings::count(std::string_view name, long long fallback) const {
  return has(name) ? count(name) : fallback;
}

int Settings::integer(std::string_view name) const {
  const long long value = count(name);
  if (std::abs(value) > INT_MAX) refuse(name, fmt::format("is far too large: {}", value));
  return static_cast<int>(value);
}

int Settings::integer(std::string_view name, int fallback) const {
  return has(name) ? integer(name) : fallback;
}

double Settings::number(std::string_view name) const {
  const std::vector<double> values = numbers(name);
  if (values.size() != 1) refuse(name, fmt::format("needs one number, not '{}'", text(name)));
  return values[0];
}

double Settings::number(std::string_view name, double fallback) const {
  return has(name) ? number(name) : fallback;
}

std::vector<std::string> Settings::all(std::string_view name) const {
  std::vector<std::string> values;
  for (const auto& [key, value] : items_) {
    if (key == name) values.push_back(value);
  }
  return values;
}

std::vector<std::string> Settings::list(std::string_view name) const {
  return split_list(text(name));
}

std::vector<double> Settings::numbers(std::string_view name) const {
  std::vector<double> values;
  for (const std::string& piece : list(name)) {
    const std::optional<double> value = parse_real<double>(piece);
    if (!value || !isfinite(*value)) {
      refuse(name, fmt::format("needs a finite number, not '{}'", piece));
    }
    values.push_back(*value);
  }
  return values;
}

Settings Settings::only(const std::vector<std::string_view>& names) const {
  Settings chosen(place_, folder_);
  chosen.spelling_ = spelling_;
  for (const std::string_view name : names) {
    for (const std::string& value : all(name)) chosen.add(name, value);
  }
  return chosen;
}

std::string Settings::label(std::string_view name) const {
  return place_.empty() ? spelling_(name) : fmt::format("'{}'", name);
}

void Settings::refuse(std::string_view name, std::string_view complaint) const {
  throw InputError(
      fmt::format("{}{}{} {}", place_, place_.empty() ? "" : ": ", label(name), complaint));
}

void Settings::refuse_any(const std::vector<std::string_view>& names,
                          std::string_view complaint) const {
  for (const std::string_view name : names) {
    if (has(name)) refuse(name, complaint);
  }
}

std::string option_name(std::string_view name) { return fmt::format("`{}`", name); }

std::vector<std::string> split_list(std::string_view text) {
  std::vector<std::string> pieces;
  int depth = 0;
  for (std::size_t start = 0, i = 0; i <= text.size(); ++i) {
    if (i < text.size()) {
      depth += (text[i] == '(' ? 1 : 0) - (text[i] == ')' ? 1 : 0);
      if (text[i] != ',' || depth > 0) continue;
    }
    pieces.emplace_back(trim(text.substr(start, i - start)));
    start = i + 1;
  }
  return pieces;
}

}  // namespace hypercheb
