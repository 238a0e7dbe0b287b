#include <fmt/format.h>

#include "drawing/xml.hpp"
#include "report/document.hpp"

namespace hypercheb::pipeline {
namespace {

std::string escape_markdown(std::string_view text) {
  std::string escaped;
  for (const char c : text) {
    if (c == '<' || c == '>' || c == '&') {
      escaped += escape_xml({&c, 1});
      continue;
    }
    if (std::string_view("\\`*_[]|#$~").find(c) != std::string_view::npos) escaped += '\\';
    escaped += static_cast<unsigned char>(c) < ' ' ? ' ' : c;
  }
  return escaped;
}

/// At the start of a line, a few more characters would begin a list or a rule.
std::string paragraph(std::string_view text) {
  std::string escaped = escape_markdown(text);
  const std::size_t mark = escaped.find_first_not_of("0123456789");
  const std::string_view marks = mark == 0 ? "-+=" : ".)";
  if (mark != std::string::npos && marks.find(escaped[mark]) != std::string_view::npos) {
    escaped.insert(mark, "\\");
  }
  return escaped + "\n\n";
}

std::string cell_text(const ShownCell& cell) {
  if (!cell.judgement) return escape_markdown(cell.text);
  const Verdict verdict = cell.judgement->verdict;
  return fmt::format("{1}{0}{1} {2} {3}", cell.text, verdict > Verdict::agrees ? "**" : "",
                     text_of(verdict).mark, cell.judgement->printed);
}

std::string markdown_grid(const Grid& grid) {
  std::string text;
  for (const std::string& heading : grid.header) {
    text += fmt::format("| {} ", escape_markdown(heading));
  }
  text += "|\n";
  for (std::size_t j = 0; j < grid.header.size(); ++j) {
    text += j < grid.key_columns ? "| --- " : "| ---: ";
  }
  text += "|\n";
  for (const std::vector<ShownCell>& row : grid.rows) {
    for (const ShownCell& cell : row) text += fmt::format("| {} ", cell_text(cell));
    text += "|\n";
  }
  return text + "\n";
}

std::string section_text(const Section& section) {
  std::string text = fmt::format("## {}\n\n", escape_markdown(section.title));
  for (const std::string& words : section.paragraphs) text += paragraph(words);
  if (section.has_table()) text += markdown_grid(section.grid);
  for (const std::string& reason : section.reasons) text += paragraph("† " + reason);
  if (!section.warnings.empty()) {
    text += "<details><summary>Warnings</summary>\n\n";
    for (const std::string& warning : section.warnings) {
      text += fmt::format("- {}\n", escape_markdown(warning));
    }
    text += "\n</details>\n\n";
  }
  for (const DrawnFigure& figure : section.figures) {
    text += fmt::format("![{}]({})\n\n", escape_markdown(figure.title), figure_file(figure.name));
    if (!figure.caption.empty()) text += paragraph(figure.caption);
  }
  return text;
}

}  // namespace

std::string markdown_report(const Document& document) {
  std::string text = fmt::format("# {}\n\n", escape_markdown(document.title));
  if (!document.verdicts.empty()) {
    text += "| Mark | Verdict | Cells |\n| --- | --- | ---: |\n";
    for (const auto& [verdict, count] : document.verdicts) {
      text +=
          fmt::format("| {} | {} | {} |\n", text_of(verdict).mark, text_of(verdict).meaning, count);
    }
    text += "\n" + paragraph(document.legend);
  }
  for (const std::string& words : document.paragraphs) text += paragraph(words);
  for (const Section& section : document.sections) text += section_text(section);
  text += "## Provenance\n\n";
  for (const auto& [label, value] : document.provenance) {
    text += fmt::format("- {}: {}\n", escape_markdown(label), escape_markdown(value));
  }
  return text;
}

}  // namespace hypercheb::pipeline
