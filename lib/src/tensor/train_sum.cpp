// For two factors on one axis, the mean of the product is M = μμ′ + C, with C their covariance. So
//
//   Var u = Σ_q ⟨μμ′ … μμ′ C_q M … M⟩,   the total part of axis q = ⟨M … M C_q M … M⟩,
//
// where ⟨…⟩ contracts the train of all pairs of links. No square of the mean is ever subtracted.
#include "tensor/train_sum.hpp"

#include <algorithm>

#include "base/instantiate.hpp"
#include "base/largest.hpp"
#include "base/report_progress.hpp"
#include "blas/dense.hpp"
#include "machine/parallel.hpp"

namespace hypercheb::tensor {
namespace {

/// A TrainSum with its factors in orthonormal bases, as columns.
template <Real T>
struct Orthonormal {
  Train<T> train;
  Vector<T> weights;
  std::vector<int> group_of_axis;
  std::vector<Matrix<T>> series = {};

  int dim() const { return static_cast<int>(train.size()); }
  Index terms() const { return weights.size(); }
  Index factors(int axis) const { return series[group_of_axis[axis]].cols() / terms(); }
};

/// Scales each factor to a largest norm of 1 over the terms. Returns the norms.
template <Real T>
Vector<T> normalise_factors(Matrix<T>& series, Index terms) {
  Vector<T> norms(series.cols() / terms);
  for (Index f = 0; f < norms.size(); ++f) {
    auto factor = series.middleCols(f * terms, terms);
    norms[f] = factor.colwise().stableNorm().maxCoeff();
    if (norms[f] > 0) factor /= norms[f];
  }
  return norms;
}

/// Scales every node to a size near 1, so that squares stay in range. Returns the whole's size.
template <Real T>
T normalise(Orthonormal<T>& sum) {
  using std::hypot;
  std::vector<Vector<T>> norms;
  for (Matrix<T>& series : sum.series) norms.push_back(normalise_factors(series, sum.terms()));
  Vector<T> later = Vector<T>::Ones(1);
  for (int axis = sum.dim() - 1; axis >= 0; --axis) {
    Layer<T>& layer = sum.train[axis];
    Vector<T> sizes = Vector<T>::Zero(layer.width);
    for (Link<T>& link : layer.links) {
      link.weight *= norms[sum.group_of_axis[axis]][link.factor] * later[link.to];
      sizes[link.from] = hypot(sizes[link.from], link.weight);
    }
    for (Link<T>& link : layer.links) link.weight /= link.weight == 0 ? T(1) : sizes[link.from];
    later = std::move(sizes);
  }
  const T heaviest = largest(sum.weights);
  sum.weights /= heaviest;
  return later[0] * heaviest;
}

/// The train of the product of two terms. A pair (a, b) of nodes or factors is a · count + b.
template <Real T>
Train<T> pairs_of_links(const Orthonormal<T>& sum) {
  Train<T> pairs(sum.dim());
  for (int axis = 0; axis < sum.dim(); ++axis) {
    const Layer<T>& layer = sum.train[axis];
    const int next = axis + 1 < sum.dim() ? sum.train[axis + 1].width : 1;
    const auto factors = static_cast<int>(sum.factors(axis));
    pairs[axis].width = layer.width * layer.width;
    for (const Link<T>& a : layer.links) {
      for (const Link<T>& b : layer.links) {
        pairs[axis].links.push_back({a.from * layer.width + b.from, a.to * next + b.to,
                                     a.factor * factors + b.factor, a.weight * b.weight});
      }
    }
    std::ranges::stable_sort(pairs[axis].links, {}, &Link<T>::from);
  }
  return pairs;
}

/// A row for each term, and a column for each factor or pair of factors; one for each group.
template <Real T>
using AxisTables = std::vector<Matrix<T>>;

/// The values of the nodes of each layer, for one run of terms.
template <Real T>
class Pass {
 public:
  Pass(const Train<T>& train, const std::vector<int>& groups)
      : train_(train), groups_(groups), values_(node_values(train)) {}

  const LaneValues<T>& operator[](int layer) const { return values_[layer]; }

  /// Sums the paths that arrive at each node, starting from `weights`.
  void forward(const AxisTables<T>& tables, Index first, const Vector<T>& weights) {
    values_[0] = weights.segment(first, lanes);
    for (int q = 0; q < std::ssize(train_); ++q) {
      step(q, Direction::forward, tables, first, values_[q], values_[q + 1]);
    }
  }

