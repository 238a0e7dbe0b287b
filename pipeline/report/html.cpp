// One page that needs nothing else: no script, font or image from another file.
#include <fmt/format.h>

#include "drawing/xml.hpp"
#include "report/document.hpp"

namespace hypercheb::pipeline {
namespace {

constexpr std::string_view style = R"(
body { margin: 0 auto; padding: 1rem 1rem 4rem; max-width: 62rem; color: #1c2430; background: #fff;
       font: 16px/1.5 system-ui, sans-serif; }
h1 { font-size: 1.7rem; line-height: 1.2; }
h1, h2, p, li, dd { overflow-wrap: anywhere; }
h2 { font-size: 1.2rem; margin-top: 2.6rem; padding-top: 1rem; border-top: 1px solid #dde2e8; }
p, figcaption { max-width: 46rem; }
a { color: #0b5c9c; }
nav { display: flex; flex-wrap: wrap; gap: .2rem 1rem; font-size: .9rem; }
.summary { display: grid; grid-template-columns: repeat(auto-fit, minmax(9.5rem, 1fr)); gap: .5rem;
           padding: 0; list-style: none; }
.summary li { padding: .6rem .8rem; border: 1px solid #dde2e8; border-radius: 6px; font-size: .9rem; }
.summary b { display: block; font-size: 1.5rem; }
.scroll { overflow-x: auto; }
table { border-collapse: collapse; font-size: .9rem; font-variant-numeric: tabular-nums; }
th, td { padding: .25rem .7rem; text-align: right; border-bottom: 1px solid #e6eaef; }
thead th { border-bottom: 2px solid #8793a1; vertical-align: bottom; }
thead th:not(.key) { min-width: 3.6rem; }
td, tbody th { white-space: nowrap; vertical-align: top; }
tbody th, .key { text-align: left; }
tbody th { font-weight: normal; }
td small { display: block; color: #55616f; font-weight: normal; }
td.smaller, td.larger, td.explained, td.differs { font-weight: bold; }
.smaller { background: #e3f0fb; }
.larger, .differs { background: #fde7dc; }
.explained { background: #fdf4d3; }
figure { margin: 1.5rem 0; }
figure svg { width: 100%; max-width: 42rem; height: auto; }
.note, figcaption, details, dl { font-size: .9rem; color: #46515e; }
details { margin: .8rem 0; }
dl { display: grid; grid-template-columns: minmax(7rem, max-content) 1fr; gap: .2rem 1rem; }
dd { margin: 0; font-family: ui-monospace, monospace; }
@media (max-width: 40rem) { dl { display: block; } dd { margin-bottom: .4rem; } }
)";

std::string paragraphs(const std::vector<std::string>& texts) {
  std::string html;
  for (const std::string& text : texts) html += fmt::format("<p>{}</p>\n", escape_xml(text));
  return html;
}

std::string value_cell(const ShownCell& cell) {
  if (!cell.judgement) return fmt::format("<td>{}</td>", escape_xml(cell.text));
  const VerdictText& verdict = text_of(cell.judgement->verdict);
  return fmt::format(R"(<td class="{}" title="{}">{}<small>{} {}</small></td>)", verdict.word,
                     verdict.meaning, escape_xml(cell.text), verdict.mark,
                     escape_xml(cell.judgement->printed));
}

std::string table(const Grid& grid) {
  std::string html = R"(<div class="scroll" tabindex="0"><table><thead><tr>)";
  for (std::size_t j = 0; j < grid.header.size(); ++j) {
    html += fmt::format("<th{}>{}</th>", j < grid.key_columns ? R"( class="key")" : "",
                        escape_xml(grid.header[j]));
  }
  html += "</tr></thead><tbody>\n";
  for (const std::vector<ShownCell>& row : grid.rows) {
    html += "<tr>";
    for (std::size_t j = 0; j < row.size(); ++j) {
      html += j < grid.key_columns ? fmt::format("<th>{}</th>", escape_xml(row[j].text))
                                   : value_cell(row[j]);
    }
    html += "</tr>\n";
  }
  return html + "</tbody></table></div>\n";
}

std::string section_html(const Section& section) {
  std::string html = fmt::format("<h2 id=\"{}\">{}</h2>\n{}", section.name,
                                 escape_xml(section.title), paragraphs(section.paragraphs));
  if (section.has_table()) html += table(section.grid);
  for (const std::string& reason : section.reasons) {
    html += fmt::format("<p class=\"note\">† {}</p>\n", escape_xml(reason));
  }
  if (!section.warnings.empty()) {
    html += fmt::format("<details><summary>Warnings ({})</summary><ul>\n", section.warnings.size());
    for (const std::string& warning : section.warnings) {
      html += fmt::format("<li>{}</li>\n", escape_xml(warning));
    }
    html += "</ul></details>\n";
  }
  for (const DrawnFigure& figure : section.figures) {
    html += fmt::format("<figure aria-label=\"{}\">{}<figcaption>{}</figcaption></figure>\n",
                        escape_xml(figure.title), figure.svg, escape_xml(figure.caption));
  }
  return html;
}

std::string summary(const Document& document) {
  if (document.verdicts.empty()) return "";
  std::string html = "<ul class=\"summary\">\n";
  for (const auto& [verdict, count] : document.verdicts) {
    const VerdictText& text = text_of(verdict);
    html += fmt::format("<li class=\"{}\"><b>{} {}</b>{}</li>\n", text.word, text.mark, count,
                        text.meaning);
  }
  return html + fmt::format("</ul>\n<p class=\"note\">{}</p>\n", escape_xml(document.legend));
}

}  // namespace

std::string html_report(const Document& document) {
  std::string html = fmt::format(
      "<!DOCTYPE html>\n<html lang=\"en\">\n<head>\n<meta charset=\"utf-8\">\n"
      "<meta name=\"viewport\" content=\"width=device-width, initial-scale=1\">\n"
      "<title>{0}</title>\n<style>{1}</style>\n</head>\n<body>\n<h1>{0}</h1>\n{2}{3}<nav>",
      escape_xml(document.title), style, summary(document), paragraphs(document.paragraphs));
  for (const Section& section : document.sections) {
    html += fmt::format("<a href=\"#{0}\">{0}</a>", section.name);
  }
  html += "</nav>\n";
  for (const Section& section : document.sections) html += section_html(section);
  html += "<h2>Provenance</h2>\n<dl>\n";
  for (const auto& [label, value] : document.provenance) {
    html += fmt::format("<dt>{}</dt><dd>{}</dd>\n", escape_xml(label), escape_xml(value));
  }
  return html + "</dl>\n</body>\n</html>\n";
}

}  // namespace hypercheb::pipeline
