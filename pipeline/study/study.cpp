#include "study/study.hpp"

#include <fcntl.h>
#include <fmt/format.h>

#include <algorithm>

#include "base/text.hpp"
#include "cli/options.hpp"
#include "files/descriptor.hpp"
#include "files/text_file.hpp"
#include "process/locations.hpp"
#include "study/experiment.hpp"
#include "study/study_parts.hpp"

namespace hypercheb::pipeline {
namespace {

namespace fs = std::filesystem;

Agreement read_agreement(const TomlValue& section, Agreement fallback) {
  return static_cast<Agreement>(read_choice(section, "agreement",
                                            {"exact", "digits", "magnitude", "close"},
                                            static_cast<std::size_t>(fallback)));
}

void read_quantities(const TomlValue& root, Study& study) {
  study.agreement = read_agreement(root, study.agreement);
  if (root.find("quantity") == nullptr) return;
  for (const TomlValue& section : root["quantity"].entries()) {
    section.allow_only({"label", "digits", "agreement"});
    Quantity quantity{section.text("label", section.key)};
    if (const TomlValue* digits = section.find("digits")) quantity.digits = digits->integer();
    if (quantity.digits < 1 || quantity.digits > 17) {
      section.refuse("'digits' must be from 1 to 17");
    }
    quantity.agreement = read_agreement(section, study.agreement);
    study.quantities[section.key] = quantity;
  }
}

/// Beside the study file, or else among the project's own.
fs::path find_printed(const TomlValue& value, const fs::path& folder) {
  std::error_code ignored;
  if (fs::exists(folder / value.text(), ignored)) return folder / value.text();
  fs::path ours = data_folder() / "reference-data/printed" / value.text();
  if (!fs::exists(ours, ignored)) value.refuse(fmt::format("there is no file {}", value.text()));
  return ours;
}

template <class Section>
std::vector<std::string_view> section_names(const std::vector<Section>& sections) {
  std::vector<std::string_view> names;
  names.reserve(sections.size());
  for (const Section& section : sections) names.emplace_back(section.name);
  return names;
}

template <class Section>
void add_unique(std::vector<Section>& sections, Section next, const TomlValue& source) {
  for (const Section& earlier : sections) {
    if (earlier.name == next.name) {
      source.refuse(fmt::format("the name {} is used twice", next.name));
    }
  }
  sections.push_back(std::move(next));
}

void check_printed_tables(const Study& study) {
  for (const Table& table : study.tables) {
    for (const std::string& name : table.printed) {
      if (study.printed && read_cells(*study.printed).only({name}).size() > 0) continue;
      throw InputError(
          fmt::format("{}: the study has no 'printed' file with a table {}", table.place, name));
    }
  }
}

void check_series(const Study& study) {
  for (const StudyFigure& figure : study.figures) {
    for (const SeriesSource& series : figure.series) {
      at_place(series.place, [&] {
        if (!series.printed) find_name("table", series.table, section_names(study.tables));
        if (series.printed && !study.printed) throw InputError("the study has no 'printed' file");
      });
    }
  }
}

void keep_only(Study& study, const std::vector<std::string>& names) {
  for (const std::string& name : names) find_name("table", name, section_names(study.tables));
  const auto dropped = [&](const std::string& name) {
    return std::count(names.begin(), names.end(), name) == 0;
  };
  study.partial =
      std::erase_if(study.tables, [&](const Table& table) { return dropped(table.name); }) > 0;
  std::erase_if(study.figures, [&](const StudyFigure& figure) {
    return std::any_of(figure.series.begin(), figure.series.end(), [&](const SeriesSource& series) {
      return !series.printed && dropped(series.table);
    });
  });
}

/// A case that names its own precision keeps it.
void set_precision(Study& study, Precision precision) {
  for (Table& table : study.tables) {
    const std::vector<std::string_view>& keys = find_experiment(table.kind).keys;
    if (precision == Precision::binary64 ||
        std::count(keys.begin(), keys.end(), "precision") == 0) {
      continue;
    }
    for (Case& item : table.cases) {
      if (item.settings.has("precision")) continue;
      item.settings.add("precision", name(precision));
      study.other_precision = true;
    }
  }
}

void refuse_stream(const fs::path& file) {
  std::error_code ignored;
  if (file == "-" || fs::is_fifo(file, ignored) || open_stream(file, O_RDONLY | O_NONBLOCK)) {
    throw InputError(
        "a study cannot come through a pipe, as its steps read it again; save it first");
  }
}

}  // namespace

Quantity Study::quantity(const std::string& name) const {
  const auto found = quantities.find(name);
  return found != quantities.end() ? found->second
                                   : Quantity{.label = name, .agreement = agreement};
}

std::vector<std::string> built_in_studies() {
  std::vector<std::string> names;
  for (const fs::directory_entry& entry : fs::directory_iterator(data_folder() / "reports")) {
    if (entry.path().extension() == ".toml") names.push_back(entry.path().stem().string());
  }
  std::sort(names.begin(), names.end());
  std::stable_partition(names.begin(), names.end(),
                        [](const auto& name) { return name == "paper"; });
  return names;
}

Study parse_study(std::string_view text, const fs::path& file, const Settings& request) {
  const TomlValue root = parse_toml(text, file.string());
  root.allow_only(
      {"title", "description", "printed", "archive", "agreement", "quantity", "table", "figure"});
  Study study{fs::absolute(file), root.text("title", as_utf8(file.stem().string())),
              root.text("description", "")};
  study.hash = hash_of(text);
  const fs::path folder = study.file.parent_path();
  if (const TomlValue* printed = root.find("printed")) {
    study.printed = find_printed(*printed, folder);
  }
  if (const TomlValue* archive = root.find("archive")) study.archive = folder / archive->text();
  read_quantities(root, study);
  for (const TomlValue& section : root["table"].list()) {
    add_unique(study.tables, read_table(section, folder), section);
  }
  if (study.tables.empty()) root["table"].refuse("a study needs at least one table");
  for (const TomlValue& section : root.list("figure")) {
    add_unique(study.figures, read_figure(section), section);
  }
  check_printed_tables(study);
  check_series(study);
  if (request.has("only")) keep_only(study, request.all("only"));
  set_precision(study, read_precision(request));
  return study;
}

Study load_study(const std::string& name_or_path, const Settings& request) {
  const std::vector<std::string> ours = built_in_studies();
  fs::path file = name_or_path;
  refuse_stream(file);
  if (name_or_path.find_first_of("./") == std::string::npos &&
      (std::count(ours.begin(), ours.end(), name_or_path) > 0 || !fs::is_regular_file(file))) {
    std::vector<std::string_view> names(ours.begin(), ours.end());
    names.emplace_back("all");
    find_name("study", name_or_path, names);
    file = data_folder() / "reports" / (name_or_path + ".toml");
  }
  Study study = parse_study(read_text(file), file, request);
  if (!study.archive && fs::equivalent(study.file.parent_path(), data_folder() / "reports")) {
    study.archive = data_folder() / "reference-data/archive" / (file.stem().string() + ".csv");
  }
  return study;
}

}  // namespace hypercheb::pipeline
