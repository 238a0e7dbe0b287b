// The cells of a table as rows and columns.
#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "report/document.hpp"

namespace hypercheb::pipeline {
namespace {

/// The position of an item in a list, to which it is added if it is new.
template <class Item>
std::size_t position(std::vector<Item>& list, const Item& item) {
  const auto found = std::find(list.rbegin(), list.rend(), item);
  if (found != list.rend()) return list.rend() - found - 1;
  list.push_back(item);
  return list.size() - 1;
}

using Parts = std::vector<std::pair<std::string, std::string>>;

/// Where a cell goes: its row's keys, and its column's quantity and value of `across`.
struct Place {
  Parts row;
  std::pair<std::string, std::string> column;
};

Place place_of(const Table& table, const CellKey& key) {
  Place place{{}, {key.quantity, ""}};
  for (const auto& part : case_parts(key.case_key)) {
    if (part.first == table.across) {
      place.column.second = part.second;
    } else {
      place.row.push_back(part);
    }
  }
  return place;
}

std::string heading(const Study& study, const Table& table,
                    const std::pair<std::string, std::string>& column) {
  std::string label = study.quantity(column.first).label;
  if (column.second.empty()) return label;
  return fmt::format("{}, {} = {}", label, study.quantity(table.across).label, column.second);
}

}  // namespace

std::string rounded(const std::string& value, int digits) {
  const double number = to_double(value);
  if (is_whole(value) || !std::isfinite(number)) return value;
  if (number == 0) return "0";
  const std::string scientific = fmt::format("{:.{}e}", number, digits - 1);
  const std::size_t mark = scientific.find('e');
  const int exponent = std::stoi(scientific.substr(mark + 1));
  if (exponent >= -1 && exponent < digits) {
    return fmt::format("{:.{}f}", number, digits - 1 - exponent);
  }
  return fmt::format("{}e{}", scientific.substr(0, mark), exponent);
}

Grid lay_out(const Study& study, const Table& table, const Cells& cells, const Cells& printed) {
  std::vector<std::string> keys, quantities = table.quantities;
  std::vector<Parts> rows;
  Parts columns;
  const std::vector<Compared> shown = compared_cells(study, table, cells, printed);
  for (const Compared& cell : shown) {
    const Place place = place_of(table, cell.key);
    for (const auto& part : place.row) position(keys, part.first);
    position(rows, place.row);
    position(columns, place.column);
    position(quantities, cell.key.quantity);
  }
  std::stable_sort(columns.begin(), columns.end(), [&](const auto& a, const auto& b) {
    return position(quantities, a.first) < position(quantities, b.first);
  });

  Grid grid{keys.size()};
  for (const std::string& key : keys) grid.header.push_back(study.quantity(key).label);
  for (const auto& column : columns) grid.header.push_back(heading(study, table, column));
  grid.rows.assign(rows.size(), std::vector<ShownCell>(grid.header.size()));
  for (const Compared& cell : shown) {
    const Place place = place_of(table, cell.key);
    std::vector<ShownCell>& row = grid.rows[position(rows, place.row)];
    for (const auto& [key, value] : place.row) row[position(keys, key)].text = value;
    const int digits = study.quantity(cell.key.quantity).digits;
    std::string text = rounded(cell.least, digits);
    if (!table.range.empty()) text.append(range_word).append(rounded(cell.greatest, digits));
    row[keys.size() + position(columns, place.column)] = {text, cell.judgement, cell.cell};
  }
  return grid;
}

}  // namespace hypercheb::pipeline
