#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <set>

#include "study/experiment.hpp"
#include "study/study_parts.hpp"

namespace hypercheb::pipeline {
namespace {

constexpr std::size_t max_cases = 100'000;

/// A value, or a list of them joined by commas, as on a command line.
std::string setting_text(const TomlValue& value) {
  std::string text = fmt::format("{}", fmt::join(value.texts(), ","));
  if (std::any_of(text.begin(), text.end(), [](unsigned char c) { return c < ' '; })) {
    value.refuse(fmt::format("'{}' must be on one line, with no tab", value.key));
  }
  return text;
}

/// Every combination of the values in { dim = 3, level = [3, 5] }; the last key varies fastest.
std::vector<Case> expand(const TomlValue& group, const std::filesystem::path& folder) {
  if (group.entries().empty()) group.refuse("a case needs at least one key");
  std::vector<Case> cases{{"", Settings(group.place, folder)}};
  for (const TomlValue& entry : group.entries()) {
    const std::vector<TomlValue> values = entry.list();
    if (values.empty()) entry.refuse(fmt::format("'{}' has no values", entry.key));
    if (cases.size() * values.size() > max_cases) {
      group.refuse(fmt::format("this makes over {} cases; list fewer values", max_cases));
    }
    std::vector<Case> crossed;
    for (const Case& before : cases) {
      for (const TomlValue& value : values) {
        Case& next = crossed.emplace_back(before);
        next.key +=
            fmt::format("{}{}={}", next.key.empty() ? "" : " ", entry.key, setting_text(value));
        next.settings.add(entry.key, setting_text(value));
      }
    }
    cases = std::move(crossed);
  }
  return cases;
}

std::vector<Case> read_cases(const TomlValue& section, const Experiment& experiment,
                             const std::filesystem::path& folder) {
  const TomlValue none;
  const TomlValue& common = section.find("settings") != nullptr ? section["settings"] : none;
  common.allow_only(experiment.keys);
  std::vector<Case> cases;
  std::set<std::string> seen;
  for (const TomlValue& group : section["cases"].list()) {
    group.allow_only(experiment.keys);
    for (Case& item : expand(group, folder)) {
      if (!seen.insert(item.key).second) {
        group.refuse(fmt::format("the case {} is listed twice", item.key));
      }
      for (const TomlValue& entry : common.entries()) {
        if (!item.settings.has(entry.key)) item.settings.add(entry.key, setting_text(entry));
      }
      cases.push_back(std::move(item));
    }
    if (cases.size() > max_cases) {
      group.refuse(fmt::format("a table has at most {} cases", max_cases));
    }
  }
  if (cases.empty()) section["cases"].refuse("a table needs at least one case");
  return cases;
}

}  // namespace

std::string read_file_name(const TomlValue& section) {
  const std::string& name = section["name"].text();
  const auto plain = [](unsigned char c) { return c < 128 && std::isalnum(c) != 0; };
  if (name.empty() || name.size() > 100 || !plain(name[0]) ||
      !std::all_of(name.begin(), name.end(),
                   [&](char c) { return plain(c) || c == '-' || c == '_'; })) {
    section["name"].refuse(
        "a name becomes a file's name, so it takes only letters, digits, '-' "
        "and '_'; put other text in 'title'");
  }
  return name;
}

Table read_table(const TomlValue& section, const std::filesystem::path& folder) {
  section.allow_only({"name", "title", "description", "kind", "settings", "cases", "quantities",
                      "across", "range", "printed", "figure_only", "difference"});
  const std::string name = read_file_name(section);
  Table table{name, section.text("title", name), section.text("description", ""),
              section["kind"].text(), section.place};
  const Experiment experiment =
      at_place(section["kind"].place, [&] { return find_experiment(table.kind); });
  table.cases = read_cases(section, experiment, folder);
  table.quantities = section.texts("quantities");
  table.across = section.text("across", "");
  table.range = section.text("range", "");
  table.printed = section.texts("printed");
  table.figure_only = section.is_true("figure_only");
  for (const TomlValue& difference : section.list("difference")) {
    difference.allow_only({"where", "quantities", "reason"});
    table.differences.push_back({difference.text("where", ""), difference.texts("quantities"),
                                 difference["reason"].text()});
  }
  return table;
}

}  // namespace hypercheb::pipeline
