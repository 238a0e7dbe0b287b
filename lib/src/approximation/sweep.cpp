#include "approximation/sweep.hpp"

#include <vector>

#include "core/instantiate.hpp"
#include "core/parallel.hpp"
#include "indices/lines.hpp"

namespace hypercheb {
namespace {

/// A line of n members costs about n² operations.
Index lines_per_task(const Lines& lines) {
  const Index length = std::ssize(lines.members) / std::max<Index>(lines.size(), 1);
  return std::clamp<Index>(1'000'000 / (length * length + 1), 1, 4096);
}

template <Real T>
T dot(const T* a, const T* b, Index count) {
  // One running sum waits for each addition; Eigen keeps several.
  if (count > 64) return Vector<T>::Map(a, count).dot(Vector<T>::Map(b, count));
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

}  // namespace

template <Real T>
void sweep(const IndexSet& indices, const Matrix<T>& upper, Sweep how, Vector<T>& values) {
  for (int axis = 0; axis < indices.dim(); ++axis) {
    const Lines& lines = indices.lines(axis);
    parallel_runs(lines.size(), lines_per_task(lines), true, [&](Index first, Index count) {
      std::vector<T> x(indices.max_degree(axis) + 1);
      for (Index line = first; line < first + count; ++line) {
        const std::span<const Member> members = lines[line];
        const Index n = std::ssize(members);
        for (Index j = 0; j < n; ++j) x[j] = values[members[j]];
        transform_line(upper, how, x.data(), n);
        for (Index j = 0; j < n; ++j) values[members[j]] = x[j];
      }
    });
  }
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

#define INSTANTIATE(T)                                                       \
  template void sweep(const IndexSet&, const Matrix<T>&, Sweep, Vector<T>&); \
  template class SymmetricProduct<T>;
HYPERCHEB_FOR_EACH_REAL(INSTANTIATE)

}  // namespace hypercheb
