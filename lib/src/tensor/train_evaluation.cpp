#include "tensor/train_evaluation.hpp"

#include <algorithm>

#include "base/instantiate.hpp"
#include "base/report_progress.hpp"
#include "blas/dense.hpp"
#include "machine/parallel.hpp"

namespace hypercheb::tensor {
namespace {

using axis::Order;
using dense::Use;

/// The tables of a batch of points stay in the cache.
constexpr Index table_entries = 1 << 17;
constexpr Index least_batch = 4;
constexpr Index largest_batch = 64;

/// The factors at a batch of points.
template <Real T>
struct Tables {
  std::vector<Matrix<T>> groups;  ///< Rows as in the series, and a column for each coordinate.
  Matrix<Index> columns;          ///< Of each point's coordinates: points × dim.
};

/// Probes and slices repeat most of their coordinates, and each serves all the axes of its group.
template <Real T>
Tables<T> tables_at(const TrainSum<T>& sum, const Matrix<T>& points, Order order) {
  std::vector<axis::Nodes<T>> distinct(sum.groups.size());
  for (int q = 0; q < sum.dim(); ++q) {
    axis::Nodes<T>& own = distinct[sum.group_of_axis[q]];
    own.insert(own.end(), points.col(q).begin(), points.col(q).end());
  }
  Tables<T> tables{.columns = Matrix<Index>(points.rows(), points.cols())};
  for (axis::Nodes<T>& own : distinct) {
    axis::sort_nodes(own);
    const auto& [space, series, noise] = sum.groups[tables.groups.size()];
    tables.groups.push_back(
        space.evaluate(series, Eigen::Map<const Vector<T>>(own.data(), std::ssize(own)), order));
  }
  for (int q = 0; q < sum.dim(); ++q) {
    const axis::Nodes<T>& own = distinct[sum.group_of_axis[q]];
    for (Index k = 0; k < points.rows(); ++k) {
      tables.columns(k, q) = std::ranges::lower_bound(own, points(k, q)) - own.begin();
    }
  }
  return tables;
}

/// The means of the factors, as if at one point.
template <Real T>
Tables<T> tables_of_means(const TrainSum<T>& sum) {
  Tables<T> tables{.columns = Matrix<Index>::Zero(1, sum.dim())};
  for (const Factors<T>& own : sum.groups) tables.groups.push_back(own.space.means(own.series));
  return tables;
}

/// Calls body(first, points) for batches, on threads.
template <Real T, class Body>
void in_batches(const TrainSum<T>& sum, const Matrix<T>& points, std::string_view task,
                const Body& body) {
  Index entries = 1, coefficients = 0;
  for (int q = 0; q < sum.dim(); ++q) entries += sum.on(q).series.rows();
  for (const Factors<T>& own : sum.groups) coefficients += own.series.size();
  // Series that are far from the cache must be read for many points at once.
  const Index for_series = std::min(coefficients / (4 * entries), (points.rows() + 1) / 2);
  const Index batch = std::clamp(
      std::max(table_entries / entries, coefficients > 16 * table_entries ? for_series : 0),
      least_batch, largest_batch);
  parallel_runs(points.rows(), batch, true, [&](Index first, Index count) {
    body(first, points.middleRows(first, count));
    if (first > 0) report_progress(task, fraction(first, points.rows()));
  });
}

/// All terms, if the nodes of a layer then stay in the cache: each link is read only once.
template <Real T>
Index terms_at_once(const TrainSum<T>& sum) {
  const Index widest = std::ranges::max_element(sum.train, {}, &Layer<T>::width)->width;
  return 4 * widest * sum.terms() <= table_entries ? sum.terms() : lanes;
}

/// The sums over the paths that leave each node and that arrive at it, for a run of terms.
template <Real T>
struct Paths {
  const TrainSum<T>& sum;
  Index run = terms_at_once(sum);
  std::vector<LaneValues<T>> leaving = node_values(sum.train, run), arriving = leaving;
  Index point = 0, term = 0;

  void cross(int axis, Direction direction, const Tables<T>& tables) {
    const Matrix<T>& table = tables.groups[sum.group_of_axis[axis]];
    const T* factors = table.size() == 0 ? nullptr : &table(term, tables.columns(point, axis));
    const bool is_forward = direction == Direction::forward;
    carry(sum.train[axis], direction, factors, sum.terms(),
          is_forward ? arriving[axis] : leaving[axis + 1],
          is_forward ? arriving[axis + 1] : leaving[axis]);
  }

