#include "report/document.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <map>

#include "base/text.hpp"
#include "hypercheb/core/error.hpp"
#include "machine/build_info.hpp"
#include "study/references.hpp"

namespace hypercheb::pipeline {
namespace {

std::optional<std::string> value_of(const Study& study, const CellKey& key, const Cells& cells) {
  if (const std::string* value = cells.find(key)) return *value;
  const auto table = std::ranges::find(study.tables, key.table, &Table::name);
  if (key.quantity != misfit_name || table == study.tables.end()) return {};
  const std::optional<double> misfit =
      rms_log_ratio(compared_cells(study, *table, cells, printed_cells(study)), key.case_key);
  return misfit ? std::optional(to_text(*misfit)) : std::nullopt;
}

/// Puts its value in the place of each reference. Nothing if the text speaks of results that this
/// run does not have.
std::optional<std::string> fill_in(const Study& study, std::string text, const Cells& cells) {
  for (auto found = next_reference(text, 0); found;
       found = next_reference(text, found->start + 1)) {
    const auto& [start, length, key, digits] = *found;
    const std::optional<std::string> value = value_of(study, key, cells);
    if (study.other_precision || (!value && study.partial)) return {};
    if (!value) {
      throw InputError(fmt::format("{}: the text refers to {}, but there is no such cell",
                                   study.file.string(), text.substr(start, length)));
    }
    text.replace(start, length,
                 rounded(*value, digits.value_or(study.quantity(key.quantity).digits)));
  }
  return text;
}

std::vector<std::string> paragraphs_of(const Study& study, const std::string& text,
                                       const Cells& cells) {
  std::vector<std::string> paragraphs;
  const std::string marked = replace_all(replace_all(text, "\n\n", "\r"), "\n", " ");
  for (const std::string_view paragraph : split(marked, '\r')) {
    const std::optional<std::string> filled = fill_in(study, std::string(trim(paragraph)), cells);
    if (filled && !filled->empty()) paragraphs.push_back(*filled);
  }
  return paragraphs;
}

/// Such as "f1 at 0 (d = 10)". A key that is the same in every row is left out.
std::string cell_name(const Grid& grid, const std::vector<ShownCell>& row, std::size_t column) {
  std::vector<std::string> keys;
  for (std::size_t k = 0; k < grid.key_columns; ++k) {
    const auto differs = [&](const auto& other) { return other[k].text != row[k].text; };
    if (std::ranges::any_of(grid.rows, differs))
      keys.push_back(fmt::format("{} = {}", grid.header[k], row[k].text));
  }
  if (keys.empty()) return grid.header[column];
  return fmt::format("{} ({})", grid.header[column], fmt::join(keys, ", "));
}

/// If a table has several reasons, each names its cells.
std::vector<std::string> reasons_in(const Grid& grid) {
  std::vector<std::string> reasons;
  std::map<std::string, std::vector<std::string>> cells;
  for (const std::vector<ShownCell>& row : grid.rows) {
    for (std::size_t column = 0; column < row.size(); ++column) {
      const std::optional<Judgement>& judged = row[column].judgement;
      if (!judged || judged->verdict != Verdict::explained) continue;
      if (!cells.contains(judged->reason)) reasons.push_back(judged->reason);
      cells[judged->reason].push_back(cell_name(grid, row, column));
    }
  }
  if (reasons.size() == 1) return reasons;
  for (std::string& reason : reasons)
    reason = fmt::format("{}: {}", fmt::join(cells[reason], ", "), reason);
  return reasons;
}

/// A figure follows the last table that it draws on.
void add_figures(const Study& study, const Cells& measured, const Cells& printed,
                 Document& document) {
  for (const StudyFigure& figure : study.figures) {
    Section* home = &document.sections.front();
    for (Section& section : document.sections) {
      for (const SeriesSource& series : figure.series) {
        home = series.table == section.name ? &section : home;
      }
    }
    const std::vector<std::string> caption = paragraphs_of(study, figure.caption, measured);
    home->figures.push_back({figure.name, figure.look.title,
                             fmt::format("{}", fmt::join(caption, " ")),
                             draw(figure_of(figure, measured, printed), "figure-" + figure.name)});
  }
}

void add_verdicts(const Study& study, const Cells& printed, Document& document) {
  const VerdictCounts counts = count_verdicts(study, printed, document.results);
  if (counts == VerdictCounts{}) return;
  for (std::size_t k = 0; k < counts.size(); ++k) {
    const auto verdict = static_cast<Verdict>(k);
    if (verdict != Verdict::differs || counts.at(k) > 0) {
      document.verdicts.emplace_back(verdict, counts.at(k));
    }
  }
  document.legend =
      "A compared cell shows our value, the mark of its verdict, and the printed value. A verdict "
      "says how ours stands to the printed one.";
}

void add_provenance(const Study& study, const std::vector<TableData>& data, Document& document) {
  std::set<Precision> precisions;
  for (const TableData& table : data) {
    precisions.insert(table.precisions.begin(), table.precisions.end());
  }
  std::vector<std::string_view> names;
  names.reserve(precisions.size());
  for (const Precision precision : precisions) names.push_back(name(precision));
  document.provenance = {
      {"Program", "hypercheb " HYPERCHEB_VERSION},
      {"Compiler", compiler_description()},
      {"BLAS", blas_description()},
      {"Precision", names.empty() ? "exact" : fmt::format("{}", fmt::join(names, ", "))},
      {"Hash of results.csv", hash_of(cells_csv(document.results))}};
  if (!study.hash.empty()) document.provenance.emplace_back("Hash of the study file", study.hash);
  for (std::size_t k = 0; k < data.size(); ++k) {
    document.provenance.emplace_back("Hash of the artifacts of " + study.tables[k].name,
                                     hash_of(data[k].hashes));
  }
}

}  // namespace

Document compose(const Study& study, const std::vector<TableData>& data) {
  const Cells printed = printed_cells(study);
  Document document{study.title};
  Cells measured;
  for (std::size_t k = 0; k < data.size(); ++k) {
    for (const Cell& cell : data[k].cells) {
      measured.add(cell);
      if (!study.tables[k].figure_only) document.results.add(cell);
    }
  }
  document.paragraphs = paragraphs_of(study, study.description, measured);
  for (std::size_t k = 0; k < data.size(); ++k) {
    const Table& table = study.tables[k];
    const Grid grid = table.figure_only ? Grid() : lay_out(study, table, data[k].cells, printed);
    document.sections.push_back({table.name, table.title,
                                 paragraphs_of(study, table.description, measured), grid,
                                 reasons_in(grid), data[k].warnings});
  }
  if (can_draw()) {
    add_figures(study, measured, printed, document);
  } else if (!study.figures.empty()) {
    document.paragraphs.push_back(
        fmt::format("This report has only its tables: {}.", install_gnuplot));
  }
  std::erase_if(document.sections,
                [](const Section& s) { return !s.has_table() && s.figures.empty(); });
  add_verdicts(study, printed, document);
  add_provenance(study, data, document);
  return document;
}

}  // namespace hypercheb::pipeline
