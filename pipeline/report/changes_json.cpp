#include <fmt/format.h>
#include <fmt/ranges.h>

#include "base/precision.hpp"
#include "output/results.hpp"
#include "report/comparison.hpp"

namespace hypercheb::pipeline {
namespace {

std::string json_value(const std::optional<std::string>& text) {
  return text ? json_number(parse_real<Widest>(*text).value()) : "null";
}

}  // namespace

std::string json_changes(const std::vector<Change>& changes) {
  std::vector<std::string> items;
  items.reserve(changes.size());
  for (const Change& change : changes) {
    const auto& [table, case_key, quantity] = change.key;
    items.push_back(fmt::format(
        R"({{"change": {}, "table": {}, "case": {}, "quantity": {}, "first": {}, "second": {}}})",
        json_text(change.word()), json_text(table), json_text(case_key), json_text(quantity),
        json_value(change.first), json_value(change.second)));
  }
  return fmt::format("[{}]", fmt::join(items, ", "));
}

}  // namespace hypercheb::pipeline
