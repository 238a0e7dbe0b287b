#include "study/cells.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <array>

#include "base/text.hpp"
#include "files/delimited.hpp"
#include "files/text_file.hpp"
#include "hypercheb/core/error.hpp"

namespace hypercheb::pipeline {
namespace {

constexpr std::array<std::string_view, 4> column_names{"table", "case", "quantity", "value"};

struct Header {
  char delimiter;
  std::array<std::size_t, 4> columns;
  std::size_t width;
};

std::optional<Header> as_header(std::string_view line) {
  const std::string lower = lower_case(std::string(line));
  std::vector<std::string_view> fields;
  for (const char delimiter : {',', ';', '\t'}) {
    split_fields(lower, delimiter, fields);
    Header header{delimiter, {}, fields.size()};
    std::transform(
        column_names.begin(), column_names.end(), header.columns.begin(),
        [&](auto name) { return std::find(fields.begin(), fields.end(), name) - fields.begin(); });
    if (*std::max_element(header.columns.begin(), header.columns.end()) < fields.size()) {
      return header;
    }
  }
  return {};
}

/// Throws the complaint without its place.
Cell read_cell(const Header& header, const std::vector<std::string_view>& fields) {
  const std::size_t needed = *std::max_element(header.columns.begin(), header.columns.end()) + 1;
  if (fields.size() < needed || fields.size() > header.width) {
    throw InputError(
        fmt::format("this row has {} columns, and the header {}", fields.size(), header.width));
  }
  const auto field = [&](std::size_t k) {
    return replace_all(replace_all(std::string(fields[header.columns.at(k)]), "\"\"", "\""),
                       "\u00A0", " ");
  };
  if (!parse_field<double>(field(3))) {
    throw InputError(fmt::format("the value '{}' is not a number, inf or nan", field(3)));
  }
  return {{std::string(trim(field(0))), std::string(trim(field(1))), std::string(trim(field(2)))},
          plain_number(field(3))};
}

}  // namespace

bool Cells::add(Cell cell) {
  if (!positions_.try_emplace(cell.key, cells_.size()).second) return false;
  cells_.push_back(std::move(cell));
  return true;
}

const std::string* Cells::find(const CellKey& key) const {
  const auto found = positions_.find(key);
  return found == positions_.end() ? nullptr : &cells_[found->second].value;
}

Cells Cells::only(const std::vector<std::string>& tables) const {
  Cells kept;
  for (const Cell& cell : cells_) {
    if (std::ranges::count(tables, cell.key.table) > 0) kept.add(cell);
  }
  return kept;
}

Cells read_cells(const std::filesystem::path& path) {
  const std::string text = read_text(path);
  Cells cells;
  std::optional<Header> header;
  std::vector<std::string_view> fields;
  int number = 0;
  for (const std::string_view line : split(text, '\n')) {
    ++number;
    if (!header) {
      header = as_header(line);
      continue;
    }
    split_fields(line, header->delimiter, fields);
    if (fields.empty() || fields[0].starts_with('#')) continue;
    try {
      if (!cells.add(read_cell(*header, fields))) {
        throw InputError("this cell is listed twice; keep one");
      }
    } catch (const InputError& error) {
      throw InputError(fmt::format("{}, line {}: {}", path.string(), number, error.what()));
    }
  }
  if (!header) {
    throw InputError(fmt::format("{} has no header table,case,quantity,value; give a results.csv",
                                 path.string()));
  }
  return cells;
}

std::string cells_csv(const Cells& cells) {
  std::string text = fmt::format("{}\n", fmt::join(column_names, ","));
  for (const auto& [key, value] : cells) {
    text += fmt::format("{},{},{},{}\n", csv_text(key.table), csv_text(key.case_key),
                        csv_text(key.quantity), value);
  }
  return text;
}

std::vector<std::pair<std::string, std::string>> case_parts(std::string_view case_key) {
  std::vector<std::pair<std::string, std::string>> parts;
  for (const std::string_view word : split(case_key, ' ')) {
    const std::size_t equals = word.find('=');
    if (equals != std::string_view::npos) {
      parts.emplace_back(word.substr(0, equals), word.substr(equals + 1));
    } else if (!word.empty()) {
      if (parts.empty()) parts.emplace_back();
      parts.back().second.append(" ").append(word);
    }
  }
  return parts;
}

bool case_matches(std::string_view case_key, std::string_view where) {
  const auto have = case_parts(case_key), need = case_parts(where);
  return std::all_of(need.begin(), need.end(), [&](const auto& part) {
    return std::find(have.begin(), have.end(), part) != have.end();
  });
}

double to_double(std::string_view value) {
  return parse_real<double>(value).value_or(std::numeric_limits<double>::quiet_NaN());
}

}  // namespace hypercheb::pipeline