  /// Sums the paths that leave each node.
  void backward(const AxisTables<T>& tables, Index first) { backward(tables, first, *this); }

  /// Sums the paths that cross one layer with `tables`, and go on as in `rest`.
  void backward(const AxisTables<T>& tables, Index first, const Pass& rest) {
    for (int q = static_cast<int>(train_.size()) - 1; q >= 0; --q) {
      step(q, Direction::backward, tables, first, rest[q + 1], values_[q]);
    }
  }

 private:
  void step(int axis, Direction direction, const AxisTables<T>& tables, Index first,
            const LaneValues<T>& in, LaneValues<T>& out) const {
    const Matrix<T>& table = tables[groups_[axis]];
    carry(train_[axis], direction, table.size() == 0 ? nullptr : &table(first, 0), table.rows(), in,
          out);
  }

  const Train<T>& train_;
  const std::vector<int>& groups_;
  std::vector<LaneValues<T>> values_;
};

/// The mean over all the other axes is a series, whose squares sum to the first part.
template <Real T>
Vector<T> first_parts(const Orthonormal<T>& sum) {
  AxisTables<T> means, shares;
  for (const Matrix<T>& series : sum.series) {
    means.push_back(series.row(0).reshaped(sum.terms(), series.cols() / sum.terms()));
  }
  for (int q = 0; q < sum.dim(); ++q)
    shares.push_back(Matrix<T>::Zero(sum.terms(), sum.factors(q)));
  Pass<T> arriving(sum.train, sum.group_of_axis), leaving = arriving;
  for (Index first = 0; first < sum.terms(); first += lanes) {
    arriving.forward(means, first, sum.weights);
    leaving.backward(means, first);
    for (int q = 0; q < sum.dim(); ++q) {
      for (const auto& [from, to, factor, weight] : sum.train[q].links) {
        shares[q].col(factor).segment(first, lanes) +=
            weight * arriving[q].col(from).cwiseProduct(leaving[q + 1].col(to));
      }
    }
  }
  Vector<T> parts(sum.dim());
  for (int q = 0; q < sum.dim(); ++q) {
    const Vector<T> marginal = sum.series[sum.group_of_axis[q]] * shares[q].reshaped();
    parts[q] = marginal.tail(marginal.size() - 1).squaredNorm();
  }
  return parts;
}

/// μμ′, C and M, between the factors of one term and those of every term.
template <Real T>
struct Moments {
  AxisTables<T> means, covariances, products;

