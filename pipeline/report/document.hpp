// A report, laid out but in no format yet. All its text is plain; each format escapes it.
#pragma once

#include <optional>
#include <string>
#include <utility>
#include <vector>

#include "report/report.hpp"
#include "report/verdict.hpp"

namespace hypercheb::pipeline {

/// Between the ends of a range.
inline constexpr std::string_view range_word = " to ";

struct ShownCell {
  std::string text;  ///< A key's value, a rounded number or a range; empty if there is none.
  std::optional<Judgement> judgement;
  std::optional<Cell> source;
};

struct Grid {
  std::size_t key_columns = 0;
  std::vector<std::string> header;
  std::vector<std::vector<ShownCell>> rows;
};

struct DrawnFigure {
  std::string name, title, caption, svg;
};

struct Section {
  std::string name, title;
  std::vector<std::string> paragraphs;
  Grid grid;
  std::vector<std::string> reasons;  ///< For the cells marked as explained.
  std::vector<std::string> warnings;
  std::vector<DrawnFigure> figures;

  bool has_table() const { return !grid.rows.empty(); }
};

struct Document {
  std::string title;
  std::vector<std::string> paragraphs;
  std::vector<std::pair<Verdict, int>> verdicts;  ///< Empty if nothing was compared.
  std::string legend;                             ///< How to read a compared cell.
  std::vector<Section> sections;
  std::vector<std::pair<std::string, std::string>> provenance;
  Cells results;
};

Document compose(const Study& study, const std::vector<TableData>& data);

Grid lay_out(const Study& study, const Table& table, const Cells& cells, const Cells& printed);

/// Fills a figure with the cells that its series name.
Figure figure_of(const StudyFigure& figure, const Cells& measured, const Cells& printed);

/// Whole numbers in full, and others to so many digits: 0.125, 9.58e-5.
std::string rounded(const std::string& value, int digits);

inline std::string figure_file(const std::string& name) { return "figures/" + name + ".svg"; }

std::string markdown_report(const Document& document);
std::string html_report(const Document& document);
std::string csv_report(const Document& document);
std::string latex_report(const Document& document);
std::string latex_table(const Section& section);

}  // namespace hypercheb::pipeline
