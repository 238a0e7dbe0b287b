// Plain LaTeX: a table needs no package, so it can be pasted into any paper.
#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>

#include "base/text.hpp"
#include "report/document.hpp"

namespace hypercheb::pipeline {
namespace {

/// TeX's special characters, and the symbols of the studies that pdfLaTeX does not know.
constexpr std::pair<std::string_view, std::string_view> replacements[] = {
    {"\\", "\\textbackslash{}"},
    {"{", "\\{"},
    {"}", "\\}"},
    {"$", "\\$"},
    {"&", "\\&"},
    {"#", "\\#"},
    {"%", "\\%"},
    {"_", "\\_"},
    {"^", "\\textasciicircum{}"},
    {"~", "\\textasciitilde{}"},
    {"<", "\\textless{}"},
    {">", "\\textgreater{}"},
    {"|", "\\textbar{}"},
    {"`", "\\textasciigrave{}"},
    {"[", "{[}"},
    {"*", "{*}"},
    {"α", "$\\alpha$"},
    {"β", "$\\beta$"},
    {"γ", "$\\gamma$"},
    {"ε", "$\\varepsilon$"},
    {"θ", "$\\theta$"},
    {"κ", "$\\kappa$"},
    {"λ", "$\\lambda$"},
    {"μ", "$\\mu$"},
    {"π", "$\\pi$"},
    {"ρ", "$\\rho$"},
    {"σ", "$\\sigma$"},
    {"φ", "$\\varphi$"},
    {"ψ", "$\\psi$"},
    {"Δ", "$\\Delta$"},
    {"Σ", "$\\Sigma$"},
    {"∏", "$\\prod$"},
    {"∫", "$\\int$"},
    {"∇", "$\\nabla$"},
    {"√", "$\\surd$"},
    {"∞", "$\\infty$"},
    {"−", "$-$"},
    {"≤", "$\\le$"},
    {"≥", "$\\ge$"},
    {"≈", "$\\approx$"},
    {"′", "$'$"},
    {"₀", "$_0$"},
    {"₁", "$_1$"},
    {"₂", "$_2$"},
};

std::string escape_latex(std::string_view text) {
  std::string escaped;
  while (!text.empty()) {
    const auto* special =
        std::find_if(std::begin(replacements), std::end(replacements),
                     [&](const auto& entry) { return text.starts_with(entry.first); });
    const bool plain = special == std::end(replacements);
    escaped += !plain                                      ? special->second
               : static_cast<unsigned char>(text[0]) < ' ' ? " "
                                                           : text.substr(0, 1);
    text.remove_prefix(plain ? 1 : special->first.size());
  }
  return escaped;
}

std::string number(const std::string& text) {
  if (text.empty() || text == "nan") return text;
  if (const std::size_t to = text.find(range_word); to != std::string::npos) {
    return number(text.substr(0, to))
        .append(range_word)
        .append(number(text.substr(to + range_word.size())));
  }
  const std::size_t exponent = text.find('e');
  if (exponent == std::string::npos) return "$" + replace_all(text, "inf", "\\infty") + "$";
  return fmt::format("${}\\cdot 10^{{{}}}$", text.substr(0, exponent), text.substr(exponent + 1));
}

/// Our values, and under them a row of the verdicts and the printed values, if there are any.
std::string row_text(const std::vector<ShownCell>& row, std::size_t key_columns) {
  std::vector<std::string> ours, theirs;
  bool compared = false;
  for (const ShownCell& cell : row) {
    ours.push_back(ours.size() < key_columns ? escape_latex(cell.text) : number(cell.text));
    const std::optional<Judgement>& judged = cell.judgement;
    theirs.push_back(judged ? fmt::format("{{\\scriptsize {} {}}}", text_of(judged->verdict).latex,
                                          number(judged->printed))
                            : "");
    compared = compared || judged;
  }
  return fmt::format("{} \\\\\n", fmt::join(ours, " & ")) +
         (compared ? fmt::format("{} \\\\[2pt]\n", fmt::join(theirs, " & ")) : "");
}

}  // namespace

std::string latex_table(const Section& section) {
  const Grid& grid = section.grid;
  std::vector<std::string> header;
  header.reserve(grid.header.size());
  for (const std::string& heading : grid.header) header.push_back(escape_latex(heading));
  std::string text = fmt::format(
      "\\begin{{table}}[htbp]\n\\centering\\footnotesize\n\\caption{{{}}}\n\\begin{{tabular}}{{{}{}"
      "}}\n"
      "\\hline\n{} \\\\\n\\hline\n",
      escape_latex(section.title), std::string(grid.key_columns, 'l'),
      std::string(header.size() - grid.key_columns, 'r'), fmt::join(header, " & "));
  for (const std::vector<ShownCell>& row : grid.rows) text += row_text(row, grid.key_columns);
  text += "\\hline\n\\end{tabular}\n";
  for (const std::string& reason : section.reasons) {
    text += fmt::format("\\par\\smallskip $\\dagger$ {}\n", escape_latex(reason));
  }
  return text + "\\end{table}\n";
}

std::string latex_report(const Document& document) {
  std::string text = fmt::format(
      "\\documentclass{{article}}\n\\usepackage[margin=15mm]{{geometry}}\n\\begin{{document}}"
      "\n\\section*{{{}}}\n",
      escape_latex(document.title));
  if (!document.verdicts.empty()) {
    text += "\\begin{tabular}{clr}\n";
    for (const auto& [verdict, count] : document.verdicts) {
      text += fmt::format("{} & {} & {} \\\\\n", text_of(verdict).latex, text_of(verdict).meaning,
                          count);
    }
    text += fmt::format("\\end{{tabular}}\n\n\\medskip {}\n\n", escape_latex(document.legend));
  }
  for (const std::string& paragraph : document.paragraphs) text += escape_latex(paragraph) + "\n\n";
  for (const Section& section : document.sections) {
    if (section.has_table()) text += latex_table(section);
  }
  return text + "\\end{document}\n";
}

}  // namespace hypercheb::pipeline
