#include "io/tables/named_columns.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <charconv>
#include <numeric>
#include <set>

#include "base/names.hpp"
#include "base/text.hpp"
#include "core/column_names.hpp"
#include "hypercheb/core/error.hpp"
#include "hypercheb/core/limits.hpp"

namespace hypercheb {
namespace {

using Columns = std::vector<Index>;
using Kind = Column::Kind;

bool contains(const Columns& columns, Index column) {
  return std::ranges::find(columns, column) != columns.end();
}

Columns without(Columns columns, const Columns& others) {
  std::erase_if(columns, [&](Index column) { return contains(others, column); });
  return columns;
}

std::optional<Index> whole_number(std::string_view word) {
  Index number = 0;
  const auto [end, status] = std::from_chars(word.data(), word.data() + word.size(), number);
  return status == std::errc() && end == word.data() + word.size() ? std::optional(number)
                                                                   : std::nullopt;
}

/// Looks columns up by what their headings say.
class Header {
 public:
  explicit Header(const TableOutline& table) : table_(table) {
    for (const Column& column : table.columns) keys_.push_back(parse_heading(column.name).key);
  }

  const std::string& key(Index column) const { return keys_[column]; }

  template <class Predicate>
  Columns where(const Predicate& holds) const {
    Columns found;
    for (Index j = 0; j < std::ssize(keys_); ++j) {
      if (holds(table_.columns[j], keys_[j])) found.push_back(j);
    }
    return found;
  }

  /// The columns of numbers; an index is among them if `is_enough` says that the rest are too few.
  template <class Predicate>
  Columns numeric(const Columns& taken, const Predicate& is_enough) const {
    const auto up_to = [&](Kind last) {
      return without(where([&](const Column& column, auto&) { return column.kind <= last; }),
                     taken);
    };
    const Columns plain = up_to(Kind::numbers);
    return is_enough(std::ssize(plain)) ? plain : up_to(Kind::index);
  }

  /// The columns with this very name, or else with this name in another case or with a unit.
  Columns matches(std::string_view name) const {
    const std::string wanted = parse_heading(name).key;
    if (wanted.empty()) return {};
    Columns exact = where([&](const Column& column, auto&) { return column.name == name; });
    if (!exact.empty()) return exact;
    return where([&](auto&, const std::string& key) { return key == wanted; });
  }

  /// The only match.
  std::optional<Index> find(std::string_view name) const {
    const Columns found = matches(name);
    return found.size() == 1 ? std::optional(found[0]) : std::nullopt;
  }

  /// A different column for each name, or nothing.
  Columns find_all(const std::vector<std::string>& names) const {
    Columns found;
    for (const std::string& name : names) {
      const std::optional<Index> column = find(name);
      if (!column || contains(found, *column)) return {};
      found.push_back(*column);
    }
    return found;
  }

  /// The columns x1, x2, … or x0, x1, …, as far as they go without a gap.
  Columns numbered() const {
    Columns found;
    for (int k = find("x0") ? 0 : 1; const auto column = find(fmt::format("x{}", k)); ++k) {
      found.push_back(*column);
      if (std::ssize(found) > max_dim) break;
    }
    return found;
  }

  Columns requested(const std::vector<std::string>& words) const {
    Columns found;
    for (const std::string& word : words) {
      for (const Index column : requested(word)) {
        if (contains(found, column)) refuse_twice(column);
        found.push_back(column);
      }
    }
    return found;
  }

  [[noreturn]] void refuse_twice(Index column) const {
    throw InputError(fmt::format("{} of {} is chosen twice; give each column one use",
                                 table_.label(column), table_.source));
  }

  /// Columns that are read by position must not be headed as other axes are named.
  void require_in_place(const Columns& columns, const std::vector<std::string>& names) const {
    for (std::size_t q = 0; q < names.size(); ++q) {
      const std::optional<Index> named = find(names[q]);
      if (!named || *named == columns[q]) continue;
      throw InputError(fmt::format(
          "{} has '{}' in column {}, where {} may belong; put the coordinates first and in order, "
          "name only them x1, x2, ..., or choose them with `x_columns`",
          table_.source, table_.columns[columns[q]].name, columns[q] + 1, table_.label(*named)));
    }
  }

  /// Since y or z may well be the value, letters cannot move a column, but they can contradict it.
  void require_usual_names_in_place(const Columns& columns, Index dim) const {
    std::vector<std::string> names = labels_of(table_, numbered());
    if (std::ssize(names) < dim) names = {"x", "y", "z"};
    if (std::ssize(names) < dim) return;
    names.resize(dim);
    if (!find_all(names).empty()) require_in_place(columns, names);
  }

