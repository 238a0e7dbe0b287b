#include "report/comparison.hpp"

#include <fmt/format.h>
#include <fnmatch.h>

#include <algorithm>

#include "base/precision.hpp"
#include "files/toml_file.hpp"
#include "process/locations.hpp"

namespace hypercheb::pipeline {
namespace {

constexpr double default_rtol = 1e-6;

struct Rule {
  std::vector<std::string> tables{"*"}, cases{"*"}, quantities{"*"};  ///< Shell patterns.
  std::vector<std::string> excepted_cases;
  double rtol = default_rtol;
  double atol = 0;
  double factor = 1;                                       ///< Values this many times apart pass.
  double above = std::numeric_limits<double>::infinity();  ///< Two values at least this large pass.

  bool covers(const CellKey& key) const {
    const auto matches = [](const std::vector<std::string>& patterns, const std::string& text) {
      return std::any_of(patterns.begin(), patterns.end(), [&](const std::string& pattern) {
        return fnmatch(pattern.c_str(), text.c_str(), 0) == 0;
      });
    };
    return matches(tables, key.table) && matches(cases, key.case_key) &&
           matches(quantities, key.quantity) && !matches(excepted_cases, key.case_key);
  }
};

Rule read_rule(const TomlValue& section) {
  section.allow_only(
      {"reason", "table", "case", "except", "quantity", "rtol", "atol", "factor", "above"});
  Rule rule;
  for (const auto& [key, patterns] : {std::pair("table", &rule.tables),
                                      {"case", &rule.cases},
                                      {"except", &rule.excepted_cases},
                                      {"quantity", &rule.quantities}}) {
    if (const TomlValue* value = section.find(key)) *patterns = value->texts();
  }
  for (const auto& [key, number] : {std::pair("rtol", &rule.rtol),
                                    {"atol", &rule.atol},
                                    {"factor", &rule.factor},
                                    {"above", &rule.above}}) {
    if (const TomlValue* value = section.find(key)) *number = value->real();
  }
  return rule;
}

std::vector<Rule> read_rules() {
  std::vector<Rule> rules{Rule()};
  for (const auto& file :
       std::filesystem::directory_iterator(data_folder() / "reference-data/tolerances")) {
    if (file.path().extension() != ".toml") continue;
    for (const TomlValue& section : read_toml(file.path()).list("rule")) {
      rules.push_back(read_rule(section));
    }
  }
  return rules;
}

bool passes(const Rule& rule, const ToleranceOverride& user, const Widest& a, const Widest& b) {
  if (a == b || (isnan(a) && isnan(b))) return true;
  const bool by_default = !user.rtol && !user.atol;
  // A failure may end in an overflow on one machine and in a huge number on another.
  if (by_default && isfinite(rule.above) && !(abs(a) < rule.above) && !(abs(b) < rule.above)) {
    return true;
  }
  if (!isfinite(a) || !isfinite(b)) return false;
  const Widest smaller = std::min(abs(a), abs(b)), larger = std::max(abs(a), abs(b));
  return abs(a - b) <= user.atol.value_or(rule.atol) + user.rtol.value_or(rule.rtol) * larger ||
         (by_default && a * b > 0 && larger <= rule.factor * smaller);
}

bool agree(const std::vector<Rule>& rules, const ToleranceOverride& user, const Cell& cell,
           const std::string& other) {
  if (cell.value == other) return true;
  const Widest a = parse_real<Widest>(cell.value).value(), b = parse_real<Widest>(other).value();
  const bool counts = is_whole(cell.value) && is_whole(other);
  return passes(counts ? Rule{.rtol = 0} : rules[0], user, a, b) ||
         std::any_of(rules.begin() + 1, rules.end(), [&](const Rule& rule) {
           return rule.covers(cell.key) && passes(rule, user, a, b);
         });
}

}  // namespace

std::string_view Change::word() const {
  if (!first) return "extra";
  return second ? "moved" : "missing";
}

std::string Change::line() const {
  return fmt::format("{:8}{}, {}, {}: {} -> {}", word(), key.table, key.case_key, key.quantity,
                     first.value_or("(none)"), second.value_or("(none)"));
}

std::vector<Change> compare_cells(const Cells& first, const Cells& second,
                                  const ToleranceOverride& user) {
  const std::vector<Rule> rules = read_rules();
  std::vector<Change> changes;
  for (const Cell& cell : first) {
    const std::string* other = second.find(cell.key);
    if (other == nullptr) {
      changes.push_back({cell.key, cell.value, std::nullopt});
    } else if (!agree(rules, user, cell, *other)) {
      changes.push_back({cell.key, cell.value, *other});
    }
  }
  for (const Cell& cell : second) {
    if (first.find(cell.key) == nullptr) changes.push_back({cell.key, std::nullopt, cell.value});
  }
  return changes;
}

}  // namespace hypercheb::pipeline
