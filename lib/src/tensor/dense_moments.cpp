// Write core k in an orthonormal basis of its axis, as its mean M_k and its varying slices C_k. On
// either side let M be the product of the means, and R a factor of the Gram matrix of the cores:
//
//   variance = Σ_k ‖M C_k Rᵀ‖²,   first part = ‖M C_k M‖²,   total part = ‖R C_k Rᵀ‖²,
//
// and the part of a pair is ‖M C_i M C_j M‖².
#include "tensor/dense_moments.hpp"

#include <algorithm>
#include <bit>
#include <numeric>

#include "base/instantiate.hpp"
#include "base/stable_norm.hpp"
#include "blas/dense.hpp"
#include "linalg/qr.hpp"
#include "tensor/weighted_space.hpp"

namespace hypercheb::tensor {
namespace {

using dense::Use;
using std::frexp, std::ldexp;

/// matrix · 2^exponent.
template <Real T>
struct Scaled {
  Matrix<T> matrix = Matrix<T>::Ones(1, 1);
  int exponent = 0;
};

template <Real T>
Scaled<T> scaled(const Matrix<T>& matrix, int exponent) {
  int own = 0;
  frexp(matrix.cwiseAbs().maxCoeff(), &own);
  return {matrix.unaryExpr([own](const T& x) -> T { return ldexp(x, -own); }), exponent + own};
}

/// The mean of a core, and then slices whose squares sum to its variation.
template <Real T>
using Slices = std::vector<Matrix<T>>;

template <Real T>
Vector<T> means_of(const Core<T>& core, const Measures<T>& measures) {
  return measures.empty() ? core.space.means(core.series)
                          : means(core.space, core.series, measures[core.axis]);
}

template <Real T>
Slices<T> slices_of(const Core<T>& core, const Measures<T>& measures) {
  Matrix<T> series = measures.empty() ? core.space.orthonormal(core.series)
                                      : orthonormal(core.space, core.series, measures[core.axis]);
  Slices<T> slices{core.combined(series.row(0).transpose())};
  series.row(0).setZero();
  const Matrix<T> varying = dense::gram_factor<T>(std::move(series));
  for (const auto& row : varying.rowwise()) slices.push_back(core.combined(row.transpose()));
  return slices;
}

template <Real T>
std::vector<Slices<T>> slices_of(const DenseTrain<T>& train, const Measures<T>& measures,
                                 Density density = Density::square) {
  std::vector<Slices<T>> all;
  for (const Core<T>& core : train) {
    all.push_back(density == Density::square ? slices_of(core, measures)
                                             : Slices<T>{core.combined(means_of(core, measures))});
  }
  return all;
}

/// side · slice for slices first..last − 1, one below another.
template <Real T>
Matrix<T> through(const Matrix<T>& side, const Slices<T>& slices, Index first, Index last,
                  Use use) {
  Matrix<T> stack((last - first) * side.rows(),
                  use == Use::plain ? slices[0].cols() : slices[0].rows());
  for (Index j = first; j < last; ++j) {
    stack.middleRows((j - first) * side.rows(), side.rows()) =
        dense::product<T>(side, slices[j], Use::plain, use);
  }
  return stack;
}

/// M or R for each bond, of the cores before it or, transposed, of those after it.
template <Real T>
std::vector<Scaled<T>> sweep(const std::vector<Slices<T>>& cores, Density density, Use use) {
  std::vector<Scaled<T>> sides(1);
  for (std::size_t k = 0; k < cores.size(); ++k) {
    const Slices<T>& slices = cores[use == Use::plain ? k : cores.size() - 1 - k];
    const Index count = density == Density::square ? std::ssize(slices) : 1;
    const Matrix<T> stack = through(sides.back().matrix, slices, 0, count, use);
    sides.push_back(scaled(dense::gram_factor(stack), sides.back().exponent));
  }
  if (use == Use::transposed) std::ranges::reverse(sides);
  return sides;
}

/// ‖before C_k afterᵀ‖ for each core.
template <Real T>
std::vector<Scaled<T>> varying_norms(const std::vector<Slices<T>>& cores, Density on_the_left,
                                     Density on_the_right) {
  const std::vector<Scaled<T>> before = sweep(cores, on_the_left, Use::plain);
  const std::vector<Scaled<T>> after = sweep(cores, on_the_right, Use::transposed);
  std::vector<Scaled<T>> norms;
  for (std::size_t k = 0; k < cores.size(); ++k) {
    const Matrix<T> stack =
        through(before[k].matrix, cores[k], 1, std::ssize(cores[k]), Use::plain);
    const T norm =
        stable_norm(dense::product<T>(stack, after[k + 1].matrix, Use::plain, Use::transposed));
    norms.push_back(
        scaled<T>(Matrix<T>::Constant(1, 1, norm), before[k].exponent + after[k + 1].exponent));
  }
  return norms;
}

/// The train, with factors(core) for the functions of each core.
template <Real T, class Factors>
T contracted(const DenseTrain<T>& train, const Factors& factors) {
  Scaled<T> product;
  for (const Core<T>& core : train) {
    product = scaled<T>(product.matrix.lazyProduct(core.combined(factors(core))), product.exponent);
  }
  return ldexp(product.matrix(0), product.exponent);
}

/// The ends of the bins of a histogram: enough to follow the polynomials, and closer at the ends.
template <Real T>
Vector<T> bin_ends(const axis::Space<T>& space) {
  const Index bins = (2 * space.degree + 16) / std::min<Index>(space.elements(), 8);
  Vector<T> ends = Vector<T>::Constant(bins * space.elements() + 1, space.nodes.back());
  for (Index k = 0; k + 1 < ends.size(); ++k) {
    const T s = T(k % bins) / T(bins);
    ends[k] = space.nodes[k / bins] + space.width(k / bins) * s * s * (3 - 2 * s);
  }
  return ends;
}

template <Real T>
Matrix<T> normalised(const Matrix<T>& a) {
  return a / std::max<T>(a.cwiseAbs().maxCoeff(), std::numeric_limits<T>::min());
}

template <Real T>
Vector<T> bin_shares(const Core<T>& core, const Vector<T>& ends, const Measures<T>& measures) {
  Vector<T> shares =
      (ends.tail(ends.size() - 1) - ends.head(ends.size() - 1)) / core.space.length();
  for (Index k = 0; k < shares.size() && !measures.empty(); ++k) {
    shares[k] = T(measures[core.axis].probability(ends[k], ends[k + 1]));
  }
  return shares;
}

/// The cumulative mass of the bins, a column for each of `rows`. `after` stands for the later
/// cores.
template <Real T>
Matrix<T> histograms(const Core<T>& core, const Vector<T>& ends, const Measures<T>& measures,
                     const Matrix<T>& rows, const Matrix<T>& after, Density density) {
  const Index bins = ends.size() - 1;
  const Matrix<T> table =
      normalised(functions_at<T>(core, ends.head(bins) / 2 + ends.tail(bins) / 2));
  const Matrix<T> closed =
      normalised(dense::product<T>(core.weights, after, Use::plain, Use::transposed));
  // A bin where the density vanishes keeps some mass, so that the sum is never 0.
  Matrix<T> mass = Matrix<T>::Constant(bins, rows.rows(), sqrt(std::numeric_limits<T>::min()));
  for (const auto& column : closed.colwise()) {
    const Matrix<T> shares =
        dense::product<T>(rows, column.reshaped(core.left(), core.functions()));
    const Matrix<T> heights = dense::product<T>(table, shares, Use::plain, Use::transposed);
    if (density == Density::square) mass += heights.cwiseAbs2();
    if (density == Density::marginals) mass += heights.cwiseAbs();
  }
  mass.array().colwise() *= bin_shares(core, ends, measures).array();
  for (auto own : mass.colwise()) std::partial_sum(own.begin(), own.end(), own.begin());
  return mass;
}

/// Inverts a cumulative mass, which is linear within each bin, at the part u of its total.
template <Real T>
T quantile(const Vector<T>& ends, const T* mass, const T& u) {
  const Index bins = ends.size() - 1;
  const T chosen = u * mass[bins - 1];
  Index bin = 0;
  for (Index step = static_cast<Index>(std::bit_floor(static_cast<std::size_t>(bins))); step > 0;
       step /= 2) {
    bin += mass[std::min(bin + step, bins) - 1] < chosen ? step : 0;
  }
  const T below = bin > 0 ? mass[bin - 1] : T(0);
  const T part = mass[bin] > below ? (chosen - below) / (mass[bin] - below) : u;
  return std::min<T>(ends[bin] + part * (ends[bin + 1] - ends[bin]), ends[bins]);
}

/// That of a power of 2 near the largest norm.
template <Real T>
int common_exponent(const std::vector<Scaled<T>>& norms) {
  int exponent = std::numeric_limits<T>::min_exponent;
  for (const Scaled<T>& norm : norms) {
    if (norm.matrix(0) > 0) exponent = std::max(exponent, norm.exponent - 1);
  }
  return exponent;
}

template <Real T>
Vector<T> squares_by_axis(const DenseTrain<T>& train, const std::vector<Scaled<T>>& norms,
                          int exponent) {
  Vector<T> by_axis(norms.size());
  for (std::size_t k = 0; k < norms.size(); ++k) {
    by_axis[train[k].axis] = ldexp(norms[k].matrix(0), norms[k].exponent - exponent);
  }
  return by_axis.cwiseAbs2();
}

}  // namespace

template <Real T>
T mean(const DenseTrain<T>& train, const Measures<T>& measures) {
  return contracted(train, [&](const Core<T>& core) { return means_of(core, measures); });
}

template <Real T>
T mean_slope(const DenseTrain<T>& train, int axis, const T& x) {
  return contracted(train, [&](const Core<T>& core) -> Vector<T> {
    if (core.axis != axis) return core.space.means(core.series);
    return functions_at<T>(core, Vector<T>::Constant(1, x), axis::Order::slope).transpose();
  });
}

template <Real T>
T standard_deviation(const DenseTrain<T>& train, const Measures<T>& measures) {
  const auto parts = varying_norms(slices_of(train, measures), Density::marginals, Density::square);
  const int exponent = common_exponent(parts);
  return ldexp(sqrt(squares_by_axis(train, parts, exponent).sum()), exponent);
}

template <Real T>
VarianceParts<T> variance_parts(const DenseTrain<T>& train, const Measures<T>& measures) {
  const std::vector<Slices<T>> cores = slices_of(train, measures);
  const auto parts = varying_norms(cores, Density::marginals, Density::square);
  const int exponent = common_exponent(parts);
  const auto squares = [&](Density on_both_sides) {
    return squares_by_axis(train, varying_norms(cores, on_both_sides, on_both_sides), exponent);
  };
  return {ldexp(T(1), exponent), squares_by_axis(train, parts, exponent).sum(),
          squares(Density::marginals), squares(Density::square)};
}

template <Real T>
Matrix<T> pair_indices(const DenseTrain<T>& train, const Measures<T>& measures) {
  const std::vector<Slices<T>> cores = slices_of(train, measures);
  const std::vector<Scaled<T>> before = sweep(cores, Density::marginals, Use::plain);
  const std::vector<Scaled<T>> after = sweep(cores, Density::marginals, Use::transposed);
  const auto varying = [&](const Scaled<T>& side, std::size_t k, Use use) {
    return scaled(through(side.matrix, cores[k], 1, std::ssize(cores[k]), use), side.exponent);
  };
  std::vector<Scaled<T>> closings;
  for (std::size_t k = 0; k < cores.size(); ++k)
    closings.push_back(varying(after[k + 1], k, Use::transposed));
  const T deviation = standard_deviation(train, measures);
  Matrix<T> pairs = Matrix<T>::Zero(std::ssize(train), std::ssize(train));
  for (std::size_t i = 0; i < cores.size(); ++i) {
    Scaled<T> left = varying(before[i], i, Use::plain);
    for (std::size_t j = i + 1; j < cores.size(); ++j) {
      const T norm = left.matrix.lazyProduct(closings[j].matrix.transpose()).norm();
      const auto [first, second] = std::minmax(train[i].axis, train[j].axis);
      pairs(first, second) = ldexp(norm, left.exponent + closings[j].exponent) / deviation;
      left = scaled<T>(left.matrix.lazyProduct(cores[j][0]), left.exponent);
    }
  }
  return pairs.cwiseAbs2();
}

template <Real T>
Matrix<T> norms_on_faces(const DenseTrain<T>& train, const Measures<T>& measures) {
  const std::vector<Slices<T>> cores = slices_of(train, measures);
  const std::vector<Scaled<T>> before = sweep(cores, Density::square, Use::plain);
  const std::vector<Scaled<T>> after = sweep(cores, Density::square, Use::transposed);
  Matrix<T> norms(train.size(), 2);
  for (std::size_t k = 0; k < train.size(); ++k) {
    const Core<T>& core = train[k];
    const Matrix<T> ends =
        functions_at<T>(core, Vector<T>{{core.space.nodes.front(), core.space.nodes.back()}});
    for (const int side : {0, 1}) {
      const Matrix<T> left =
          dense::product<T>(before[k].matrix, core.combined(ends.row(side).transpose()));
      norms(core.axis, side) = ldexp(
          stable_norm(dense::product<T>(left, after[k + 1].matrix, Use::plain, Use::transposed)),
          before[k].exponent + after[k + 1].exponent);
    }
  }
  return norms;
}

template <Real T>
Matrix<T> draw(const DenseTrain<T>& train, const Measures<T>& measures, Density density,
               Index count, Random& random) {
  const std::vector<Scaled<T>> after =
      sweep(slices_of(train, measures, density), density, Use::transposed);
  Matrix<T> points(count, train.size()), rows = Matrix<T>::Ones(count, 1);
  for (std::size_t k = 0; k < train.size() && count > 0; ++k) {
    const Core<T>& core = train[k];
    const Vector<T> ends = bin_ends(core.space);
    // Across a bond of rank 1 the earlier coordinates do not matter.
    if (core.left() == 1) rows.setOnes();
    const Matrix<T> mass =
        histograms<T>(core, ends, measures, rows.topRows(core.left() == 1 ? 1 : count),
                      after[k + 1].matrix, density);
    for (Index i = 0; i < count; ++i) {
      points(i, core.axis) =
          quantile(ends, &mass(0, core.left() == 1 ? 0 : i), T(random.uniform()));
    }
    if (core.right() == 1) {
      rows.resize(count, 1);
      continue;
    }
    rows = carried(rows, functions_at<T>(core, points.col(core.axis)), core.weights);
    rows.array().colwise() /=
        rows.cwiseAbs().rowwise().maxCoeff().cwiseMax(std::numeric_limits<T>::min()).eval().array();
  }
  return points;
}

#define INSTANTIATE(T)                                                                \
  template T standard_deviation(const DenseTrain<T>&, const Measures<T>&);            \
  template T mean(const DenseTrain<T>&, const Measures<T>&);                          \
  template T mean_slope(const DenseTrain<T>&, int, const T&);                         \
  template VarianceParts<T> variance_parts(const DenseTrain<T>&, const Measures<T>&); \
  template Matrix<T> pair_indices(const DenseTrain<T>&, const Measures<T>&);          \
  template Matrix<T> norms_on_faces(const DenseTrain<T>&, const Measures<T>&);        \
  template Matrix<T> draw(const DenseTrain<T>&, const Measures<T>&, Density, Index, Random&);
HYPERCHEB_FOR_EACH_REAL(INSTANTIATE)

}  // namespace hypercheb::tensor
