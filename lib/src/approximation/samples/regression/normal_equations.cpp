#include "approximation/samples/regression/normal_equations.hpp"

#include <algorithm>

#include "approximation/samples/regression/working_precisions.hpp"
#include "base/report_progress.hpp"
#include "blas/dense.hpp"
#include "hypercheb/core/error.hpp"

namespace hypercheb::regression {
namespace {

using dense::Use;

/// Backward elimination. To drop term j costs c_j² / H_jj, where H is the inverse of AᵀA, and takes
/// a matrix of rank one from H. By chance, k of n candidates gain about 2 log(n/k) variances.
std::vector<bool> weak_terms(const Matrix<double>& inverse, Vector<double> c, double variance,
                             Index candidates) {
  const Index size = c.size();
  std::vector<bool> is_weak(size, false);
  Vector<double> diagonal = inverse.diagonal();
  Matrix<double> taken(size, size);
  for (Index count = 0;; ++count) {
    Index weakest = 0;
    double least = variance * std::max(4.0, 2 * std::log(fraction(candidates, size - count)));
    for (Index j = 1; j < size; ++j) {
      if (is_weak[j] || c[j] * c[j] >= least * diagonal[j]) continue;
      least = c[j] * c[j] / diagonal[j];
      weakest = j;
    }
    if (weakest == 0) return is_weak;
    is_weak[weakest] = true;
    Vector<double> column = inverse.col(weakest);
    const Vector<double> row = -taken.row(weakest).head(count);
    dense::add_product<double>(column, taken.leftCols(count), Use::plain, row, Use::plain);
    c -= column * (c[weakest] / diagonal[weakest]);
    taken.col(count) = column / std::sqrt(diagonal[weakest]);
    diagonal -= taken.col(count).cwiseAbs2();
  }
}

}  // namespace

template <Real T>
void NormalEquations<T>::add(const Terms& terms) {
  const Index old = size();
  fit_.terms.insert(fit_.terms.end(), terms.begin(), terms.end());
  fit_.coefficients.conservativeResizeLike(Vector<T>::Zero(size()));
  gram_.conservativeResizeLike(Matrix<double>::Zero(size(), size()));
  accumulate(*rows_, old);
  before_pruning_ = factorise();
  solve(*before_pruning_, rough);
}

template <Real T>
void NormalEquations<T>::add_rows(const Rows<T>& all, const Rows<T>& added) {
  rows_ = &all;
  accumulate(added, 0);
  solve(*factorise(), fine);
}

template <Real T>
Terms NormalEquations<T>::prune(Index candidates) {
  const auto spare = static_cast<double>(std::max<Index>(rows_->size() - size(), 1));
  const auto variance = std::max(static_cast<double>(residuals_.squaredNorm()) / spare,
                                 static_cast<double>(epsilon<T>() * epsilon<T>()));
  const std::vector<bool> is_weak =
      weak_terms(dense::cholesky_inverse(before_pruning_->lower),
                 fit_.coefficients.template cast<double>(), variance, candidates);
  Terms strong, weak;
  std::vector<Index> kept;
  for (Index k = 0; k < size(); ++k) {
    (is_weak[k] ? weak : strong).push_back(fit_.terms[k]);
    if (!is_weak[k]) kept.push_back(k);
  }
  if (weak.empty()) return weak;
  fit_ = {std::move(strong), fit_.coefficients(kept)};
  gram_ = gram_(kept, kept).eval();
  solve(*factorise(), rough);
  return weak;
}

template <Real T>
Vector<double> NormalEquations<T>::leverage(const Matrix<T>& points) const {
  const Products<T> products(*families_, before_pruning_->terms);
  Matrix<double> whitened = products.matrix(points).template cast<double>().transpose();
  dense::solve_lower<double>(before_pruning_->lower, Use::plain, whitened);
  return whitened.colwise().squaredNorm();
}

/// Adds these samples to the rows of AᵀA from `first_term` on.
template <Real T>
void NormalEquations<T>::accumulate(const Rows<T>& rows, Index first_term) {
  const Products<T> products(*families_, fit_.terms);
  const Index added = size() - first_term;
  Matrix<double> corner = Matrix<double>::Zero(added, added);
  std::vector<Index> block;
  for (Index row = 0; row < rows.size(); ++row) {
    if (rows.weights[row] > 0) block.push_back(row);
    if (block.size() < 512 && (row + 1 < rows.size() || block.empty())) continue;
    Matrix<double> a = products.matrix(rows.points(block, Eigen::all)).template cast<double>();
    a.array().colwise() *= rows.weights(block).array().sqrt().eval();
    dense::add_product<double>(gram_.bottomLeftCorner(added, first_term), a.rightCols(added),
                               Use::transposed, a.leftCols(first_term), Use::plain);
    dense::add_gram<double>(corner, a.rightCols(added));
    block.clear();
  }
  gram_.bottomRightCorner(added, added) += corner;
}

/// The shift makes terms that the samples cannot tell apart share a coefficient.
template <Real T>
auto NormalEquations<T>::factorise() const -> std::shared_ptr<const Factor> {
  for (int digits = 14; digits >= 0; digits -= 2) {
    Matrix<double> lower = gram_;
    lower.diagonal() += std::pow(10.0, -digits) * gram_.diagonal().cwiseMax(gram_(0, 0));
    if (dense::cholesky(lower))
      return std::make_shared<Factor>(Factor{fit_.terms, std::move(lower)});
  }
  throw InputError("a polynomial overflows at the samples; some lie far out in a tail");
}

template <Real T>
void NormalEquations<T>::solve(const Factor& factor, Effort effort) {
  const Products<T> products(*families_, fit_.terms);
  const Matrix<T>& points = rows_->points;
  const auto preconditioned = [&](Vector<double> slope) {
    dense::solve_cholesky<double>(factor.lower, slope);
    return slope;
  };
  const auto descend = [&](const Vector<double>& direction) {
    const Vector<T> image = products.values(points, direction.cast<T>());
    const T length = image.isZero(0) ? T(0) : T(residuals_.dot(image) / image.squaredNorm());
    fit_.coefficients += length * direction.cast<T>();
    residuals_ -= length * image;
  };
  residuals_ = rows_->values - products.values(points, fit_.coefficients);

  // The first step solves the problem of the weighted rows.
  const Vector<T> weighted = residuals_.cwiseProduct(rows_->weights.template cast<T>());
  descend(preconditioned(products.moments(points, weighted).template cast<double>()));

  const double worthwhile = effort.slack * fraction(size(), rows_->size());
  const T rounding = epsilon<T>() * epsilon<T>() * rows_->values.squaredNorm() / 16;
  Vector<double> direction = Vector<double>::Zero(size()), last_step = direction;
  double last_gain = 1;
  for (int k = 0; k < effort.iterations && residuals_.squaredNorm() > rounding; ++k) {
    const Vector<double> slope = products.moments(points, residuals_).template cast<double>();
    Vector<double> step = preconditioned(slope);
    const double gain = slope.dot(step);
    if (!(gain > worthwhile * static_cast<double>(residuals_.squaredNorm()))) break;
    direction = step + std::max(0.0, (gain - slope.dot(last_step)) / last_gain) * direction;
    descend(direction);
    last_step = std::move(step);
    last_gain = gain;
  }
}

#define INSTANTIATE(T) template class NormalEquations<T>;
HYPERCHEB_FOR_EACH_WORKING_REAL(INSTANTIATE)

}  // namespace hypercheb::regression
