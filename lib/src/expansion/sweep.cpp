#include "expansion/sweep.hpp"

#include <vector>

#include "base/instantiate.hpp"
#include "blas/lapack.hpp"
#include "indices/lines.hpp"
#include "machine/parallel.hpp"

namespace hypercheb {
namespace {

constexpr Index lines_per_task = 4096;

/// A line of n members costs n² operations, so the longer ones go to the BLAS, many at a time.
template <Real T>
constexpr Index longest_short_line = std::is_floating_point_v<T> ? 64 : degree_limit + 1;
constexpr Index long_lines_per_task = 64;

template <Real T>
T dot(const T* a, const T* b, Index count) {
  T sum = 0;
  for (Index i = 0; i < count; ++i) sum += a[i] * b[i];
  return sum;
}

template <Real T>
void add_multiple(T* x, const T& factor, const T* column, Index count) {
  for (Index i = 0; i < count; ++i) x[i] += factor * column[i];
}

/// In place, and down the columns of U, which are contiguous.
template <Real T>
void transform_line(const Matrix<T>& upper, Sweep how, T* x, Index n) {
  switch (how) {
    case Sweep::multiply:
      for (Index j = 1; j < n; ++j) {
        add_multiple<T>(x, T(x[j]), &upper(0, j), j);
        x[j] *= upper(j, j);
      }
      break;
    case Sweep::multiply_transposed:
      for (Index j = n - 1; j > 0; --j) x[j] = dot(&upper(0, j), x, j + 1);
      break;
    case Sweep::solve:
      for (Index j = n - 1; j > 0; --j) add_multiple<T>(x, -x[j], &upper(0, j), j);
      break;
    case Sweep::solve_transposed:
      for (Index j = 1; j < n; ++j) x[j] -= dot(&upper(0, j), x, j);
      break;
  }
}

/// Each column is a line. Zeros below its end change nothing above.
template <Real T>
void transform_columns(const Matrix<T>& upper, Sweep how, Matrix<T>& x) {
  using dense::routine, dense::stride;
  const bool solves = how == Sweep::solve || how == Sweep::solve_transposed;
  const bool is_plain = how == Sweep::multiply || how == Sweep::solve;
  const auto apply =
      solves ? routine<T>(cblas_strsm, cblas_dtrsm) : routine<T>(cblas_strmm, cblas_dtrmm);
  apply(CblasColMajor, CblasLeft, CblasUpper, is_plain ? CblasNoTrans : CblasTrans,
        solves ? CblasUnit : CblasNonUnit, dense::rows(x), dense::cols(x), 1, upper.data(),
        stride(upper), x.data(), stride(x));
}

template <Real T>
void sweep_long_lines(const Lines& lines, const Matrix<T>& upper, Sweep how, Vector<T>& values) {
  std::vector<std::span<const Member>> chosen;
  for (Index line = 0; line < lines.size(); ++line) {
    if (std::ssize(lines[line]) > longest_short_line<T>) chosen.push_back(lines[line]);
  }
  std::ranges::stable_sort(chosen, std::greater(), [](auto members) { return members.size(); });
  parallel_runs(std::ssize(chosen), long_lines_per_task, true, [&](Index first, Index count) {
    Matrix<T> x = Matrix<T>::Zero(std::ssize(chosen[first]), count);
    for (Index k = 0; k < count; ++k) {
      for (Index j = 0; const Member member : chosen[first + k]) x(j++, k) = values[member];
    }
    transform_columns(upper, how, x);
    for (Index k = 0; k < count; ++k) {
      for (Index j = 0; const Member member : chosen[first + k]) values[member] = x(j++, k);
    }
  });
}

}  // namespace

template <Real T>
void sweep_axis(const IndexSet& indices, int axis, const Matrix<T>& upper, Sweep how,
                Vector<T>& values) {
  const Lines& lines = indices.lines(axis);
  parallel_runs(lines.size(), lines_per_task, true, [&](Index first, Index count) {
    std::vector<T> x(indices.max_degree(axis) + 1);
    for (Index line = first; line < first + count; ++line) {
      const std::span<const Member> members = lines[line];
      const Index n = std::ssize(members);
      if (n > longest_short_line<T>) continue;
      for (Index j = 0; j < n; ++j) x[j] = values[members[j]];
      transform_line(upper, how, x.data(), n);
      for (Index j = 0; j < n; ++j) values[members[j]] = x[j];
    }
  });
  if constexpr (std::is_floating_point_v<T>) {
    if (indices.max_degree(axis) >= longest_short_line<T>) {
      sweep_long_lines(lines, upper, how, values);
    }
  }
}

template <Real T>
void sweep(const IndexSet& indices, const Matrix<T>& upper, Sweep how, Vector<T>& values) {
  for (int axis = 0; axis < indices.dim(); ++axis) sweep_axis(indices, axis, upper, how, values);
}

template <Real T>
SymmetricProduct<T>::SymmetricProduct(const Matrix<T>& symmetric)
    : upper_(Matrix<T>::Identity(symmetric.rows(), symmetric.cols())), scaled_upper_(symmetric) {
  for (Index j = 1; j < symmetric.cols(); ++j) {
    for (Index i = 0; i < j; ++i) {
      scaled_upper_(i, j) -= dot(&upper_(0, i), &scaled_upper_(0, j), i);
      upper_(i, j) = scaled_upper_(i, j) / scaled_upper_(i, i);
    }
    scaled_upper_(j, j) -= dot(&upper_(0, j), &scaled_upper_(0, j), j);
  }
}

template <Real T>
Vector<T> SymmetricProduct<T>::operator()(const IndexSet& indices, Vector<T> values) const {
  // In this order no intermediate index leaves the set.
  sweep(indices, scaled_upper_, Sweep::multiply, values);
  sweep(indices, upper_, Sweep::multiply_transposed, values);
  return values;
}

#define INSTANTIATE(T)                                                                 \
  template void sweep(const IndexSet&, const Matrix<T>&, Sweep, Vector<T>&);           \
  template void sweep_axis(const IndexSet&, int, const Matrix<T>&, Sweep, Vector<T>&); \
  template class SymmetricProduct<T>;
HYPERCHEB_FOR_EACH_REAL(INSTANTIATE)

}  // namespace hypercheb
