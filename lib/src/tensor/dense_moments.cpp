// Write core k in an orthonormal basis of its axis, as its mean M_k and its varying slices C_k. On
// either side let M be the product of the means, and R a factor of the Gram matrix of the cores:
//
//   variance = Σ_k ‖M C_k Rᵀ‖²,   first part = ‖M C_k M‖²,   total part = ‖R C_k Rᵀ‖².
#include "tensor/dense_moments.hpp"

#include <algorithm>
#include <numeric>

#include "base/instantiate.hpp"
#include "blas/dense.hpp"
#include "linalg/qr.hpp"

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
Slices<T> slices_of(const Core<T>& core) {
  Matrix<T> series = core.space.orthonormal(core.series);
  Slices<T> slices{core.combined(series.row(0).transpose())};
  series.row(0).setZero();
  const Matrix<T> varying = dense::gram_factor<T>(std::move(series));
  for (const auto& row : varying.rowwise()) slices.push_back(core.combined(row.transpose()));
  return slices;
}

template <Real T>
std::vector<Slices<T>> slices_of(const DenseTrain<T>& train) {
  std::vector<Slices<T>> all;
  for (const Core<T>& core : train) all.push_back(slices_of(core));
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
std::vector<Scaled<T>> varying_norms(const std::vector<Slices<T>>& cores,
                                     const std::vector<Scaled<T>>& before,
                                     const std::vector<Scaled<T>>& after) {
  std::vector<Scaled<T>> norms;
  for (std::size_t k = 0; k < cores.size(); ++k) {
    const Matrix<T> stack =
        through(before[k].matrix, cores[k], 1, std::ssize(cores[k]), Use::plain);
    const T norm =
        dense::product<T>(stack, after[k + 1].matrix, Use::plain, Use::transposed).stableNorm();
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

/// The ends of the bins of a histogram: enough to follow each element's polynomials.
template <Real T>
Vector<T> bin_ends(const axis::Space<T>& space) {
  const Index bins = (2 * space.degree + 16) / std::min<Index>(space.elements(), 8);
  Vector<T> ends = Vector<T>::Constant(bins * space.elements() + 1, space.nodes.back());
  for (Index k = 0; k + 1 < ends.size(); ++k) {
    const double angle = pi<double>() * static_cast<double>(k % bins) / static_cast<double>(bins);
    ends[k] = space.nodes[k / bins] + space.width(k / bins) * T((1 - cos(angle)) / 2);
  }
  return ends;
}

/// `heights` has a row for each bin. Where they all vanish, the draw is uniform.
template <Real T>
T draw_coordinate(const Vector<T>& ends, const Matrix<T>& heights, Density density,
                  std::mt19937_64& random) {
  const Index bins = heights.rows();
  const T unit = heights.cwiseAbs().maxCoeff();
  Vector<T> mass = ends.tail(bins) - ends.head(bins);
  if (unit > 0 && density == Density::square)
    mass.array() *= (heights / unit).rowwise().squaredNorm().array();
  if (unit > 0 && density == Density::marginals)
    mass.array() *= (heights.col(0) / unit).array().abs();
  std::partial_sum(mass.begin(), mass.end(), mass.begin());
  const T chosen = T(uniform(random)) * mass[bins - 1];
  const Index bin = std::upper_bound(mass.begin(), mass.end() - 1, chosen) - mass.begin();
  return std::min<T>(ends[bin] + T(uniform(random)) * (ends[bin + 1] - ends[bin]), ends[bins]);
}

}  // namespace

template <Real T>
T mean(const DenseTrain<T>& train) {
  return contracted(train, [](const Core<T>& core) { return core.space.means(core.series); });
}

template <Real T>
T mean_slope(const DenseTrain<T>& train, int axis, const T& x) {
  return contracted(train, [&](const Core<T>& core) -> Vector<T> {
    if (core.axis != axis) return core.space.means(core.series);
    return functions_at<T>(core, Vector<T>::Constant(1, x), axis::Order::slope).transpose();
  });
}

template <Real T>
VarianceParts<T> variance_parts(const DenseTrain<T>& train) {
  const std::vector<Slices<T>> cores = slices_of(train);
  const auto norms = [&](Density before, Density after) {
    return varying_norms(cores, sweep(cores, before, Use::plain),
                         sweep(cores, after, Use::transposed));
  };
  const auto parts = norms(Density::marginals, Density::square);
  int exponent = std::numeric_limits<T>::min_exponent;
  for (const Scaled<T>& part : parts) {
    if (part.matrix(0) > 0) exponent = std::max(exponent, part.exponent - 1);
  }
  const auto squares = [&](const std::vector<Scaled<T>>& roots) {
    Vector<T> by_axis(roots.size());
    for (std::size_t k = 0; k < roots.size(); ++k) {
      by_axis[train[k].axis] = ldexp(roots[k].matrix(0), roots[k].exponent - exponent);
    }
    return Vector<T>(by_axis.cwiseAbs2());
  };
  return {ldexp(T(1), exponent), squares(parts).sum(),
          squares(norms(Density::marginals, Density::marginals)),
          squares(norms(Density::square, Density::square))};
}

template <Real T>
Matrix<T> draw(const DenseTrain<T>& train, Density density, Index count, std::mt19937_64& random) {
  const std::vector<Scaled<T>> after = sweep(slices_of(train), density, Use::transposed);
  Matrix<T> points(count, train.size()), rows = Matrix<T>::Ones(count, 1);
  for (std::size_t k = 0; k < train.size() && count > 0; ++k) {
    const Core<T>& core = train[k];
    const Vector<T> ends = bin_ends(core.space);
    const Index bins = ends.size() - 1;
    const Matrix<T> table = functions_at<T>(core, ends.head(bins) / 2 + ends.tail(bins) / 2);
    const Matrix<T> closed =
        dense::product<T>(core.weights, after[k + 1].matrix, Use::plain, Use::transposed);
    // Column i holds, for point i, the weight of each function in each column of `closed`.
    const Matrix<T> shares =
        dense::product<T>(closed.reshaped(core.left(), closed.size() / core.left()), rows,
                          Use::transposed, Use::transposed);
    for (Index i = 0; i < count; ++i) {
      const Matrix<T> own = shares.col(i).reshaped(core.functions(), closed.cols());
      points(i, core.axis) = draw_coordinate(ends, dense::product<T>(table, own), density, random);
    }
    rows = carried(rows, functions_at<T>(core, points.col(core.axis)), core.weights);
    for (auto row : rows.rowwise()) {
      row /= std::max<T>(row.cwiseAbs().maxCoeff(), std::numeric_limits<T>::min());
    }
  }
  return points;
}

#define INSTANTIATE(T)                                            \
  template T mean(const DenseTrain<T>&);                          \
  template T mean_slope(const DenseTrain<T>&, int, const T&);     \
  template VarianceParts<T> variance_parts(const DenseTrain<T>&); \
  template Matrix<T> draw(const DenseTrain<T>&, Density, Index, std::mt19937_64&);
HYPERCHEB_FOR_EACH_REAL(INSTANTIATE)

}  // namespace hypercheb::tensor
