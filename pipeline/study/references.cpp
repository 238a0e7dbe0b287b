#include "study/references.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <set>

#include "base/names.hpp"
#include "base/text.hpp"
#include "files/places.hpp"
#include "output/terminal.hpp"
#include "study/experiment.hpp"

namespace hypercheb::pipeline {
namespace {

using Names = std::set<std::string>;

struct Vocabulary {
  Names quantities;
  Names keys;  ///< Those in the names of the cases and of their rows.
};

using Vocabularies = std::map<std::string, Vocabulary>;

Vocabulary vocabulary_of(const Table& table) {
  Vocabulary all;
  for (const Case& item : table.cases) {
    const Yield yield = at_place(item.settings.place(),
                                 [&] { return find_experiment(table.kind).yield(item.settings); });
    all.quantities.insert(yield.quantities.begin(), yield.quantities.end());
    all.keys.insert(yield.row_keys.begin(), yield.row_keys.end());
    for (const auto& part : case_parts(item.key)) all.keys.insert(part.first);
  }
  return all;
}

std::string complaint(const std::string& place, std::string_view what, const std::string& name,
                      const Names& known) {
  const std::vector<std::string_view> names(known.begin(), known.end());
  return fmt::format("{}: {}", place, unknown_name_message(what, name, names));
}

void require_known(const std::string& place, std::string_view what, const std::string& name,
                   const Names& known) {
  if (!known.contains(name)) throw InputError(complaint(place, what, name, known));
}

/// Leaves in `words` only the quantities that the table keeps.
void check_table(const Table& table, Vocabulary& words) {
  for (const std::string& name : table.quantities)
    require_known(table.place, "quantity", name, words.quantities);
  if (!table.range.empty()) require_known(table.place, "key", table.range, words.keys);
  if (!table.across.empty() && !words.keys.contains(table.across))
    warn(complaint(table.place, "key", table.across, words.keys));
  for (const Difference& difference : table.differences) {
    for (const std::string& name : difference.quantities) {
      // The reason is only not shown, and such a file has always run.
      if (!words.quantities.contains(name))
        warn(complaint(table.place, "quantity", name, words.quantities));
    }
  }
  if (!table.quantities.empty())
    words.quantities = Names(table.quantities.begin(), table.quantities.end());
}

void check_series(const SeriesSource& series, const Vocabulary& words, bool is_contour) {
  require_known(series.place, "quantity", series.quantity, words.quantities);
  Names coordinates = words.keys;
  coordinates.insert(words.quantities.begin(), words.quantities.end());
  require_known(series.place, "key or quantity", series.x, coordinates);
  if (is_contour) require_known(series.place, "key or quantity", series.y, coordinates);
}

void check_text(const Study& study, const std::string& text, const Vocabularies& tables) {
  for (auto found = next_reference(text, 0); found;
       found = next_reference(text, found->start + 1)) {
    const std::string place =
        fmt::format("{}: the text refers to {}, but there is no such cell", study.file.string(),
                    text.substr(found->start, found->length));
    const auto table = tables.find(found->key.table);
    if (table == tables.end()) throw InputError(place);
    if (found->key.quantity != misfit_name)
      require_known(place, "quantity", found->key.quantity, table->second.quantities);
  }
}

}  // namespace

std::optional<Reference> next_reference(std::string_view text, std::size_t from) {
  for (std::size_t open = from; (open = text.find("{{", open)) != std::string::npos; ++open) {
    const std::size_t close = text.find("}}", open);
    if (close == std::string::npos) break;
    const std::vector<std::string_view> parts = split(text.substr(open + 2, close - open - 2), ';');
    if (parts.size() != 3 && parts.size() != 4) continue;
    const double digits = parts.size() == 4 ? to_double(trim(parts[3])) : 0;
    return Reference{
        open,
        close + 2 - open,
        {std::string(trim(parts[0])), std::string(trim(parts[1])), std::string(trim(parts[2]))},
        digits >= 1 && digits <= 17 ? std::optional(static_cast<int>(digits)) : std::nullopt};
  }
  return std::nullopt;
}

void check_references(const Study& study) {
  Vocabularies tables;
  for (const Table& table : study.tables)
    check_table(table, tables[table.name] = vocabulary_of(table));
  std::vector<std::string> texts{study.description};
  for (const Table& table : study.tables) texts.push_back(table.description);
  for (const StudyFigure& figure : study.figures) {
    texts.push_back(figure.caption);
    for (const SeriesSource& series : figure.series) {
      if (!series.printed) check_series(series, tables.at(series.table), figure.contour);
    }
  }
  // Such a run leaves out each paragraph that it cannot fill in.
  if (study.partial || study.other_precision) return;
  for (const std::string& text : texts) check_text(study, replace_all(text, "\n", " "), tables);
}

}  // namespace hypercheb::pipeline
