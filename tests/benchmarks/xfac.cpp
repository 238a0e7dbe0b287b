// Built only where xfac's headers are found. Its TCI1 is stopped by the true error. It pays nothing
// for measuring that, for its first pivot, or for the search for the coarsest grid that will do.
#define ARMA_NO_DEBUG
#define ARMA_WARN_LEVEL 0
#include <xfac/tensor/tensor_ci.h>

#include <cstdlib>
#include <utility>

#include "blas/dense.hpp"
#include "hypercheb/polynomial/basis.hpp"
#include "hypercheb/polynomial/cosine_transform.hpp"
#include "hypercheb/polynomial/gauss.hpp"
#include "train_cases.hpp"

namespace hypercheb::bench {
namespace {

constexpr double least_target = 2.5e-8;
constexpr double most_seconds = 8;
constexpr int most_nodes = 300;

/// Takes the rows of a Vandermonde matrix, or the means of the basis, to weights of the nodes.
Matrix<double> node_weights(const Matrix<double>& basis) {
  const Matrix<double> identity = Matrix<double>::Identity(basis.cols(), basis.cols());
  return dense::product<double>(basis, chebyshev_coefficients(ChebyshevNodes::lobatto, identity));
}

Matrix<double> interpolation(const Vector<double>& x, int nodes) {
  return node_weights(vandermonde(Basis::chebyshev, x, nodes - 1));
}

Vector<double> on_axis(const Box<double>& box, int axis, const Vector<double>& x) {
  return box.centre(axis) + box.half_width(axis) * x.array();
}

/// Raises each size until it resolves the fibres through the centre, the ends of the diagonal and
/// five random points, each to this part of its largest value.
void resolve_fibres(const TrainCase& row, double tolerance, std::vector<int>& sizes) {
  Matrix<double> through = random_points(row.box.dim(), 8);
  through.topRows(3).colwise() = Eigen::Vector3d(-1, 0, 1);
  through = row.box.from_reference(through);
  const Vector<double> probes = Vector<double>::LinSpaced(32, -1, 1);
  for (int q = 0; q < row.box.dim(); ++q) {
    const auto fibres = [&](const Vector<double>& x) {
      const Vector<double> line = on_axis(row.box, q, x);
      Matrix<double> values(x.size(), through.rows());
      for (Index j = 0; j < values.cols(); ++j) {
        Vector<double> point = through.row(j);
        for (Index i = 0; i < x.size(); ++i) {
          point[q] = line[i];
          values(i, j) = row.f(point);
        }
      }
      return values;
    };
    const Matrix<double> exact = fibres(probes);
    const Eigen::RowVectorXd allowed = tolerance * exact.cwiseAbs().colwise().maxCoeff();
    for (int& n = sizes[q]; n < most_nodes; ++n) {
      const Matrix<double> misses =
          interpolation(probes, n) * fibres(chebyshev_lobatto_nodes<double>(n)) - exact;
      if ((misses.cwiseAbs().colwise().maxCoeff() - allowed).maxCoeff() <= 0) break;
    }
  }
}

/// The train with each core summed against `weights(axis, nodes)`, which is count × nodes.
template <class Weights>
Vector<double> contract(const xfac::TensorTrain<double>& train, Index count, Weights weights) {
  Matrix<double> left = Matrix<double>::Ones(count, 1);
  for (int q = 0; const arma::cube& core : train.M) {
    const auto nodes = static_cast<int>(core.n_cols), rank = static_cast<int>(core.n_slices);
    const Matrix<double> w = weights(q++, nodes);
    const Matrix<double> wide = dense::product<double>(
        left, Eigen::Map<const Matrix<double>>(core.memptr(), left.cols(), Index{nodes} * rank));
    left.resize(count, rank);
    for (Index j = 0; j < rank; ++j) {
      left.col(j) = wide.middleCols(j * nodes, nodes).cwiseProduct(w).rowwise().sum();
    }
  }
  return left;
}

double true_error(const xfac::TensorCI1<double>& cross, const Judge& judge, double enough) try {
  const xfac::TensorTrain<double> train = cross.get_TensorTrain();
  const Vector<double> mean = contract(train, 1, [](int, int nodes) {
    return node_weights(basis_means<double>(Basis::chebyshev, nodes - 1).transpose());
  });
  const auto values = [&train](const Matrix<double>& points) {
    return contract(train, points.rows(),
                    [&](int q, int nodes) { return interpolation(points.col(q), nodes); });
  };
  return judge.error(mean[0], values, enough);
} catch (const std::runtime_error&) {  // A singular matrix of pivots.
  return std::numeric_limits<double>::infinity();
}

/// f at the indices of a grid.
class Tensor {
 public:
  Tensor(const TrainCase& row, const std::vector<int>& sizes) : f_(row.f), point_(row.box.dim()) {
    for (int q = 0; q < row.box.dim(); ++q) {
      nodes_.push_back(on_axis(row.box, q, chebyshev_lobatto_nodes<double>(sizes[q])));
    }
  }

