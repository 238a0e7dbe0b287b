// Quad arithmetic is done in software, so blocking for the cache gains nothing: products are plain
// loops, and the decompositions are Eigen's.
#include <Eigen/Cholesky>
#include <Eigen/Eigenvalues>
#include <Eigen/LU>
#include <utility>

#include "blas/dense.hpp"
#include "hypercheb/core/error.hpp"
#include "hypercheb/core/quad.hpp"
#include "machine/parallel.hpp"

namespace hypercheb::dense {
namespace {

constexpr Index work_for_threads = 10'000;

template <Real T>
const T& entry(const View<T>& a, Use use, Index i, Index j) {
  return a.data()[use == Use::plain ? i + j * a.outerStride() : j + i * a.outerStride()];
}

}  // namespace

template <Real T>
void add_product(MutableView<T> c, const View<T>& a, Use use_a, const View<T>& b, Use use_b) {
  const Index inner = use_a == Use::plain ? a.cols() : a.rows();
  parallel_for(c.rows(), c.size() * inner > work_for_threads, [&](Index i) {
    for (Index j = 0; j < c.cols(); ++j) {
      T sum = 0;
      for (Index k = 0; k < inner; ++k) sum += entry<T>(a, use_a, i, k) * entry<T>(b, use_b, k, j);
      c(i, j) += sum;
    }
  });
}

template <Real T>
void add_gram(Matrix<T>& c, const View<T>& a) {
  for (Index j = 0; j < a.cols(); ++j) {
    const Index below = a.cols() - j;
    add_product<T>(c.block(j, j, below, 1), a.rightCols(below), Use::transposed, a.col(j),
                   Use::plain);
  }
}

template <Real T>
Vector<T> symmetric_product(const Matrix<T>& a, const Vector<T>& x) {
  Vector<T> y = Vector<T>::Zero(x.size());
  parallel_for(x.size(), a.size() > work_for_threads, [&](Index i) {
    for (Index j = 0; j < x.size(); ++j) y[i] += (j < i ? a(i, j) : a(j, i)) * x[j];
  });
  return y;
}

template <Real T>
bool cholesky(Matrix<T>& a) {
  return Eigen::LLT<Eigen::Ref<Matrix<T>>>(a).info() == Eigen::Success;
}

template <Real T>
void solve_lower(const Matrix<T>& factor, Use use, MutableView<T> b) {
  parallel_for(b.cols(), b.size() * b.rows() > work_for_threads, [&](Index j) {
    auto column = b.col(j);
    if (use == Use::plain) {
      factor.template triangularView<Eigen::Lower>().solveInPlace(column);
    } else {
      factor.transpose().template triangularView<Eigen::Upper>().solveInPlace(column);
    }
  });
}

template <Real T>
Lu<T> lu(Matrix<T> a) {
  const Eigen::PartialPivLU<Eigen::Ref<Matrix<T>>> in_place(a);
  const auto& order = in_place.permutationP().indices();
  std::vector<int> pivots(order.begin(), order.end());
  const bool singular = (a.diagonal().array() == T(0)).any();
  return {std::move(a), std::move(pivots), singular};
}

template <Real T>
Vector<T> solve(const Lu<T>& lu, Vector<T> b) {
  Vector<T> x(b.size());
  for (Index i = 0; i < b.size(); ++i) x[lu.pivots[i]] = b[i];
  lu.factors.template triangularView<Eigen::UnitLower>().solveInPlace(x);
  lu.factors.template triangularView<Eigen::Upper>().solveInPlace(x);
  return x;
}

template <Real T>
Spectrum<T> symmetric_spectrum(Matrix<T> a, Want want) {
  const Eigen::SelfAdjointEigenSolver<Matrix<T>> solver(
      a, want == Want::vectors ? Eigen::ComputeEigenvectors : Eigen::EigenvaluesOnly);
  if (solver.info() != Eigen::Success) {
    throw ConvergenceError("the symmetric eigensolver did not converge");
  }
  return {solver.eigenvalues(), want == Want::vectors ? solver.eigenvectors() : Matrix<T>()};
}

HYPERCHEB_INSTANTIATE_DENSE(quad)

}  // namespace hypercheb::dense
