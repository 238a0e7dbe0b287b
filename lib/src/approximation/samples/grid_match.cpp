#include "approximation/samples/grid_match.hpp"

#include <algorithm>
#include <numeric>
#include <utility>

#include "approximation/adaptive/growth.hpp"
#include "hypercheb/polynomial/gauss.hpp"
#include "hypercheb/polynomial/leja.hpp"
#include "indices/builder.hpp"

namespace hypercheb {
namespace {

/// Coordinates closer than this are one node.
constexpr double same_node = 2e-7;

/// Three decimals, on an interval of length 1.
constexpr double rounding_allowed = 1.1e-3;

/// The least coordinate of each cluster, ascending.
std::vector<double> distinct_coordinates(Vector<double> column) {
  std::sort(column.begin(), column.end());
  std::vector<double> distinct;
  for (Index i = 0; i < column.size(); ++i) {
    if (i == 0 || column[i] - column[i - 1] > same_node) distinct.push_back(column[i]);
  }
  return distinct;
}

/// The number of the node that each distinct coordinate is, if they are all the nodes of an axis.
std::optional<std::vector<int>> number_nodes(const std::vector<double>& distinct, PointKind kind) {
  const auto count = static_cast<int>(distinct.size());
  // Leja nodes are slow to make, so first see whether the axis has their ends.
  if (count > 2 && kind == PointKind::leja &&
      distinct.back() - distinct[0] < 2 - rounding_allowed / count) {
    return {};
  }
  if (count > (kind == PointKind::leja ? max_adaptive_degree : degree_limit) + 1) return {};
  const Vector<double> nodes = kind == PointKind::leja    ? leja_nodes<double>(count)
                               : kind == PointKind::gauss ? chebyshev_gauss_nodes<double>(count)
                                                          : chebyshev_lobatto_nodes<double>(count);
  std::vector<int> numbers(count);
  std::iota(numbers.begin(), numbers.end(), 0);
  std::sort(numbers.begin(), numbers.end(), [&](int a, int b) { return nodes[a] < nodes[b]; });
  for (int k = 0; k < count; ++k) {
    if (abs(nodes[numbers[k]] - distinct[k]) > rounding_allowed) return {};
  }
  return numbers;
}

std::optional<GridMatch> match_kind(const Matrix<double>& points,
                                    const std::vector<std::vector<double>>& distinct,
                                    PointKind kind) {
  std::vector<std::vector<int>> numbers;
  for (const std::vector<double>& axis : distinct) {
    std::optional<std::vector<int>> found = number_nodes(axis, kind);
    if (!found) return {};
    numbers.push_back(std::move(*found));
  }
  const auto count = static_cast<Member>(points.rows());
  LowerSetBuilder set(static_cast<int>(points.cols()));
  std::vector<Index> row_of(count, -1);
  std::vector<Entry> entries;
  for (Index row = 0; row < count; ++row) {
    entries.clear();
    for (Index q = 0; q < points.cols(); ++q) {
      const auto above = std::upper_bound(distinct[q].begin(), distinct[q].end(), points(row, q));
      const int degree = numbers[q][above - distinct[q].begin() - 1];
      if (degree > 0) {
        entries.push_back({static_cast<std::uint16_t>(q), static_cast<std::uint16_t>(degree)});
      }
    }
    // A gap in the grid makes the set outgrow the rows.
    const Member number = set.insert(entries, count);
    if (number < 0 || std::exchange(row_of[number], row) >= 0) return {};
  }
  const LowerSetBuilder::Snapshot snapshot = set.snapshot();
  if (kind != PointKind::leja && !snapshot.indices.is_tensor()) return {};
  GridMatch match{snapshot.indices, kind};
  for (const Member number : snapshot.numbers) match.rows.push_back(row_of[number]);
  return match;
}

}  // namespace

std::optional<GridMatch> match_grid(const Matrix<double>& points) {
  std::vector<std::vector<double>> distinct;
  Index least_size = 1;
  for (Index q = 0; q < points.cols(); ++q) {
    distinct.push_back(distinct_coordinates(points.col(q)));
    least_size += std::ssize(distinct.back()) - 1;
    if (least_size > points.rows()) return {};
  }
  for (const PointKind kind : {PointKind::leja, PointKind::gauss, PointKind::lobatto}) {
    if (std::optional<GridMatch> match = match_kind(points, distinct, kind)) return match;
  }
  return {};
}

}  // namespace hypercheb
