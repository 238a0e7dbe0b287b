#include "report/summary.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include "files/json_text.hpp"
#include "output/terminal.hpp"

namespace hypercheb::pipeline {
namespace {

/// Each verdict that occurs, from a pattern with its count and its word.
std::string verdict_list(const VerdictCounts& counts, std::string_view pattern) {
  std::vector<std::string> parts;
  for (std::size_t k = 0; k < counts.size(); ++k) {
    if (counts.at(k) > 0)
      parts.push_back(fmt::format(fmt::runtime(pattern), counts.at(k), verdict_texts.at(k).word));
  }
  return fmt::to_string(fmt::join(parts, ", "));
}

void print_archive(const Summary& run, bool is_updated) {
  const std::string archive = run.archive->string();
  if (is_updated) return print(fmt::format("  archive  updated: {}\n", archive));
  if (!run.changes) return print("  archive  not compared, because it holds another precision\n");
  if (run.changes->empty()) return print(fmt::format("  archive  all {} cells agree\n", run.cells));
  print(fmt::format("  archive  {} cells differ from {}\n", run.changes->size(), archive));
  for (const Change& change : *run.changes) print(fmt::format("    {}\n", change.line()));
}

}  // namespace

void print_summary(const Summary& run, bool is_updated) {
  print(fmt::format("{}: {} cells; {} of {} steps recomputed\n", run.name, run.cells,
                    run.recomputed, run.steps));
  if (const std::string verdicts = verdict_list(run.verdicts, "{} {}"); !verdicts.empty())
    print(fmt::format("  paper    {}\n", verdicts));
  print(fmt::format("  report   {}\n", (run.folder / "report.html").string()));
  if (run.archive) print_archive(run, is_updated);
}

std::string json_summary(const Summary& run) {
  return fmt::format(R"({{"name": {}, "folder": {}, "cells": {}, "steps": {}, "recomputed": {}, )"
                     R"("verdicts": {{{}}}, "archive": {}, "differences": {}}})",
                     json_text(run.name), json_text(run.folder.string()), run.cells, run.steps,
                     run.recomputed, verdict_list(run.verdicts, R"("{1}": {0})"),
                     run.archive ? json_text(run.archive->string()) : "null",
                     run.changes ? json_changes(*run.changes) : "null");
}

}  // namespace hypercheb::pipeline
