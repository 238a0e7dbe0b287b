#include "approximation/samples/regression/prior.hpp"

#include <algorithm>
#include <functional>
#include <queue>

#include "approximation/samples/regression/minimise.hpp"
#include "blas/dense.hpp"

namespace hypercheb::regression {
namespace {

using dense::Use;

/// The search is in the vector (log a, log r, log noise), within these bounds.
struct Range {
  double least, start, most;
};
constexpr Range log_size_range{-30, -3, 1}, log_rate_range{-10, -2, -0.1},
    log_noise_range{-28, -8, 3};
constexpr int most_evaluations = 80;

Prior prior_of(const Vector<double>& parameters) {
  const Index dim = parameters.size() / 2;
  return {parameters.head(dim), parameters.segment(dim, dim), std::exp(parameters[2 * dim])};
}

/// w_q(1), …, w_q(degree).
Vector<double> axis_variances(const Prior& prior, Index axis, Index degree) {
  Vector<double> w(degree);
  for (Index k = 0; k < degree; ++k) {
    w[k] = std::exp(prior.log_size[axis] + static_cast<double>(k) * prior.log_rate[axis]);
  }
  return w;
}

/// The covariance of the samples is K + noise · I, where K is the entrywise product of the matrices
/// K_q = 1 + P_q diag(w_q) P_qᵀ. That sums over every index at once.
class Likelihood {
 public:
  Likelihood(const Families<double>& families, const Matrix<double>& points, Vector<double> values)
      : values_(std::move(values)), roots_(families.dim()) {
    for (int q = 0; q < families.dim(); ++q) {
      Matrix<double>& table = tables_.emplace_back(rows(), families.degrees[q]);
      families.polynomials[q].values(&points(0, q), rows(), families.degrees[q], table.data());
    }
  }

  /// −2 log(likelihood) / rows, but for a constant, at the best common scale of all the variances.
  double cost(const Vector<double>& parameters, Vector<double>& gradient) {
    const Prior prior = prior_of(parameters);
    const Matrix<double> kernel = lower_kernel(prior);
    Matrix<double> factor = kernel;
    // Rounding must not make the matrix indefinite.
    factor.diagonal() = (1 + 1e-14) * kernel.diagonal().array() + prior.noise;
    if (!dense::cholesky(factor)) return HUGE_VAL;
    Vector<double> dual = values_;
    dense::solve_cholesky<double>(factor, dual);
    const auto count = static_cast<double>(rows());
    const double scale = values_.dot(dual) / count;
    const double log_determinant = 2 * factor.diagonal().array().log().sum();

    // The derivative along a change dK is the sum of the entries of G ∘ dK.
    Matrix<double> g = dense::cholesky_inverse(std::move(factor));
    g.noalias() -= dual * (dual / scale).transpose();
    gradient[gradient.size() - 1] = g.trace() * prior.noise;
    g.diagonal() /= 2;
    g.triangularView<Eigen::StrictlyUpper>().setZero();
    g.array() *= 2 * kernel.array();
    for (Index q = 0; q < dim(); ++q) {
      const Vector<double> slopes = slopes_by_degree(g, q);
      gradient[q] = slopes.sum();
      gradient[dim() + q] = 0;
      for (Index k = 1; k < slopes.size(); ++k) {
        gradient[dim() + q] += static_cast<double>(k) * slopes[k];
      }
    }
    gradient /= count;
    return std::log(scale) + log_determinant / count;
  }

 private:
  Index rows() const { return values_.size(); }
  Index dim() const { return std::ssize(tables_); }

  /// Calls body(first column, panel) for panels of K_q that cover its lower triangle.
  template <class Body>
  void for_each_panel(Index axis, const Body& body) const {
    constexpr Index width = 32;
    const Matrix<double>& root = roots_[axis];
    Matrix<double> space(rows(), width);
    for (Index first = 0; first < rows(); first += width) {
      auto panel = space.topLeftCorner(rows() - first, std::min(width, rows() - first));
      panel.setOnes();
      dense::add_product<double>(panel, root.bottomRows(panel.rows()), Use::plain,
                                 root.middleRows(first, panel.cols()), Use::transposed);
      body(first, panel);
    }
  }

