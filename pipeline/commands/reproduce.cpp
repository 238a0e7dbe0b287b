#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <cstdlib>

#include "base/text.hpp"
#include "cli/options.hpp"
#include "commands/commands.hpp"
#include "files/output_file.hpp"
#include "machine/processors.hpp"
#include "output/terminal.hpp"
#include "report/comparison.hpp"
#include "report/own_files.hpp"
#include "report/report.hpp"
#include "report/verdict.hpp"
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

void print_verdicts(const Study& study, const Cells& results) {
  const VerdictCounts counts = count_verdicts(study, printed_cells(study), results);
  std::vector<std::string> parts;
  for (std::size_t k = 0; k < counts.size(); ++k) {
    if (counts.at(k) > 0) {
      parts.push_back(fmt::format("{} {}", counts.at(k), verdict_texts.at(k).word));
    }
  }
  if (!parts.empty()) print(fmt::format("  paper    {}\n", fmt::join(parts, ", ")));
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

Exit check_archive(const Study& study, const Cells& results, bool update) {
  if (!study.archive) return Exit::done;
  const std::string archive = study.archive->string();
  if (update) {
    make_folder(study.archive->parent_path());
    write_file(archive, cells_csv(results));
    print(fmt::format("  archive  updated: {}\n", archive));
  } else if (study.other_precision) {
    print("  archive  not compared, because it holds another precision\n");
  } else if (const auto changes = compare_cells(archived_cells(study), results); !changes.empty()) {
    print(fmt::format("  archive  {} cells differ from {}\n", changes.size(), archive));
    for (const Change& change : changes) print(fmt::format("    {}\n", change.line()));
    return Exit::check_failed;
  } else {
    print(fmt::format("  archive  all {} cells agree\n", results.size()));
  }
  return Exit::done;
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

Exit reproduce_one(const std::string& name, const fs::path& folder, const Settings& settings) {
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
  print(fmt::format("{}: {} cells; {} of {} steps recomputed\n", name, results.size(),
                    outcome.recomputed, steps.size()));
  print_verdicts(study, results);
  print(fmt::format("  report   {}\n", (fs::canonical(folder) / "report.html").string()));
  return check_archive(study, results, settings.has("update_archive"));
}

/// Each study in a folder of its own, and all their cells in one file beside those.
Exit reproduce_all(const fs::path& folder, const Settings& settings) {
  if (settings.has("only")) settings.refuse("only", "needs one study, not all");
  require_replaceable(folder, {"results.csv"});
  Exit worst = Exit::done;
  Cells all;
  for (const std::string& name : built_in_studies()) {
    worst = std::max(worst, reproduce_one(name, folder / name, settings));
    if (worst > Exit::check_failed) return worst;
    for (const Cell& cell : read_cells(folder / name / "results.csv")) all.add(cell);
  }
  write_file(folder / "results.csv", cells_csv(all));
  return worst;
}

Exit reproduce(const Settings& settings) {
  if (settings.has("max_memory")) setenv(memory_variable, settings.text("max_memory").c_str(), 1);
  const std::string name = settings.text("study", "paper");
  const fs::path folder = settings.text("out");
  if (folder.empty()) settings.refuse("out", "needs the name of a folder");
  return name == "all" ? reproduce_all(folder, settings) : reproduce_one(name, folder, settings);
}

}  // namespace

Command reproduce_command() {
  return {
      "reproduce",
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
       {"update_archive", "", "Overwrite the study's archive with these results", Option::flag}},
      reproduce};
}

}  // namespace hypercheb::pipeline