  ColumnChoice choice(Columns inputs, Columns outputs) const {
    const Columns all =
        where([](const Column& column, auto&) { return column.kind != Kind::blank; });
    Columns left_out = without(without(all, inputs), outputs);
    return {std::move(inputs), std::move(outputs), std::move(left_out)};
  }

 private:
  Columns requested(const std::string& word) const {
    const bool is_number = word.starts_with('#') && whole_number(word.substr(1, 1));
    if (Columns found = matches(word); !found.empty() && !is_number) {
      if (found.size() == 1) return found;
      throw InputError(fmt::format("{} has '{}' in columns {} and {}; choose one by its number",
                                   table_.source, word, found[0] + 1, found[1] + 1));
    }
    const std::vector<std::string_view> ends =
        split(std::string_view(word).substr(is_number ? 1 : 0), '-');
    const std::optional<Index> first = whole_number(ends[0]), last = whole_number(ends.back());
    if (!first || !last || ends.size() > 2) refuse_name(word);
    if (*first < 1 || *last < *first || *last > std::ssize(keys_)) {
      throw InputError(fmt::format("{} has no column {}; they are numbered 1 to {}", table_.source,
                                   word, keys_.size()));
    }
    Columns range(*last - *first + 1);
    std::iota(range.begin(), range.end(), *first - 1);
    return range;
  }

  [[noreturn]] void refuse_name(const std::string& word) const {
    std::vector<std::string_view> names;
    for (const Column& column : table_.columns) {
      if (!column.name.empty()) names.emplace_back(column.name);
    }
    throw InputError(fmt::format(
        "{}: {}", table_.source,
        names.empty() ? fmt::format("no header names a column '{}'; give a number from 1 to {}",
                                    word, keys_.size())
                      : unknown_name_message("column", word, names)));
  }

