#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <cstdlib>

#include "base/text.hpp"
#include "cli/options.hpp"
#include "commands/commands.hpp"
#include "files/output_file.hpp"
#include "machine/processors.hpp"
#include "output/results.hpp"
#include "output/terminal.hpp"
#include "report/own_files.hpp"
#include "report/report.hpp"
#include "report/summary.hpp"
#include "study/references.hpp"
#include "study/runner.hpp"

namespace hypercheb::pipeline {
namespace {

namespace fs = std::filesystem;

std::vector<Step> plan_steps(const Study& study, const Settings& settings) {
  Plan plan;
  Step report{"report", {"--study", study.file, "-o", "."}, {}, report_files(study)};
  report.sources.emplace_back(study.file);
  report.purposes = {"the report"};
  for (const Table& table : study.tables) {
    for (const Case& item : table.cases) report.inputs.push_back(plan.add_case(table, item));
  }
  if (study.printed) report.sources.emplace_back(*study.printed);
  for (const char* name : {"only", "precision"}) {
    for (const std::string& value : settings.all(name)) {
      report.arguments.push_back(flag_of(name) + "=" + value);
    }
  }
  std::vector<Step> steps = plan.steps();
  steps.push_back(report);
  return steps;
}

/// The archived cells of the tables that were run.
Cells archived_cells(const Study& study) {
  if (!fs::exists(*study.archive)) {
    throw FileError(
        fmt::format("there is no archive {}; check the path, or write it with "
                    "--update-archive",
                    study.archive->string()));
  }
  Cells all = read_cells(*study.archive);
  if (!study.partial) return all;
  std::vector<std::string> names(study.tables.size());
  std::ranges::transform(study.tables, names.begin(), &Table::name);
  return all.only(names);
}

/// Empty if the archive is not compared.
std::optional<std::vector<Change>> check_archive(const Study& study, const Cells& results,
                                                 bool update) {
  if (!study.archive || study.other_precision) return {};
  if (!update) return compare_cells(archived_cells(study), results);
  make_folder(study.archive->parent_path());
  write_file(*study.archive, cells_csv(results));
  return {};
}

void check_update(const Study& study, const Settings& settings) {
  if (!settings.has("update_archive")) return;
  if (!study.archive) {
    settings.refuse("update_archive", "needs the key 'archive' in the study file");
  }
  if (study.partial || study.other_precision) {
    settings.refuse("update_archive",
                    "takes a whole study in its own precision; drop --only and --precision");
  }
}

/// A study that finishes adds itself to `runs`.
Exit reproduce_one(const std::string& name, const fs::path& folder, const Settings& settings,
                   std::vector<Summary>& runs) {
  const Study study = load_study(name, settings);
  check_update(study, settings);
  const RunOptions options{settings.integer("jobs", usable_processors()), settings.has("fresh"),
                           std::string(trim(settings.text("launcher", "")))};
  if (options.jobs < 1) settings.refuse("jobs", "must be at least 1");
  if (read_precision(settings) != Precision::binary64 && !study.other_precision) {
    warn(fmt::format("--precision changes nothing in {}, whose cases have their own", name));
  }
  if (!study.figures.empty() && !can_draw()) warn(install_gnuplot);
  const std::vector<Step> steps = plan_steps(study, settings);
  check_references(study);
  require_room_for_report(folder, study);

  const Workspace workspace(folder);
  const Workspace::Outcome outcome = workspace.run(steps, options);
  if (outcome.code != Exit::done) {
    for (const std::string& failure : outcome.failures)
      tell("hypercheb reproduce: error: " + failure);
    tell("The steps that finished are kept; run the same command again to go on.");
    return outcome.code;
  }
  const Cells results = read_cells(folder / "results.csv");
  const bool update = settings.has("update_archive");
  runs.push_back({name, fs::canonical(folder), results.size(), steps.size(),
                  static_cast<std::size_t>(outcome.recomputed),
                  count_verdicts(study, printed_cells(study), results), study.archive,
                  check_archive(study, results, update)});
  if (!settings.has("json")) print_summary(runs.back(), update);
  return runs.back().code();
}

/// Each study in a folder of its own, and all their cells in one file beside those.
Exit reproduce_all(const fs::path& folder, const Settings& settings, std::vector<Summary>& runs) {
  if (settings.has("only")) settings.refuse("only", "needs one study, not all");
  require_replaceable(folder, {"results.csv"});
  Exit worst = Exit::done;
  Cells all;
  for (const std::string& name : built_in_studies()) {
    worst = std::max(worst, reproduce_one(name, folder / name, settings, runs));
    if (worst > Exit::check_failed) return worst;
    for (const Cell& cell : read_cells(folder / name / "results.csv")) all.add(cell);
  }
  write_file(folder / "results.csv", cells_csv(all));
  return worst;
}

void print_json(const std::vector<Summary>& runs, const Settings& settings) {
  std::vector<std::string> items(runs.size());
  std::ranges::transform(runs, items.begin(), json_summary);
  Results results;
  results.add("studies", fmt::format("[{}]", fmt::join(items, ", ")), {});
  results.print(settings);
}

Exit reproduce(const Settings& settings) {
  if (settings.has("max_memory")) setenv(memory_variable, settings.text("max_memory").c_str(), 1);
  const std::string name = settings.text("study", "paper");
  const fs::path folder = settings.text("out");
  if (folder.empty()) settings.refuse("out", "needs the name of a folder");
  std::vector<Summary> runs;
  const Exit code = name == "all" ? reproduce_all(folder, settings, runs)
                                  : reproduce_one(name, folder, settings, runs);
  if (settings.has("json") && code <= Exit::check_failed && !runs.empty())
    print_json(runs, settings);
  return code;
}

}  // namespace

Command reproduce_command() {
  return {"reproduce",
          "Run a study, and compare it with its archive and its paper",
          "hypercheb reproduce paper --out tables --only table-6",
          {{"study", "STUDY", "paper (default), another study of reports/, all, or a study file",
            Option::optional_positional},
           {"out", "DIR", "The folder for the report and the cached artifacts", Option::value, 'o',
            "--output"},
           {"only", "TABLE", "Only this table; repeatable", Option::repeated},
           option::precision,
           {"fresh", "", "Recompute everything", Option::flag},
           {"jobs", "N", "Steps to run at once (default: one per core)", Option::value, 'j'},
           {"launcher", "PREFIX", "Shell words to put before each step, such as 'srun -N1 -n1'"},
           {"update_archive", "", "Overwrite the study's archive with these results", Option::flag},
           option::json},
          reproduce};
}

}  // namespace hypercheb::pipeline
