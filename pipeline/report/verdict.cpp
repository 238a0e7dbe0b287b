#include "report/verdict.hpp"

#include <algorithm>
#include <cmath>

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
  return agreement == Agreement::magnitude && ours * theirs > 0 ? Verdict::agrees
                                                                : Verdict::differs;
}

const Difference* stated_difference(const Study& study, const CellKey& key) {
  for (const Table& table : study.tables) {
    if (table.name != key.table) continue;
    for (const Difference& difference : table.differences) {
      const std::vector<std::string>& names = difference.quantities;
      if (case_matches(key.case_key, difference.where) &&
          (names.empty() || std::count(names.begin(), names.end(), key.quantity) > 0)) {
        return &difference;
      }
    }
  }
  return nullptr;
}

}  // namespace

std::optional<Judgement> judge(const Study& study, const Cells& printed, const Cell& cell) {
  const std::string* theirs = printed.find(cell.key);
  if (theirs == nullptr) return {};
  const Verdict verdict =
      compare(study.quantity(cell.key.quantity).agreement, to_double(cell.value), *theirs);
  const Difference* difference = stated_difference(study, cell.key);
  if (verdict <= Verdict::agrees || difference == nullptr) return Judgement{*theirs, verdict};
  return Judgement{*theirs, Verdict::explained, difference->reason};
}

VerdictCounts count_verdicts(const Study& study, const Cells& printed, const Cells& results) {
  VerdictCounts counts{};
  for (const Cell& cell : results) {
    if (const auto judgement = judge(study, printed, cell)) {
      ++counts.at(static_cast<std::size_t>(judgement->verdict));
    }
  }
  return counts;
}

Cells printed_cells(const Study& study) {
  return study.printed ? read_cells(*study.printed) : Cells();
}

}  // namespace hypercheb::pipeline