  /// Sums those that leave, and starts those that arrive.
  void start(const Tables<T>& tables, Index at_point, Index first_term) {
    point = at_point;
    term = first_term;
    for (int q = sum.dim() - 1; q >= 0; --q) cross(q, Direction::backward, tables);
    arriving[0] = sum.weights.segment(term, run);
  }
};

/// A row for each term, and a column for each point.
template <Real T>
Matrix<T> terms_at(const TrainSum<T>& sum, const Tables<T>& tables) {
  Matrix<T> terms(sum.terms(), tables.columns.rows());
  Paths<T> paths{sum};
  for (Index first = 0; first < terms.size(); first += paths.run) {
    paths.start(tables, first / sum.terms(), first % sum.terms());
    terms.col(paths.point).segment(paths.term, paths.run) = paths.leaving[0];
  }
  return terms;
}

template <Real T>
T rounding(const TrainSum<T>& sum) {
  return T(sum.dim() + 16) * epsilon<T>();
}

/// That of the nearer end, if x is in a small element close to it.
template <Real T>
T end_noise(const Factors<T>& factors, const T& x) {
  const axis::Space<T>& space = factors.space;
  const int side = x - space.nodes.front() < space.nodes.back() - x ? 0 : 1;
  const T distance = abs(x - (side == 0 ? space.nodes.front() : space.nodes.back()));
  const bool is_close = 100 * (distance + space.width(space.element_of(x))) < space.length();
  return is_close ? factors.end_noise[side] : T(0);
}

/// The slope at x of u along an axis, where the other axes are as in the tables.
template <Real T>
axis::Slope<T> slope_along(const TrainSum<T>& sum, const Tables<T>& tables, Index point, int axis,
                           const T& x) {
  const axis::Space<T>& space = sum.on(axis).space;
  const Matrix<T>& series = sum.on(axis).series;
  Vector<T> shares = Vector<T>::Zero(series.rows());
  Paths<T> paths{sum};
  for (Index term = 0; term < sum.terms(); term += paths.run) {
    paths.start(tables, point, term);
    for (int q = 0; q < axis; ++q) paths.cross(q, Direction::forward, tables);
    for (const auto& [from, to, factor, weight] : sum.train[axis].links) {
      shares.segment(term + sum.terms() * factor, paths.run) +=
          weight * paths.arriving[axis].col(from).cwiseProduct(paths.leaving[axis + 1].col(to));
    }
  }
  const Vector<T> slopes = space.evaluate(series, Vector<T>::Constant(1, x), Order::slope);
  axis::Slope<T> plain{shares.dot(slopes),
                       rounding(sum) * shares.cwiseAbs().dot(slopes.cwiseAbs())};
  const T noise = end_noise(sum.on(axis), x);
  if (noise == 0) return plain;
  const T steepness = T(space.degree * space.degree) / space.width(space.element_of(x));
  const auto line = [&](Index first, Index count) -> Matrix<T> {
    return shares.transpose() * series.middleCols(first, count);
  };
  return axis::widened_slope<T>(space, line, noise, x,
                                {plain.value, plain.noise + steepness * noise});
}

/// ∂_q is the sum over the nodes of layer q of (the paths that arrive) × (those that leave, with
/// the factors of that layer differentiated). So all of them cost about three values.
template <Real T>
Slopes<T> batch_gradients(const TrainSum<T>& sum, const Matrix<T>& points) {
  const Tables<T> factors = tables_at(sum, points, Order::value);
  const Tables<T> slopes = tables_at(sum, points, Order::slope);
  const Matrix<T> zeros = Matrix<T>::Zero(points.rows(), sum.dim());
  Slopes<T> result{zeros, zeros, Vector<T>::Constant(points.rows(), sum.constant)};
  Paths<T> paths{sum};
  for (Index k = 0; k < points.rows(); ++k) {
    for (Index term = 0; term < sum.terms(); term += paths.run) {
      paths.start(factors, k, term);
      for (int q = 0; q < sum.dim(); ++q) {
        paths.cross(q, Direction::backward, slopes);
        paths.cross(q, Direction::forward, factors);
        result.values(k, q) += paths.arriving[q].cwiseProduct(paths.leaving[q]).sum();
        result.noise(k, q) += paths.arriving[q].cwiseProduct(paths.leaving[q]).cwiseAbs().sum();
      }
      result.heights[k] += paths.arriving.back().sum();
    }
    for (int q = 0; q < sum.dim(); ++q) {
      T &slope = result.values(k, q), &noise = result.noise(k, q);
      const axis::Slope<T> found = end_noise(sum.on(q), points(k, q)) > 0
                                       ? slope_along(sum, factors, k, q, points(k, q))
                                       : axis::Slope<T>{slope, rounding(sum) * noise};
      slope = found.value;
      noise = found.noise;
    }
  }
  return result;
}

}  // namespace

template <Real T>
Matrix<T> weighted_values(const TrainSum<T>& sum, const Matrix<T>& points,
                          const Matrix<T>& weights) {
  Matrix<T> result(points.rows(), weights.cols());
  in_batches(sum, points, "evaluating", [&](Index first, const Matrix<T>& batch) {
    result.middleRows(first, batch.rows()) = dense::product<T>(
        terms_at(sum, tables_at(sum, batch, Order::value)), weights, Use::transposed);
  });
  return result;
}

template <Real T>
Slopes<T> gradients(const TrainSum<T>& sum, const Matrix<T>& points) {
  Slopes<T> result{Matrix<T>(points.rows(), sum.dim()), Matrix<T>(points.rows(), sum.dim()),
                   Vector<T>(points.rows())};
  in_batches(sum, points, "evaluating gradients", [&](Index first, const Matrix<T>& batch) {
    const Slopes<T> found = batch_gradients(sum, batch);
    result.values.middleRows(first, batch.rows()) = found.values;
    result.noise.middleRows(first, batch.rows()) = found.noise;
    result.heights.segment(first, batch.rows()) = found.heights;
  });
  return result;
}

template <Real T>
T mean(const TrainSum<T>& sum) {
  return terms_at(sum, tables_of_means(sum)).col(0).dot(sum.weights) + sum.constant;
}

template <Real T>
axis::Slope<T> mean_slope(const TrainSum<T>& sum, int axis, int side) {
  const axis::Nodes<T>& nodes = sum.on(axis).space.nodes;
  return slope_along(sum, tables_of_means(sum), 0, axis, side == 0 ? nodes.front() : nodes.back());
}

#define INSTANTIATE(T)                                                                        \
  template Matrix<T> weighted_values(const TrainSum<T>&, const Matrix<T>&, const Matrix<T>&); \
  template Slopes<T> gradients(const TrainSum<T>&, const Matrix<T>&);                         \
  template T mean(const TrainSum<T>&);                                                        \
  template axis::Slope<T> mean_slope(const TrainSum<T>&, int, int);
HYPERCHEB_FOR_EACH_REAL(INSTANTIATE)

}  // namespace hypercheb::tensor