  Matrix<double> lower_kernel(const Prior& prior) {
    Matrix<double> kernel = Matrix<double>::Ones(rows(), rows());
    for (Index q = 0; q < dim(); ++q) {
      const Vector<double> w = axis_variances(prior, q, tables_[q].cols());
      const Index felt = (w.array() > 1e-5 * prior.noise).count();
      roots_[q] = tables_[q].leftCols(felt) * w.head(felt).cwiseSqrt().asDiagonal();
      for_each_panel(q, [&](Index first, const auto& panel) {
        kernel.block(first, first, panel.rows(), panel.cols()).array() *= panel.array();
      });
    }
    return kernel;
  }

  /// The derivatives by log w_q(k), given G ∘ K folded onto its lower triangle.
  Vector<double> slopes_by_degree(const Matrix<double>& folded, Index axis) const {
    const Matrix<double>& root = roots_[axis];
    Matrix<double> images = Matrix<double>::Zero(rows(), root.cols());
    for_each_panel(axis, [&](Index first, auto& panel) {
      // The tiny term keeps an entry of K_q that is exactly 0 from giving NaN.
      panel =
          folded.block(first, first, panel.rows(), panel.cols()).array() / (panel.array() + 1e-300);
      dense::add_product<double>(images.bottomRows(panel.rows()), panel, Use::plain,
                                 root.middleRows(first, panel.cols()), Use::plain);
    });
    return images.cwiseProduct(root).colwise().sum();
  }

  Vector<double> values_;
  std::vector<Matrix<double>> tables_, roots_;  ///< P_q, and P_q diag(w_q)^½.
};

}  // namespace

double Prior::variance(const Term& term) const {
  double exponent = 0;
  for (const auto [axis, degree] : term) exponent += log_size[axis] + (degree - 1) * log_rate[axis];
  return std::exp(exponent);
}

double Prior::total_variance(const std::vector<int>& degrees) const {
  double total = 1;
  for (Index q = 0; q < log_size.size(); ++q)
    total *= 1 + axis_variances(*this, q, degrees[q]).sum();
  return total;
}

// A term is reached in one way only: by raising its last entry, or appending one.
Terms likeliest(const Prior& prior, const std::vector<int>& degrees, Index count) {
  struct Step {
    double log_variance;
    Index from;
    int axis;

    auto operator<=>(const Step&) const = default;
  };
  Terms terms{Term()};
  std::priority_queue<Step> steps;
  for (double log_variance = 0; std::ssize(terms) < count;) {
    const Term& newest = terms.back();
    for (int q = newest.empty() ? 0 : newest.back().axis; q < std::ssize(degrees); ++q) {
      const int degree = degree_on(newest, q);
      const double change = degree == 0 ? prior.log_size[q] : prior.log_rate[q];
      if (degree < degrees[q]) steps.push({log_variance + change, std::ssize(terms) - 1, q});
    }
    if (steps.empty()) break;
    const Step step = steps.top();
    steps.pop();
    log_variance = step.log_variance;
    const Term& from = terms[step.from];
    terms.push_back(with_degree(from, step.axis, degree_on(from, step.axis) + 1));
  }
  return terms;
}

Terms lowest_terms(const std::vector<int>& degrees, Index count) {
  // Of one total degree, those in fewer variables come first.
  const auto all = [&](double value) {
    return Vector<double>::Constant(std::ssize(degrees), value);
  };
  return likeliest({all(-1), all(-0.9), 0}, degrees, count);
}

Prior learn_prior(const Families<double>& families, const Matrix<double>& points,
                  const Vector<double>& values) {
  const int dim = families.dim();
  const auto parameters = [&](double Range::*part) {
    Vector<double> all(2 * dim + 1);
    all << Vector<double>::Constant(dim, log_size_range.*part),
        Vector<double>::Constant(dim, log_rate_range.*part), log_noise_range.*part;
    return all;
  };
  Vector<double> start = parameters(&Range::start);
  start.head(dim).setConstant(std::min(log_size_range.start, -std::log(dim)));
  Likelihood likelihood(families, points, values);
  return prior_of(minimise(std::bind_front(&Likelihood::cost, &likelihood), start,
                           parameters(&Range::least), parameters(&Range::most), most_evaluations));
}

}  // namespace hypercheb::regression
