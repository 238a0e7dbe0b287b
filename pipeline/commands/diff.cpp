#include <fmt/format.h>

#include <set>

#include "cli/options.hpp"
#include "commands/commands.hpp"
#include "output/results.hpp"
#include "output/terminal.hpp"
#include "report/comparison.hpp"
#include "study/ninja_file.hpp"

namespace hypercheb::pipeline {
namespace {

std::optional<double> read_tolerance(const Settings& settings, std::string_view name) {
  if (!settings.has(name)) return {};
  if (settings.number(name) < 0) settings.refuse(name, "cannot be negative");
  return settings.number(name);
}

/// The results.csv of a run that failed, or is under way, is that of an earlier one.
void require_finished(const std::filesystem::path& folder) {
  std::error_code ignored;
  if (!exists(folder / unfinished_mark, ignored)) return;
  throw FileError(
      fmt::format("the last run into {} has not finished; run it again, or name its results.csv to "
                  "compare the results of an earlier run",
                  folder.string()));
}

/// A file; the folder of a run, for its results.csv; or a folder of such files, as an archive is.
Cells read_results(const std::filesystem::path& path) {
  if (path == "-" || !is_directory(path)) return read_cells(path);
  require_finished(path);
  for (const auto& entry : std::filesystem::directory_iterator(path)) require_finished(entry);
  if (exists(path / "results.csv")) return read_cells(path / "results.csv");
  std::set<std::filesystem::path> files;
  for (const auto& entry : std::filesystem::directory_iterator(path)) {
    if (entry.path().extension() == ".csv") files.insert(entry.path());
    if (entry.is_directory() && exists(entry.path() / "results.csv"))
      files.insert(entry.path() / "results.csv");
  }
  if (files.empty()) {
    throw FileError(fmt::format(
        "{} holds no results.csv and no other CSV file; give the folder of a finished run",
        path.string()));
  }
  Cells all;
  for (const std::filesystem::path& file : files) {
    for (const Cell& cell : read_cells(file)) {
      if (all.add(cell)) continue;
      throw InputError(fmt::format("{}: another file in {} has the table {} too; name one file",
                                   file.string(), path.string(), cell.key.table));
    }
  }
  return all;
}

void print_json(const Settings& settings, std::size_t cells, const std::vector<Change>& changes) {
  Results results;
  results.add_flag("agree", changes.empty());
  results.add_count("cells", static_cast<long long>(cells));
  results.add("differences", json_changes(changes), {});
  results.print(settings);
}

Exit diff(const Settings& settings) {
  const ToleranceOverride tolerances{read_tolerance(settings, "rtol"),
                                     read_tolerance(settings, "atol")};
  Cells first = read_results(settings.text("first")),
        second = read_results(settings.text("second"));
  for (const std::string& table : settings.all("only")) {
    if (first.only({table}).size() + second.only({table}).size() > 0) continue;
    settings.refuse("only", fmt::format("names the table '{}', which is in neither file", table));
  }
  if (settings.has("only")) {
    for (Cells* cells : {&first, &second}) *cells = cells->only(settings.all("only"));
  }
  const std::vector<Change> changes = compare_cells(first, second, tolerances);
  if (settings.has("json")) {
    print_json(settings, first.size(), changes);
  } else if (changes.empty()) {
    print(fmt::format("all {} cells agree\n", first.size()));
  } else {
    for (const Change& change : changes) print(change.line() + '\n');
    print(fmt::format("{} {}\n", changes.size(),
                      changes.size() == 1 ? "cell differs" : "cells differ"));
  }
  return changes.empty() ? Exit::done : Exit::check_failed;
}

}  // namespace

Command diff_command() {
  return {"diff",
          "Name each cell that differs between two sets of results",
          "hypercheb diff reference-data/archive/paper.csv tables",
          {{"first", "A", "The earlier results: a CSV file, or a folder", Option::positional},
           {"second", "B", "The later results", Option::positional},
           {"only", "TABLE", "Only this table; repeatable", Option::repeated},
           {"rtol", "R", "The relative tolerance of every cell (default: by the kind of cell)"},
           {"atol", "A", "The absolute tolerance of every cell (default: by the kind of cell)"},
           option::json},
          diff};
}

}  // namespace hypercheb::pipeline
