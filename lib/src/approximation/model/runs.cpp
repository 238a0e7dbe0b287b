#include "approximation/model/runs.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <set>

#include "base/stacked.hpp"
#include "base/text.hpp"
#include "files/delimited.hpp"
#include "hypercheb/core/error.hpp"

namespace hypercheb::model {
namespace {

constexpr std::string_view byte_order_mark = "\xEF\xBB\xBF";

std::string listed(const Cells& cells) {
  return printable(fmt::to_string(fmt::join(cells, ", ")), 300);
}

Cells usual_names(std::size_t outputs) {
  if (outputs == 1) return {"value"};
  Cells names;
  for (std::size_t k = 1; k <= outputs; ++k) names.push_back(fmt::format("y{}", k));
  return names;
}

Cells columns(const VariableNames& names) {
  Cells all = names.inputs;
  append_all(all, names.outputs);
  return all;
}

/// Whether these can head a table that is read back with the same inputs and outputs.
bool can_head_a_table(const VariableNames& names) {
  const Cells all = columns(names);
  const auto is_plain = [](const std::string& name) {
    return !name.empty() && name == trim(printable(name, name.size())) && !is_number(name);
  };
  const std::size_t dim = names.inputs.size();
  const bool has_another_input = all.size() > dim + 1 && all[dim - 1] == fmt::format("x{}", dim) &&
                                 all[dim] == fmt::format("x{}", dim + 1);
  return std::ranges::all_of(all, is_plain) && !has_another_input &&
         std::set(all.begin(), all.end()).size() == all.size();
}

void require_names(const VariableNames& names) {
  if (can_head_a_table(names)) return;
  throw InputError(
      fmt::format("the model has the inputs {} and the outputs {}; each needs a name of its own, "
                  "in one line and not a number, and the inputs are not to be printed",
                  listed(names.inputs), listed(names.outputs)));
}

}  // namespace

std::string the_point(std::string_view point) {
  constexpr std::size_t longest = 1000;
  const bool is_cut = point.size() > longest;
  if (is_cut) point = point.substr(0, point.rfind(',', longest));
  return fmt::format("the point ({}{})", replace_all(std::string(point), ",", ", "),
                     is_cut ? ", ..." : "");
}

Runs::Runs(VariableNames names, const std::filesystem::path& path, Spelling spelling)
    : names_(std::move(names)), given_outputs_(names_.outputs), spelling_(spelling) {
  require_names(names_);
  if (path.empty()) return;
  journal_.emplace(path);
  read_journal();
}

void Runs::read_journal() {
  std::string text = journal_.value().text();
  if (text.starts_with(byte_order_mark)) text.erase(0, byte_order_mark.size());
  text = replace_all(std::move(text), "\r\n", "\n");
  const std::vector<std::string_view> lines = split(text, '\n');
  if (lines.size() <= 1) {
    const std::string start = csv_header(names_.inputs) + ',';
    if (start.starts_with(text) || (text.starts_with(start) && text.find('\r') == text.npos))
      return;
    refuse_journal("it has no header line");
  }
  read_header(lines[0]);
  for (Index k = 1; k + 1 < std::ssize(lines); ++k) {
    if (!trim(lines[k]).empty()) read_row(lines[k], k + 1);
  }
}

void Runs::read_header(std::string_view line) {
  std::vector<std::string_view> cells;
  split_cells(line, ',', cells);
  VariableNames found;
  for (const std::string_view cell : cells) {
    const bool is_input = found.inputs.size() < names_.inputs.size();
    (is_input ? found.inputs : found.outputs).push_back(text_of_cell(cell));
  }
  if (found.inputs != names_.inputs || found.outputs.empty() || !can_head_a_table(found) ||
      (!given_outputs_.empty() && found.outputs != given_outputs_)) {
    refuse_journal(fmt::format("its columns are {}, and not {} and then {}", listed(columns(found)),
                               listed(names_.inputs),
                               given_outputs_.empty() ? "the outputs" : listed(given_outputs_)));
  }
  names_ = std::move(found);
  journal_has_header_ = true;
}

void Runs::read_row(std::string_view line, Index number) {
  const auto refuse = [&](const std::string& fault) {
    throw FileError(fmt::format("{}, line {}: {}; mend or delete that line",
                                journal_.value().path().string(), number, fault));
  };
  std::vector<std::string_view> cells;
  split_cells(line, ',', cells);
  const std::size_t dim = names_.inputs.size(), width = dim + names_.outputs.size();
  if (cells.size() != width) refuse(fmt::format("it has {} columns of {}", cells.size(), width));
  Cells point, outputs;
  for (const std::string_view cell : cells) {
    const std::optional<std::string> spelt = spelling_(cell);
    if (!spelt) refuse(fmt::format("'{}' is no finite number", printable(cell, 40)));
    point.size() < dim ? point.push_back(spelt.value()) : outputs.push_back(plain_number(cell));
  }
  outputs_.emplace(fmt::to_string(fmt::join(point, ",")), std::move(outputs));
}

void Runs::refuse_journal(std::string_view reason) const {
  throw FileError(
      fmt::format("{} does not hold the runs of this model: {}. It is unchanged; choose another "
                  "file for `runs`",
                  journal_.value().path().string(), reason));
}

const Cells* Runs::find(const std::string& point) const {
  const auto found = outputs_.find(point);
  return found == outputs_.end() ? nullptr : &found->second;
}

std::string Runs::header_line() const { return csv_header(columns(names_)) + '\n'; }

void Runs::require_shape(const std::string& point, const Cells& outputs,
                         const Cells& header) const {
  const Cells& expected = names_.outputs.empty() ? header : names_.outputs;
  const bool is_renamed = !header.empty() && header != expected;
  if (expected.empty() || (!is_renamed && outputs.size() == expected.size())) return;
  const std::string whose = journal_has_header_ ? " in " + journal_.value().path().string() : "";
  throw InputError(fmt::format(
      "the model gave {} at {}, but its outputs{} are {}; give a number for each{}",
      is_renamed ? "the header " + listed(header) : listed(outputs), the_point(point), whose,
      listed(expected), whose.empty() ? "" : ", or choose other `runs` if it is another model"));
}

void Runs::add(const std::string& point, Cells outputs, const Cells& header) {
  for (std::string& cell : outputs) {
    if (!spelling_(cell)) {
      throw InputError(fmt::format(
          "the model gave {} at {}; it must be finite on the whole box, boundary included",
          listed(outputs), the_point(point)));
    }
    cell = plain_number(cell);
  }
  require_shape(point, outputs, header);
  if (names_.outputs.empty()) {
    VariableNames names{names_.inputs, header.empty() ? usual_names(outputs.size()) : header};
    require_names(names);
    names_ = std::move(names);
  }
  if (journal_) {
    journal_->append(fmt::format("{}{},{}\n", journal_has_header_ ? "" : header_line(), point,
                                 fmt::join(outputs, ",")));
    journal_has_header_ = true;
  }
  outputs_.emplace(point, std::move(outputs));
}

void Runs::forget(std::span<const std::string> points) {
  std::set<std::string, std::less<>> lines;
  for (const std::string& point : points) {
    if (const auto run = outputs_.extract(point))
      lines.insert(fmt::format("{},{}", point, fmt::join(run.mapped(), ",")));
  }
  if (lines.empty()) return;
  if (outputs_.empty()) {
    names_.outputs = given_outputs_;
    journal_has_header_ = false;
  }
  if (!journal_) return;
  const std::string text = journal_has_header_ ? journal_->text() : "";
  std::vector<std::string_view> kept = split(text, '\n');
  std::erase_if(kept, [&](std::string_view line) { return lines.contains(line); });
  journal_->replace(fmt::to_string(fmt::join(kept, "\n")));
}

}  // namespace hypercheb::model
