#include "approximation/samples/repeats.hpp"

#include <algorithm>
#include <numeric>
#include <optional>

#include "base/instantiate.hpp"

namespace hypercheb {
namespace {

/// More places than this are more than cross-validation has unknowns, so they check each other.
constexpr Index most_places = 5000;

/// For each row, the first row that has the same point.
template <Real T>
std::vector<Index> first_appearances(const Matrix<T>& points) {
  const auto precedes = [&](Index a, Index b) {
    for (Index q = 0; q < points.cols(); ++q) {
      if (points(a, q) != points(b, q)) return points(a, q) < points(b, q);
    }
    return false;
  };
  std::vector<Index> order(points.rows()), first(points.rows());
  std::iota(order.begin(), order.end(), 0);
  std::ranges::stable_sort(order, precedes);
  for (std::size_t k = 0; k < order.size(); ++k) {
    const bool repeats = k > 0 && !precedes(order[k - 1], order[k]);
    first[order[k]] = repeats ? first[order[k - 1]] : order[k];
  }
  return first;
}

/// Covers points with cubes, each centred on the first point that no other has covered.
class CubeCover {
 public:
  explicit CubeCover(const Matrix<double>& points)
      : columns_(points.transpose()), order_(points.rows()) {
    // A weighted mean of the coordinates, so two keys differ by no more than their points do.
    const Vector<double> weights =
        Vector<double>::LinSpaced(points.cols(), 1, 2).array().sqrt().matrix();
    keys_ = points * weights / weights.sum();
    std::iota(order_.begin(), order_.end(), 0);
    std::ranges::stable_sort(order_, {}, [&](Index row) { return keys_[row]; });
  }

  /// The rows in each cube, or nothing if there are more than most_places cubes.
  std::optional<Groups> cubes(double radius) const {
    Groups found;
    auto in_reach = found.size();
    for (const Index row : order_) {
      while (in_reach < found.size() && keys_[found[in_reach][0]] < keys_[row] - radius) ++in_reach;
      std::size_t k = in_reach;
      while (k < found.size() && !is_near(found[k][0], row, radius)) ++k;
      if (k == most_places) return {};
      if (k == found.size()) found.emplace_back();
      found[k].push_back(row);
    }
    return found;
  }

 private:
  bool is_near(Index a, Index b, double radius) const {
    for (Index q = 0; q < columns_.rows(); ++q) {
      if (abs(columns_(q, a) - columns_(q, b)) > radius) return false;
    }
    return true;
  }

  Matrix<double> columns_;
  Vector<double> keys_;
  std::vector<Index> order_;
};

}  // namespace

template <Real T>
DistinctSamples<T> average_repeats(const Matrix<T>& points, const Vector<T>& values) {
  const std::vector<Index> first = first_appearances(points);
  std::vector<Index> kept, counts(first.size(), 0);
  Vector<T> means = values;
  for (Index row = 0; row < values.size(); ++row) {
    if (first[row] == row) kept.push_back(row);
    // A running mean, which equal values leave exactly as it is.
    means[first[row]] += (values[row] - means[first[row]]) / T(++counts[first[row]]);
  }
  return {points(kept, Eigen::all), means(kept), (values - means(first)).cwiseAbs().maxCoeff()};
}

// The radius is the largest at which cubes four times as wide would not halve the count.
Groups group_near_points(const Matrix<double>& points) {
  const CubeCover cover(stretched(points));
  std::vector<std::size_t> counts;
  for (int halvings = 1;; ++halvings) {
    std::optional<Groups> groups = cover.cubes(std::ldexp(1.0, -halvings));
    if (!groups) return {};
    counts.push_back(groups->size());
    if (counts.size() > 2 && 2 * counts.rbegin()[2] > counts.back()) {
      std::erase_if(*groups, [](const std::vector<Index>& rows) { return rows.size() < 2; });
      return std::move(*groups);
    }
  }
}

Index count_places(const Groups& groups, Index rows) {
  for (const std::vector<Index>& group : groups) rows -= std::ssize(group) - 1;
  return rows;
}

template <Real T>
Matrix<T> stretched(Matrix<T> points) {
  for (auto column : points.colwise()) {
    const T least = column.minCoeff(), width = column.maxCoeff() - least;
    for (T& x : column) x = width > 0 ? 2 * (x - least) / width - 1 : T(0);
  }
  return points;
}

#define INSTANTIATE(T)                                                             \
  template DistinctSamples<T> average_repeats(const Matrix<T>&, const Vector<T>&); \
  template Matrix<T> stretched(Matrix<T>);
HYPERCHEB_FOR_EACH_REAL(INSTANTIATE)

}  // namespace hypercheb
