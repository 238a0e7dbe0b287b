// What the header of a table of points says about the order of its columns.
#include <fmt/format.h>

#include <algorithm>

#include "core/instantiate.hpp"
#include "core/text.hpp"
#include "hypercheb/core/error.hpp"
#include "io/point_table.hpp"

namespace hypercheb {
namespace {

/// The column of each name, or nothing if one is missing.
std::vector<Index> columns_named(const std::vector<std::string>& header,
                                 const std::vector<std::string>& names) {
  std::vector<Index> columns;
  for (const std::string& name : names) {
    const auto found = std::ranges::find(header, name);
    if (found == header.end()) return {};
    columns.push_back(found - header.begin());
  }
  return columns;
}

void require_in_place(const std::vector<std::string>& header, const std::vector<Index>& columns,
                      const std::string& name) {
  for (Index q = 0; q < std::ssize(columns); ++q) {
    if (columns[q] == q) continue;
    throw InputError(
        fmt::format("{} has '{}' in column {}, where {} may belong; put the coordinates first and "
                    "in order, or name only them x1, x2, ...",
                    name, header[q], q + 1, header[columns[q]]));
  }
}

}  // namespace

template <Real T>
void put_coordinates_first(PointTable<T>& table, Index dim, const std::string& name) {
  std::vector<std::string> given(table.header.size()), numbered(dim + 1);
  std::ranges::transform(table.header, given.begin(), lower_case);
  const Index base = std::ranges::count(given, "x0") > 0 ? 0 : 1;
  for (Index q = 0; q <= dim; ++q) numbered[q] = fmt::format("x{}", base + q);
  const bool has_more = std::ranges::count(given, numbered.back()) > 0;
  numbered.pop_back();
  std::vector<Index> order = columns_named(given, numbered);
  if (order.empty() || has_more) {
    std::vector<std::string> letters{"x", "y", "z"};
    letters.resize(dim <= 3 ? dim : 0);
    return require_in_place(table.header, order.empty() ? columns_named(given, letters) : order,
                            name);
  }
  for (Index column = 0; column < table.numbers.cols(); ++column) {
    if (std::ranges::count(order, column) == 0) order.push_back(column);
  }
  if (!std::ranges::is_sorted(order)) table.numbers = table.numbers(Eigen::all, order).eval();
}

#define INSTANTIATE(T) \
  template void put_coordinates_first(PointTable<T>&, Index, const std::string&);
HYPERCHEB_FOR_EACH_REAL(INSTANTIATE)

}  // namespace hypercheb