  double operator()(const std::vector<int>& index) {
    for (Index q = 0; q < point_.size(); ++q) point_[q] = nodes_[q][index[q]];
    return f_(point_);
  }

  /// The index of the largest |f| among 256 random ones.
  std::vector<int> first_pivot() {
    const auto dim = static_cast<int>(point_.size());
    const Matrix<double> draws = uniform_points<double>(PointKind::random, dim, 256);
    std::vector<int> best, index(dim);
    for (const auto& draw : draws.rowwise()) {
      for (int q = 0; q < dim; ++q) {
        index[q] = static_cast<int>(draw[q] * static_cast<double>(nodes_[q].size()));
      }
      if (best.empty() || abs((*this)(index)) > abs((*this)(best))) best = index;
    }
    return best;
  }

 private:
  double (*f_)(const Vector<double>&);
  Vector<double> point_;
  std::vector<Vector<double>> nodes_;
};

/// Sweeps until the target is met, the time is up, or four sweeps add under 8% to the samples.
/// The error is the least that was reached.
TrainCost sweep(const TrainCase& row, const std::vector<int>& sizes, const Judge& judge,
                double target) {
  Tensor tensor(row, sizes);
  // With the default of 1e-12 it stalls on a corner peak.
  const xfac::TensorCI1Param options{.reltol = row.name.starts_with("corner") ? 1e-24 : 1e-12,
                                     .pivot1 = tensor.first_pivot()};
  const auto begin = [&] {
    std::srand(1);  // Its search for pivots calls rand(), and a repeat must take the same path.
    return xfac::TensorCI1<double>(std::ref(tensor), sizes, options);
  };
  double start = omp_get_wtime(), seconds = 0, error = std::numeric_limits<double>::infinity();
  xfac::TensorCI1<double> cross = begin();
  std::vector<double> samples;
  for (;; cross.iterate()) {
    seconds += omp_get_wtime() - start;
    samples.push_back(static_cast<double>(cross.f.nEval()));
    const bool stalled = samples.size() > 4 && samples.back() < 1.08 * samples.end()[-5];
    error = std::min(error, true_error(cross, judge, error));
    if (error < target || stalled || seconds > most_seconds) break;
    start = omp_get_wtime();
  }
  if (error < target) seconds = best_seconds(seconds, [&] { begin().iterate(cross.cIter); });
  return {static_cast<Index>(cross.f.nEval()), seconds, error, error < target};
}

/// The target is our true error, if our fit succeeded and that is above the least target.
/// The errors of the axes add up, so a miss by under 10,000 times earns a finer grid.
TrainCost fit_with_xfac(const TrainCase& row) {
  const TrainCost& ours = our_train(row).cost;
  const double target = ours.succeeded ? std::max(least_target, ours.error) : least_target;
  const Judge judge(row);
  std::vector<int> sizes(row.box.dim(), 2), tried;
  TrainCost cost;
  for (int step = 0; step < 6; ++step) {
    resolve_fibres(row, target / std::pow(4, step), sizes);
    if (std::exchange(tried, sizes) != sizes) cost = sweep(row, sizes, judge, target);
    if (cost.succeeded || cost.error > 1e4 * target) break;
  }
  return cost;
}

[[maybe_unused]] const bool registered = [] {
  for (const TrainCase& row : train_cases()) {
    add("trains/xfac/" + row.name, 1, [&row](auto& state) {
      while (state.KeepRunning()) fit_with_xfac(row).report(state);
    })->Iterations(1);
  }
  return true;
}();

}  // namespace
}  // namespace hypercheb::bench
