#include "report/verdict.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <cmath>
#include <map>

namespace hypercheb::pipeline {
namespace {

/// The unit of the last digit of a printed number: 1e4 for 3.5e5.
double last_digit_unit(std::string_view printed) {
  const std::size_t exponent_at = std::min(printed.find_first_of("eE"), printed.size());
  const std::size_t point = printed.find('.');
  const double decimals = point < exponent_at ? static_cast<double>(exponent_at - point - 1) : 0;
  const double exponent =
      exponent_at < printed.size() ? to_double(printed.substr(exponent_at + 1)) : 0;
  return std::pow(10.0, exponent - decimals);
}

bool has_printed_digits(double ours, const std::string& printed) {
  const double theirs = to_double(printed);
  const double units = (ours - theirs) / std::copysign(last_digit_unit(printed), theirs);
  return (units >= -0.5 && units < 1) || std::abs(ours - theirs) <= 1e-3 * std::abs(theirs);
}

Verdict compare(Agreement agreement, double ours, const std::string& printed) {
  const double theirs = to_double(printed);
  if (ours == theirs) return Verdict::equal;
  if (agreement == Agreement::digits && has_printed_digits(ours, printed)) return Verdict::agrees;
  if (std::abs(ours) > 10 * std::abs(theirs)) return Verdict::larger;
  if (10 * std::abs(ours) < std::abs(theirs)) return Verdict::smaller;
  const double ratio = ours / theirs;
  const bool agrees = agreement == Agreement::close
                          ? ratio <= 3 && 3 * ratio >= 1
                          : agreement == Agreement::magnitude && ratio > 0;
  return agrees ? Verdict::agrees : Verdict::differs;
}

const Difference* stated_difference(const Table& table, const CellKey& key) {
  for (const Difference& difference : table.differences) {
    const std::vector<std::string>& names = difference.quantities;
    if (case_matches(key.case_key, difference.where) &&
        (names.empty() || std::count(names.begin(), names.end(), key.quantity) > 0)) {
      return &difference;
    }
  }
  return nullptr;
}

/// In the tables that `table` names, a printed case need have only some of the keys of ours.
const std::string* printed_value(const Table& table, const Cells& printed, const CellKey& key) {
  if (table.printed.empty()) return printed.find(key);
  for (const Cell& cell : printed) {
    if (cell.key.quantity == key.quantity &&
        std::ranges::count(table.printed, cell.key.table) > 0 &&
        case_matches(key.case_key, cell.key.case_key)) {
      return &cell.value;
    }
  }
  return nullptr;
}

double log_ratio(const std::string& ours, const std::string& printed) {
  return std::abs(std::log10(std::abs(to_double(ours) / to_double(printed))));
}

Judgement judge(const Study& study, const Table& table, const Cell& cell,
                const std::string& printed) {
  const Verdict verdict =
      compare(study.quantity(cell.key.quantity).agreement, to_double(cell.value), printed);
  const Difference* difference = stated_difference(table, cell.key);
  if (verdict <= Verdict::agrees || difference == nullptr) return {printed, verdict};
  return {printed, Verdict::explained, difference->reason};
}

CellKey without(CellKey key, const std::string& name) {
  if (name.empty()) return key;
  std::vector<std::string> kept;
  for (const auto& [part, value] : case_parts(key.case_key)) {
    if (part != name) kept.push_back(fmt::format("{}={}", part, value));
  }
  key.case_key = fmt::format("{}", fmt::join(kept, " "));
  return key;
}

}  // namespace

std::vector<Compared> compared_cells(const Study& study, const Table& table, const Cells& cells,
                                     const Cells& printed) {
  std::vector<Compared> all;
  std::map<CellKey, std::size_t> positions;
  for (const Cell& cell : cells) {
    if (cell.key.table != table.name) continue;
    const CellKey key = without(cell.key, table.range);
    const auto [position, is_new] = positions.try_emplace(key, all.size());
    if (is_new) all.push_back({key, cell, cell.value, cell.value});
    Compared& shown = all[position->second];
    if (to_double(cell.value) < to_double(shown.least)) shown.least = cell.value;
    if (to_double(cell.value) > to_double(shown.greatest) || std::isnan(to_double(cell.value)))
      shown.greatest = cell.value;
    const std::string* theirs = printed_value(table, printed, key);
    if (theirs == nullptr) continue;
    if (log_ratio(cell.value, *theirs) < log_ratio(shown.cell.value, *theirs)) shown.cell = cell;
    shown.judgement = judge(study, table, shown.cell, *theirs);
  }
  return all;
}

std::optional<double> rms_log_ratio(const std::vector<Compared>& cells, std::string_view where) {
  double sum = 0, count = 0;
  for (const Compared& shown : cells) {
    if (!shown.judgement || !case_matches(shown.key.case_key, where)) continue;
    sum += std::pow(log_ratio(shown.cell.value, shown.judgement->printed), 2);
    ++count;
  }
  return count > 0 ? std::optional(std::sqrt(sum / count)) : std::nullopt;
}

VerdictCounts count_verdicts(const Study& study, const Cells& printed, const Cells& results) {
  VerdictCounts counts{};
  for (const Table& table : study.tables) {
    for (const Compared& shown : compared_cells(study, table, results, printed)) {
      if (shown.judgement) ++counts.at(static_cast<std::size_t>(shown.judgement->verdict));
    }
  }
  return counts;
}

Cells printed_cells(const Study& study) {
  return study.printed ? read_cells(*study.printed) : Cells();
}

}  // namespace hypercheb::pipeline
