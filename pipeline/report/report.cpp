#include "report/report.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "base/names.hpp"
#include "files/output_file.hpp"
#include "hypercheb/core/error.hpp"
#include "output/spelling.hpp"
#include "report/document.hpp"
#include "report/own_files.hpp"

namespace hypercheb::pipeline {
namespace {

std::string table_file(const std::string& name) { return fmt::format("tables/{}.tex", name); }

void check_quantities(const Table& table, const TableData& data) {
  const std::vector<std::string_view> measured(data.measured.begin(), data.measured.end());
  for (const std::string& quantity : table.quantities) {
    if (data.measured.contains(quantity)) continue;
    throw InputError(
        fmt::format("{}: {}", table.place, unknown_name_message("quantity", quantity, measured)));
  }
}

}  // namespace

void TableData::add(const Table& table, const std::string& case_key,
                    const Measurements& measurements, const Artifact& source) {
  const std::vector<std::string>& wanted = table.quantities;
  for (const auto& [row, quantity, text] : measurements.values) {
    measured.insert(quantity);
    if (!wanted.empty() && std::count(wanted.begin(), wanted.end(), quantity) == 0) continue;
    const CellKey key{table.name, row.empty() ? case_key : fmt::format("{} {}", case_key, row),
                      quantity};
    if (!cells.add({key, text}) && *cells.find(key) != text) {
      throw InputError(fmt::format("{} has two values of {}; give each problem its own name",
                                   key.case_key, quantity));
    }
  }
  for (const std::string& stored : measurements.warnings) {
    const std::string warning = with_flags(stored);
    const std::string line = fmt::format("{}: {}", case_key, warning);
    if (std::count(warnings.begin(), warnings.end(), line) == 0) warnings.push_back(line);
  }
  if (table.kind != "size" && source.kind() != "indices") precisions.insert(source.precision());
  hashes += source.hash();
}

void write_report(const Study& study, const std::vector<TableData>& data,
                  const std::filesystem::path& folder) {
  for (std::size_t k = 0; k < data.size(); ++k) check_quantities(study.tables[k], data[k]);
  require_room_for_report(folder, study);
  const Document document = compose(study, data);
  make_folder(folder / "tables");
  for (const Section& section : document.sections) {
    if (section.has_table()) write_file(folder / table_file(section.name), latex_table(section));
    for (const DrawnFigure& figure : section.figures) {
      make_folder(folder / "figures");
      write_file(folder / figure_file(figure.name), figure.svg);
    }
  }
  write_file(folder / "report.md", markdown_report(document));
  write_file(folder / "report.tex", latex_report(document));
  write_file(folder / "report.csv", csv_report(document));
  write_file(folder / "results.csv", cells_csv(document.results));
  // Last, because a step's first output shows that a launcher ran the step to its end.
  write_file(folder / "report.html", html_report(document));
}

std::vector<std::string> report_files(const Study& study) {
  std::vector<std::string> files{"report.html", "report.md", "report.tex", "report.csv",
                                 "results.csv"};
  for (const Table& table : study.tables) {
    if (!table.figure_only) files.push_back(table_file(table.name));
  }
  for (const StudyFigure& figure : study.figures) {
    if (can_draw()) files.push_back(figure_file(figure.name));
  }
  return files;
}

}  // namespace hypercheb::pipeline
