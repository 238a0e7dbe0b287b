#include "approximation/samples/levels.hpp"

#include <algorithm>

#include "base/instantiate.hpp"
#include "expansion/evaluation.hpp"
#include "hypercheb/polynomial/gauss.hpp"
#include "linalg/qr.hpp"

namespace hypercheb {
namespace {

/// Coordinates closer than this are equal.
constexpr double same_level = 2e-7;

struct Clusters {
  std::vector<double> centres;
  double widest = 0, least_gap = 2;
};

/// Splits ascending coordinates at each gap that is over `gap`.
Clusters split_at_gaps(const Vector<double>& sorted, double gap) {
  Clusters clusters;
  for (Index start = 0, end = 1; end <= sorted.size(); ++end) {
    if (end < sorted.size()) {
      if (sorted[end] - sorted[end - 1] <= gap) continue;
      clusters.least_gap = std::min(clusters.least_gap, sorted[end] - sorted[end - 1]);
    }
    clusters.centres.push_back((sorted[start] + sorted[end - 1]) / 2);
    clusters.widest = std::max(clusters.widest, sorted[end - 1] - sorted[start]);
    start = end;
  }
  return clusters;
}

/// A setting that was measured scatters about its level, but far less than the levels are apart.
Levels levels_of(Vector<double> column, Index most) {
  std::sort(column.begin(), column.end());
  const Clusters exact = split_at_gaps(column, same_level);
  Levels levels{std::ssize(exact.centres)};
  const double span = column[column.size() - 1] - column[0];
  for (int halvings = 3; std::ldexp(span, -halvings) > same_level; ++halvings) {
    const Clusters rough = split_at_gaps(column, std::ldexp(span, -halvings));
    if (std::ssize(rough.centres) > most) return levels;
    if (rough.centres.size() > 1 && 10 * rough.widest <= rough.least_gap) {
      return {levels.distinct, rough.centres};
    }
  }
  if (levels.distinct <= most) levels.nodes = exact.centres;
  return levels;
}

/// max |2^(k−2) ∏ (x − node)| for k nodes, and at least 1. It is the error of interpolation if the
/// next divided difference equals that of T_(k−1); on equally spaced nodes it grows exponentially.
double interpolation_gain(const std::vector<double>& nodes) {
  double largest = 0;
  for (const double x : chebyshev_lobatto_nodes<double>(4 * static_cast<int>(nodes.size()) + 1)) {
    double exponent = -1;
    for (const double node : nodes) exponent += std::log2(2 * abs(x - node));
    largest = std::max(largest, exponent);
  }
  return std::exp2(largest);
}

/// The largest standard error in [−1, 1] of a fit of this degree, for unit errors at the nodes.
double regression_gain(const std::vector<double>& nodes, int degree) {
  const IndexSet line = IndexSet::total(1, degree);
  const Matrix<double> at = Eigen::Map<const Vector<double>>(nodes.data(), std::ssize(nodes));
  const auto solved = dense::least_squares<double>(
      basis_matrix(line, Basis::chebyshev, at), Vector<double>::Zero(at.rows()),
      basis_matrix<double>(line, Basis::chebyshev,
                           chebyshev_lobatto_nodes<double>(4 * degree + 1)));
  return solved.rank > degree ? sqrt(solved.other_leverage) : 1 / epsilon<double>();
}

/// For each axis q, Σ |c_m| over the members with m_q ≥ k − 1, and over those with m_q = k − 2 > 0,
/// where k is its number of levels.
template <Real T>
Matrix<T> highest_terms_by_axis(const Expansion<T>& f, const std::vector<Levels>& axes) {
  Matrix<T> sums = Matrix<T>::Zero(f.dim(), 2);
  std::vector<Entry> entries;
  for (Member m = 0; m < f.indices().size(); ++m) {
    f.indices().entries(m, entries);
    for (const auto [axis, degree] : entries) {
      const Index spare = std::max<Index>(axes[axis].count() - 1 - degree, 0);
      if (spare < 2) sums(axis, spare) += abs(f.coefficients()[m]);
    }
  }
  return sums;
}

}  // namespace

Index count_distinct(Vector<double> column) {
  std::sort(column.begin(), column.end());
  return std::ssize(split_at_gaps(column, same_level).centres);
}

std::vector<Levels> find_levels(const Matrix<double>& points, Index places) {
  std::vector<Levels> axes(points.cols());
  for (Index q = 0; q < points.cols(); ++q) {
    axes[q] = levels_of(points.col(q), std::max(short_axis, places / 2));
  }
  return axes;
}

template <Real T>
Vector<T> errors_between_levels(const Expansion<T>& f, const std::vector<Levels>& axes,
                                const T& misfit, const T& magnitude) {
  const Matrix<T> highest = highest_terms_by_axis(f, axes);
  const auto bounded = [](double gain) { return T(std::min(gain, 1 / double(epsilon<T>()))); };
  Vector<T> errors = Vector<T>::Zero(f.dim());
  for (int q = 0; q < f.dim(); ++q) {
    const int degree = f.indices().max_degree(q);
    const Index count = axes[q].count(), spare = count - 1 - degree;
    if (count == 0) continue;
    if (spare < 2) {
      // Symmetry can cancel the highest term, so the one before it counts too.
      errors[q] = bounded(interpolation_gain(axes[q].nodes)) *
                  std::max<T>(highest(q, 0), highest(q, 1) / (count > short_axis ? 4 : 2));
    } else if (degree > 0) {
      // A misfit is the same at all the samples of a level, so it does not average out among them.
      errors[q] =
          misfit * sqrt(T(count) / T(spare)) * bounded(regression_gain(axes[q].nodes, degree));
    }
    if (count <= 2) errors[q] = std::max(errors[q], magnitude);
  }
  return errors;
}

#define INSTANTIATE(T)                                                                      \
  template Vector<T> errors_between_levels(const Expansion<T>&, const std::vector<Levels>&, \
                                           const T&, const T&);
HYPERCHEB_FOR_EACH_REAL(INSTANTIATE)

}  // namespace hypercheb
