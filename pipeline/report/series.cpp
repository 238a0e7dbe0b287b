// The cells of a study as the curves of its figures.
#include <fmt/format.h>

#include "hypercheb/core/error.hpp"
#include "report/document.hpp"

namespace hypercheb::pipeline {
namespace {

/// A key of the cell's case, or else another quantity of that case.
double coordinate(const SeriesSource& source, const Cells& cells, const CellKey& key,
                  const std::string& name) {
  for (const auto& [part, value] : case_parts(key.case_key)) {
    if (part == name) return to_double(value);
  }
  if (const std::string* value = cells.find({key.table, key.case_key, name})) {
    return to_double(*value);
  }
  throw InputError(fmt::format("{}: '{}' is neither a key nor a quantity of the table {}",
                               source.place, name, key.table));
}

std::vector<const Cell*> select(const SeriesSource& source, const Cells& cells) {
  std::vector<const Cell*> selected;
  for (const Cell& cell : cells) {
    if (cell.key.table == source.table && cell.key.quantity == source.quantity &&
        case_matches(cell.key.case_key, source.where)) {
      selected.push_back(&cell);
    }
  }
  if (selected.empty()) {
    throw InputError(
        fmt::format("{}: the table {} has no quantity '{}' where '{}'; correct the series",
                    source.place, source.table, source.quantity, source.where));
  }
  return selected;
}

}  // namespace

Figure figure_of(const StudyFigure& figure, const Cells& measured, const Cells& printed) {
  Figure result = figure.look;
  for (const SeriesSource& source : figure.series) {
    const Cells& cells = source.printed ? printed : measured;
    Series series = source.look;
    for (const Cell* cell : select(source, cells)) {
      const double x = coordinate(source, cells, cell->key, source.x),
                   value = to_double(cell->value);
      if (figure.contour) {
        result.grid.push_back({x, coordinate(source, cells, cell->key, source.y), value});
      } else {
        series.points.push_back({x, value});
      }
    }
    if (!figure.contour) result.series.push_back(std::move(series));
  }
  return result;
}

}  // namespace hypercheb::pipeline