  const TableOutline& table_;
  std::vector<std::string> keys_;
};

[[noreturn]] void refuse_sample_count(const TableOutline& table, const Columns& columns,
                                      const ColumnRequest& request) {
  const std::string last = columns.empty() ? "" : table.columns[columns.back()].name;
  throw InputError(fmt::format(
      "{} has {} columns of numbers{}; it needs {} coordinates and then the value, or else choose "
      "them with `x_columns` and `y_columns`",
      table.source, columns.size(), last.empty() ? "" : ", the last named " + last,
      request.dim ? std::to_string(*request.dim) : "the"));
}

ColumnChoice usual_sample_columns(const TableOutline& table, const ColumnRequest& request) {
  const Header header(table);
  const Columns all =
      header.numeric({}, [&](Index count) { return count >= 2 && count != request.dim; });
  if (all.size() < 2) refuse_sample_count(table, all, request);
  // `points` names the coordinates x1, x2, …, and may add weights. The values must follow those.
  const Columns numbered = header.numbered();
  const auto is_weight = [&](Index j) {
    return table.columns[j].name == "weight" && header.find("x1");
  };
  Columns columns = all;
  if (columns.size() > 2 && is_weight(columns.rbegin()[1])) columns.erase(columns.end() - 2);
  const Index dim = std::ssize(columns) - 1;
  if (dim != request.dim.value_or(dim) || is_weight(all.back()) ||
      header.key(all.back()) == fmt::format("x{}", all.size())) {
    refuse_sample_count(table, all, request);
  }
  if (const Columns rest = without(columns, numbered); rest.size() == 1) {
    return header.choice(numbered, rest);
  }
  header.require_usual_names_in_place(columns, dim);
  ColumnChoice choice = header.choice({columns.begin(), columns.end() - 1}, {columns.back()});
  choice.is_doubtful = !numbered.empty() && std::ssize(numbered) < dim;
  return choice;
}

/// All the other numbers; but after x1, x2, …, weights and what follows a value are no inputs.
Columns inputs_beside(const Header& header, const Columns& outputs, const ColumnRequest& request) {
  const Index output = std::ranges::min(outputs);
  Columns inputs =
      header.numeric(outputs, [&](Index count) { return count >= 1 && count + 1 != request.dim; });
  const Columns numbered = without(header.numbered(), outputs);
  if (!numbered.empty() && std::ssize(inputs) != request.dim) {
    const bool follows_them = output > std::ranges::max(numbered);
    std::erase_if(
        inputs, [&](Index j) { return header.key(j) == "weight" || (follows_them && j > output); });
  }
  return without(inputs, numbered).empty() ? numbered : inputs;
}

void require_same_units(const TableOutline& table, const Columns& columns,
                        const VariableNames& names) {
  for (std::size_t q = 0; q < names.inputs.size(); ++q) {
    const std::string& given = table.columns[columns[q]].name;
    const std::string unit = parse_heading(given).unit, own = parse_heading(names.inputs[q]).unit;
    if (unit.empty() || own.empty() || unit == own) continue;
    throw InputError(fmt::format(
        "{} has '{}' where the function has '{}'; convert it, or choose it with `x_columns`",
        table.source, given, names.inputs[q]));
  }
}

Columns usual_point_columns(const TableOutline& table, Index dim, const VariableNames& names) {
  const Header header(table);
  if (Columns named = header.find_all(names.inputs); !named.empty()) return named;
  // If some of the function's own names are there, x1 need not mean its first axis.
  const bool is_partly_named =
      !std::ranges::all_of(names.inputs,
                           [](auto& name) { return coordinate_number(name).has_value(); }) &&
      std::ranges::any_of(names.inputs, [&](auto& name) { return header.find(name).has_value(); });
  if (Columns numbered = header.numbered(); std::ssize(numbered) == dim && !is_partly_named) {
    return numbered;
  }
  Columns columns = header.numeric({}, [&](Index count) { return count >= dim; });
  if (std::ssize(columns) != dim) {
    throw InputError(fmt::format(
        "{} has {} columns of numbers, but the function has {} variables{}; give one column for "
        "each, or choose them with `x_columns`",
        table.source, columns.size(), dim,
        names.inputs.empty() ? "" : fmt::format(" ({})", fmt::join(names.inputs, ", "))));
  }
  if (is_partly_named) header.require_in_place(columns, names.inputs);
  header.require_usual_names_in_place(columns, dim);
  return columns;
}

void require_count(const TableOutline& table, const Columns& inputs, const ColumnRequest& request) {
  if (!inputs.empty() && std::ssize(inputs) == request.dim.value_or(std::ssize(inputs))) return;
  throw InputError(fmt::format("{} columns of {} are chosen as coordinates, but {} are needed",
                               inputs.size(), table.source,
                               request.dim ? std::to_string(*request.dim) : "one or more"));
}

}  // namespace

ColumnChoice choose_sample_columns(const TableOutline& table, const ColumnRequest& request) {
  if (request.inputs.empty() && request.outputs.empty()) {
    return usual_sample_columns(table, request);
  }
  const Header header(table);
  Columns inputs = header.requested(request.inputs), outputs = header.requested(request.outputs);
  if (outputs.empty()) {
    const Columns rest = header.numeric(inputs, [](Index count) { return count > 0; });
    if (rest.empty()) {
      throw InputError(fmt::format("{} has no column of numbers left for the value", table.source));
    }
    outputs = {rest.back()};
  }
  for (const Index output : outputs) {
    if (contains(inputs, output)) header.refuse_twice(output);
  }
  if (inputs.empty()) inputs = inputs_beside(header, outputs, request);
  require_count(table, inputs, request);
  return header.choice(inputs, outputs);
}

std::vector<std::string> columns_named(const TableOutline& table,
                                       const std::vector<std::string>& names) {
  const Header header(table);
  const auto is_there = [&](const std::string& name) { return header.find(name).has_value(); };
  if (std::ranges::none_of(names, is_there)) return {};
  if (!header.find_all(names).empty()) return names;
  const auto missing = std::ranges::find_if_not(names, is_there);
  throw InputError(fmt::format(
      "{} has columns for only some of the variables{}; rename them, or choose with `x_columns`",
      table.source, missing == names.end() ? "" : ", and none for " + *missing));
}

ColumnChoice choose_point_columns(const TableOutline& table, const ColumnRequest& request,
                                  const VariableNames& names) {
  const Header header(table);
  Columns inputs = header.requested(request.inputs);
  if (!inputs.empty()) {
    require_count(table, inputs, request);
    return header.choice(inputs, {});
  }
  ColumnChoice choice =
      header.choice(usual_point_columns(table, request.dim.value_or(1), names), {});
  require_same_units(table, choice.inputs, names);
  choice.is_doubtful = !names.inputs.empty() && header.find_all(names.inputs).empty() &&
                       !header.key(choice.inputs[0]).empty();
  return choice;
}

VariableNames names_of_columns(const TableOutline& table, const ColumnChoice& choice) {
  const auto distinct_names = [&](const Columns& columns) {
    std::vector<std::string> names;
    for (const Index j : columns) names.push_back(table.columns[j].name);
    const std::set<std::string> distinct(names.begin(), names.end());
    if (distinct.size() < names.size() || distinct.contains("")) names.clear();
    return names;
  };
  VariableNames names{distinct_names(choice.inputs), distinct_names(choice.outputs)};
  if (names.outputs.empty() && choice.outputs.size() > 1) {
    for (const Index j : choice.outputs) names.outputs.push_back(fmt::format("column {}", j + 1));
  }
  return names;
}

std::vector<std::string> labels_of(const TableOutline& table, const std::vector<Index>& columns) {
  std::vector<std::string> labels;
  labels.reserve(columns.size());
  for (const Index column : columns) labels.push_back(table.label(column));
  return labels;
}

}  // namespace hypercheb
