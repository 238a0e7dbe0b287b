#include <fmt/format.h>

#include <algorithm>
#include <stdexcept>

#include "cli/options.hpp"
#include "experiments/errors.hpp"
#include "hypercheb/core/error.hpp"
#include "output/terminal.hpp"
#include "report/report.hpp"
#include "stages/stages.hpp"
#include "study/plan.hpp"

namespace hypercheb::pipeline {
namespace {

namespace fs = std::filesystem;

/// A kind that failed to announce a quantity would have studies that name it refused.
void require_announced(const Yield& yield, const Measurements& measurements) {
  for (const Measurements::Value& value : measurements.values) {
    if (std::ranges::count(yield.quantities, value.quantity) > 0) continue;
    throw std::logic_error("the yield of a kind of table lacks " + value.quantity);
  }
}

/// The measurements that `reproduce` left under the output folder.
std::vector<TableData> planned_data(const Study& study, const fs::path& folder) {
  Plan plan;
  std::vector<TableData> data;
  for (const Table& table : study.tables) {
    TableData& gathered = data.emplace_back();
    for (const Case& item : table.cases) {
      const Artifact artifact =
          Artifact::read(folder / plan.add_case(table, item), {"measurements"});
      const Measurements measurements = stored_measurements(artifact);
      require_announced(find_experiment(table.kind).yield(item.settings), measurements);
      gathered.add(table, item.key, measurements, artifact);
    }
  }
  return data;
}

/// The parameters of an artifact, as the case of a table.
std::string case_of(const Artifact& artifact) {
  std::vector<std::string_view> names = rule_keys();
  names.insert(names.end(), {"integrals", "basis", "knots"});
  std::string key;
  for (const std::string_view word : names) {
    const std::string name(word);
    if (!artifact.parameters().contains(name)) continue;
    key += fmt::format("{}{}={}", key.empty() ? "" : " ", name, artifact.parameter(name));
  }
  return key;
}

/// One table, with a row for each case among the artifacts.
void report_by_hand(const Settings& settings, const fs::path& folder) {
  const Study study{.title = "Results",
                    .tables = {{.name = "results", .title = "Sizes, errors and conditioning"}}};
  TableData data;
  std::optional<Precision> precision;
  for (const std::string& path : settings.all("inputs")) {
    const SavedFile file(path);
    const Artifact& artifact = file.artifact();
    artifact.require_kind({"indices", "quadrature", "solution"});
    if (artifact.kind() != "indices") {
      if (!precision) precision = read_precision(settings, artifact.precision());
      artifact.require_precision(*precision);
    }
    data.add(study.tables[0], case_of(artifact), measure_file(file), artifact);
  }
  write_report(study, {data}, folder);
}

Exit report(const Settings& settings) {
  const fs::path folder = settings.text("output");
  if (settings.has("study") == settings.has("inputs")) {
    throw InputError("give either artifacts or --study; --help has an example");
  }
  if (settings.has("study")) {
    const Study study = load_study(settings.text("study"), settings);
    write_report(study, planned_data(study, folder), folder);
  } else {
    settings.refuse_any({"only"}, "needs --study");
    report_by_hand(settings, folder);
  }
  print(fmt::format("{}\n", (folder / "report.html").string()));
  return Exit::done;
}

}  // namespace

Command report_stage() {
  return {"report",
          "Stage 5: tabulate errors and conditioning, as CSV, Markdown, LaTeX and HTML",
          "hypercheb report solution-f1.h5 solution-f2.h5 -o report",
          {{"inputs", "ARTIFACT", "Solutions, quadratures or index sets", Option::positionals},
           {"study", "STUDY", "Instead, a study whose artifacts `reproduce` has put in DIR"},
           {"only", "TABLE", "Of that study, only this table; repeatable", Option::repeated},
           {"precision", "P", "That of the inputs; with --study, as for reproduce"},
           {"output", "DIR", "The folder of the report", Option::value, 'o', "--out"}},
          report};
}

}  // namespace hypercheb::pipeline