  Moments(const Orthonormal<T>& sum, Index term) {
    for (const Matrix<T>& series : sum.series) {
      const Index factors = series.cols() / sum.terms();
      Matrix<T> own = series(Eigen::all, Eigen::seqN(term, factors, sum.terms()));
      const Matrix<T> outer = series.row(0).transpose() * own.row(0);
      own.row(0).setZero();
      means.push_back(outer.reshaped(sum.terms(), factors * factors));
      covariances.push_back(dense::product<T>(series, own, dense::Use::transposed)
                                .reshaped(sum.terms(), factors * factors));
      products.push_back(means.back() + covariances.back());
    }
  }
};

/// What the pairs of `term` and the terms up to it add to the total parts, then to the variance,
/// and then to the sum of the absolute values of its terms.
template <Real T>
Vector<T> parts_of_pairs(const Orthonormal<T>& sum, const Train<T>& pairs, Index term) {
  const int dim = sum.dim();
  const Moments<T> moments(sum, term);
  Vector<T> weights = Vector<T>::Zero(sum.terms()), parts = Vector<T>::Zero(dim + 2);
  weights.head(term + 1) = 2 * sum.weights[term] * sum.weights.head(term + 1);
  weights[term] /= 2;
  Pass<T> leaving(pairs, sum.group_of_axis), varying = leaving, arriving = leaving;
  for (Index first = 0; first <= term; first += lanes) {
    leaving.backward(moments.products, first);
    varying.backward(moments.covariances, first, leaving);
    arriving.forward(moments.products, first, weights);
    for (int q = 0; q < dim; ++q) parts[q] += arriving[q].cwiseProduct(varying[q]).sum();
    arriving.forward(moments.means, first, weights);
    for (int q = 0; q < dim; ++q) {
      parts[dim] += arriving[q].cwiseProduct(varying[q]).sum();
      parts[dim + 1] += arriving[q].cwiseProduct(varying[q]).cwiseAbs().sum();
    }
  }
  return parts;
}

template <Real T>
double work_by_pairs(const TrainSum<T>& sum) {
  double pairs = 0;
  for (const Layer<T>& layer : sum.train) pairs += 4 * std::pow(layer.links.size(), 2);
  for (const auto& [space, series, noise] : sum.groups) {
    pairs += static_cast<double>(space.size()) * std::pow(series.rows() / sum.terms(), 2);
  }
  return pairs * std::pow(sum.terms(), 2);
}

template <Real T>
double work_by_coefficients(const TrainSum<T>& sum) {
  if (sum.dim() != 2) return std::numeric_limits<double>::infinity();
  const auto columns = static_cast<double>(sum.on(1).space.size());
  return (static_cast<double>(sum.on(0).space.size() * sum.train[1].width +
                              link_count(sum.train))) *
         columns * static_cast<double>(sum.terms());
}

template <Real T>
VarianceParts<T> parts_by_coefficients(const TrainSum<T>& sum) {
  const auto orthonormal = [&](int axis) -> Matrix<T> {
    return sum.on(axis).space.orthonormal(sum.on(axis).series).transpose();
  };
  Matrix<T> squares = multiply_out(sum, orthonormal(0), orthonormal(1));
  const T unit = std::max<T>(squares.cwiseAbs().maxCoeff(), std::numeric_limits<T>::min());
  squares = (squares / unit).cwiseAbs2();
  squares(0, 0) = 0;
  const Vector<T> first{{squares.col(0).sum(), squares.row(0).sum()}};
  const T mixed = squares.bottomRightCorner(squares.rows() - 1, squares.cols() - 1).sum();
  return {unit, first.sum() + mixed, first, first.array() + mixed};
}

}  // namespace

template <Real T>
Matrix<T> multiply_out(const TrainSum<T>& sum, const Matrix<T>& first, const Matrix<T>& last) {
  const Index terms = sum.terms(), width = sum.dim() == 1 ? 1 : sum.train[1].width;
  const auto at_nodes = [&](int axis, const Matrix<T>& factors, int Link<T>::*node) {
    Matrix<T> result = Matrix<T>::Zero(terms * width, factors.cols());
    for (const Link<T>& link : sum.train[axis].links) {
      result.middleRows(terms * link.*node, terms) +=
          link.weight * factors.middleRows(terms * link.factor, terms);
    }
    return result;
  };
  const Vector<T> weights = sum.weights.replicate(width, 1);
  const Matrix<T> right = sum.dim() == 1 ? Matrix<T>(weights)
                                         : weights.asDiagonal() * at_nodes(1, last, &Link<T>::from);
  return dense::product<T>(at_nodes(0, first, &Link<T>::to), right, dense::Use::transposed);
}

template <Real T>
VarianceParts<T> variance_parts(const TrainSum<T>& given) {
  if (work_by_coefficients(given) < work_by_pairs(given)) return parts_by_coefficients(given);
  Orthonormal<T> sum{given.train, given.weights, given.group_of_axis};
  for (const auto& [space, series, noise] : given.groups)
    sum.series.push_back(space.orthonormal(series));
  const T unit = normalise(sum);
  const Train<T> pairs = pairs_of_links(sum);
  Matrix<T> parts(sum.dim() + 2, sum.terms());
  parallel_for(sum.terms(), true, [&](Index term) {
    parts.col(term) = parts_of_pairs(sum, pairs, term);
    report_progress("summing the variance", std::pow(fraction(term, sum.terms()), 2));
  });
  const Vector<T> sums = parts.rowwise().sum().cwiseMax(T(0));
  return {unit, sums[sum.dim()], first_parts(sum), sums.head(sum.dim()),
          T(16 + sum.dim()) * epsilon<T>() * sums[sum.dim() + 1]};
}

template <Real T>
double variance_work(const TrainSum<T>& sum) {
  return std::min(work_by_pairs(sum), work_by_coefficients(sum));
}

#define INSTANTIATE(T)                                                                     \
  template Matrix<T> multiply_out(const TrainSum<T>&, const Matrix<T>&, const Matrix<T>&); \
  template VarianceParts<T> variance_parts(const TrainSum<T>&);                            \
  template double variance_work(const TrainSum<T>&);
HYPERCHEB_FOR_EACH_REAL(INSTANTIATE)

}  // namespace hypercheb::tensor
