#include <fmt/format.h>
#include <fmt/ranges.h>

#include "commands/commands.hpp"
#include "output/terminal.hpp"
#include "report/comparison.hpp"

namespace hypercheb::pipeline {
namespace {

std::optional<double> read_tolerance(const Settings& settings, std::string_view name) {
  if (!settings.has(name)) return {};
  if (settings.number(name) < 0) settings.refuse(name, "cannot be negative");
  return settings.number(name);
}

Exit diff(const Settings& settings) {
  const ToleranceOverride tolerances{read_tolerance(settings, "rtol"),
                                     read_tolerance(settings, "atol")};
  Cells first = read_cells(settings.text("first")), second = read_cells(settings.text("second"));
  for (const std::string& table : settings.all("only")) {
    if (first.only({table}).size() + second.only({table}).size() > 0) continue;
    settings.refuse("only", fmt::format("names the table '{}', which is in neither file", table));
  }
  if (settings.has("only")) {
    for (Cells* cells : {&first, &second}) *cells = cells->only(settings.all("only"));
  }
  const std::vector<std::string> lines = compare_cells(first, second, tolerances);
  if (lines.empty()) {
    print(fmt::format("all {} cells agree\n", first.size()));
    return Exit::done;
  }
  print(fmt::format("{}\n{} {}\n", fmt::join(lines, "\n"), lines.size(),
                    lines.size() == 1 ? "cell differs" : "cells differ"));
  return Exit::check_failed;
}

}  // namespace

Command diff_command() {
  return {"diff",
          "Name each cell that differs between two files of results",
          "hypercheb diff reference-data/archive/paper.csv tables/results.csv",
          {{"first", "A", "The earlier results", Option::positional},
           {"second", "B", "The later results", Option::positional},
           {"only", "TABLE", "Only this table; repeatable", Option::repeated},
           {"rtol", "R", "The relative tolerance of every cell (default: by the kind of cell)"},
           {"atol", "A", "The absolute tolerance of every cell (default: by the kind of cell)"}},
          diff};
}

}  // namespace hypercheb::pipeline
