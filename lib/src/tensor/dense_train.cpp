// The matrices of a train are too small for the BLAS, so the kernels here take a tile of points at
// a time, with the points across the lanes of the vector registers.
#include "tensor/dense_train.hpp"

#include <algorithm>
#include <array>
#include <cstring>

#include "base/instantiate.hpp"
#include "core/simd.hpp"
#include "machine/parallel.hpp"
#include "polynomial/recurrence.hpp"

namespace hypercheb::tensor {
namespace {

using axis::Order;

constexpr Index block_points = 256;
constexpr Index work_for_threads = 400'000;

template <Real T, simd::Width W>
struct Tile {
  using Pack = simd::Pack<T, W>;
  static constexpr Index pack_size = simd::pack_size<T, W>;
  static constexpr Index size = 2 * pack_size;

  static void load(Pack& pack, const T* from) { simd::load<T, W>(pack, from); }

  static void store(const Pack& pack, T* to) {
    if constexpr (W == simd::Width::scalar) {
      *to = pack;
    } else {
      std::memcpy(to, &pack, sizeof pack);
    }
  }

  /// A whole tile is copied by a few vector moves.
  static void copy(const T* from, Index count, T* to) {
    if (count < size) return void(std::copy_n(from, count, to));
    for (Index i = 0; i < size; ++i) to[i] = from[i];
  }

  /// out.middleRows(first, size) = a · b, where a has the rows of one tile. The sums of a few
  /// columns stay in registers.
  template <Index Columns = 4, class Right>
  static void multiply(const Matrix<T>& a, const Right& b, Matrix<T>& out, Index first,
                       Index column = 0) {
    for (; column + Columns <= b.cols(); column += Columns) {
      Pack sums[Columns][2] = {}, lower, upper;
      for (Index k = 0; k < a.cols(); ++k) {
        load(lower, a.data() + k * size);
        load(upper, a.data() + k * size + pack_size);
#pragma GCC unroll 4
        for (Index c = 0; c < Columns; ++c) {
          sums[c][0] += lower * b(k, column + c);
          sums[c][1] += upper * b(k, column + c);
        }
      }
      for (Index c = 0; c < Columns; ++c) {
        const Pack own[2] = {sums[c][0], sums[c][1]};
        copy(reinterpret_cast<const T*>(own), out.rows() - first, &out(first, column + c));
      }
    }
    if constexpr (Columns > 1) multiply<Columns - 1>(a, b, out, first, column);
  }
};

template <Real T>
struct DenseCarryKernel {
  const Matrix<T>&rows, &functions, &weights;
  Matrix<T>& out;

  template <simd::Width W>
  void run() const {
    using Tile = Tile<T, W>;
    Matrix<T> products(Tile::size, weights.rows());
    Matrix<T> given = Matrix<T>::Zero(Tile::size, rows.cols());
    std::array<T, Tile::size> factor{};
    for (Index first = 0; first < out.rows(); first += Tile::size) {
      const Index count = out.rows() - first;
      for (Index a = 0; a < rows.cols(); ++a) Tile::copy(&rows(first, a), count, &given(0, a));
      for (Index j = 0; j < functions.cols(); ++j) {
        Tile::copy(&functions(first, j), count, factor.data());
        for (Index a = 0; a < rows.cols(); ++a) {
          const T* in = &given(0, a);
          T* product = &products(0, a + rows.cols() * j);
#pragma omp simd
          for (Index i = 0; i < Tile::size; ++i) product[i] = factor[i] * in[i];
        }
      }
      Tile::multiply(products, weights, out, first);
    }
  }
};

template <Real T>
struct FunctionKernel {
  const Core<T>& core;
  const Vector<T>& x;
  Order order;
  Matrix<T>& out;

  template <simd::Width W>
  void run() const {
    using Tile = Tile<T, W>;
    const axis::Space<T>& space = core.space;
    const Index n = space.degree + 1;
    const Recurrence<T> recurrence(Basis::legendre, space.degree + 1);
    Matrix<T> table(Tile::size, n);
    std::array<T, Tile::size> s{};
    std::array<Index, Tile::size> elements{};
    for (Index first = 0; first < x.size(); first += Tile::size) {
      const Index count = std::min(Tile::size, x.size() - first);
      Tile::copy(&x[first], count, s.data());
      to_reference(s, count, elements);
      legendre<Tile>(s.data(), recurrence, table);
      if (space.elements() == 1) {
        Tile::multiply(table, core.series.transpose(), out, first);
      } else {
        for (Index i = 0; i < count; ++i) {
          out.row(first + i) =
              table.row(i).lazyProduct(core.series.middleCols(elements[i] * n, n).transpose());
        }
      }
      for (Index i = 0; i < count && order == Order::slope; ++i) {
        out.row(first + i) *= 2 / space.width(elements[i]);
      }
    }
  }

  template <std::size_t Size>
  void to_reference(std::array<T, Size>& s, Index count, std::array<Index, Size>& elements) const {
    const axis::Space<T>& space = core.space;
    if (space.elements() == 1) {
      const T a = space.nodes[0], b = space.nodes[1];
#pragma omp simd
      for (std::size_t i = 0; i < Size; ++i) s[i] = ((s[i] - a) - (b - s[i])) / (b - a);
    }
    for (Index i = 0; i < count && space.elements() > 1; ++i) {
      const Index e = elements[i] = space.element_of(s[i]);
      s[i] = ((s[i] - space.nodes[e]) - (space.nodes[e + 1] - s[i])) / space.width(e);
    }
    std::fill(s.begin() + count, s.end(), T(0));
  }

  /// The slopes follow from P′_(k+1) = s P′_k + (k + 1) P_k.
  template <class Tile>
  void legendre(const T* places, const Recurrence<T>& recurrence, Matrix<T>& table) const {
    typename Tile::Pack s[2], before[2] = {}, current[2] = {}, slopes[2] = {};
    for (int half = 0; half < 2; ++half) {
      Tile::load(s[half], places + half * Tile::pack_size);
      current[half] += T(1);
    }
    for (int k = 0; k < table.cols(); ++k) {
      const auto& [scale, shift, previous] = recurrence.step(k);
#pragma GCC unroll 2
      for (int half = 0; half < 2; ++half) {
        Tile::store(order == Order::slope ? +slopes[half] : +current[half],
                    &table(half * Tile::pack_size, k));
        if (order == Order::slope) slopes[half] = s[half] * slopes[half] + T(k + 1) * current[half];
        const typename Tile::Pack next = scale * s[half] * current[half] - previous * before[half];
        before[half] = current[half];
        current[half] = next;
      }
    }
  }
};

}  // namespace

template <Real T>
Matrix<T> functions_at(const Core<T>& core, const Vector<T>& x, Order order) {
  Matrix<T> out(x.size(), core.functions());
  simd::dispatch<T>(FunctionKernel<T>{core, x, order, out});
  return out;
}

template <Real T>
Matrix<T> carried(const Matrix<T>& rows, const Matrix<T>& functions, const Matrix<T>& weights) {
  Matrix<T> out(rows.rows(), weights.cols());
  simd::dispatch<T>(DenseCarryKernel<T>{rows, functions, weights, out});
  return out;
}

template <Real T>
PartialProducts<T> partial_products(const DenseTrain<T>& train,
                                    const std::vector<Matrix<T>>& mirrored,
                                    const Matrix<T>& points) {
  const std::size_t dim = train.size();
  std::vector<Matrix<T>> functions(dim), before(dim + 1), after(dim + 1);
  before[0] = after[dim] = Matrix<T>::Ones(points.rows(), 1);
  for (std::size_t k = 0; k < dim; ++k) {
    functions[k] = functions_at<T>(train[k], points.col(train[k].axis));
    before[k + 1] = carried(before[k], functions[k], train[k].weights);
  }
  for (std::size_t k = dim; k-- > 0;) after[k] = carried(after[k + 1], functions[k], mirrored[k]);
  return {std::move(before), std::move(after)};
}

template <Real T>
void in_blocks(const DenseTrain<T>& train, Index points,
               const std::function<void(Index, Index)>& body) {
  const Index work = stored_numbers(train) * points * (std::is_floating_point_v<T> ? 1 : 100);
  parallel_runs(points, block_points, work > work_for_threads, body);
}

template <Real T>
Vector<T> values(const DenseTrain<T>& train, const Matrix<T>& points) {
  Vector<T> result(points.rows());
  in_blocks(train, points.rows(), [&](Index first, Index count) {
    Matrix<T> rows = Matrix<T>::Ones(count, 1);
    for (const Core<T>& core : train) {
      rows = carried(rows, functions_at<T>(core, points.col(core.axis).segment(first, count)),
                     core.weights);
    }
    result.segment(first, count) = rows;
  });
  return result;
}

template <Real T>
Matrix<T> gradients(const DenseTrain<T>& train, const Matrix<T>& points) {
  const std::vector<Matrix<T>> mirrored = mirrored_weights(train);
  Matrix<T> result(points.rows(), points.cols());
  in_blocks(train, points.rows(), [&](Index first, Index count) {
    const Matrix<T> block = points.middleRows(first, count);
    const auto [before, after] = partial_products(train, mirrored, block);
    for (std::size_t k = 0; k < train.size(); ++k) {
      const Core<T>& core = train[k];
      const Matrix<T> slopes = functions_at<T>(core, block.col(core.axis), Order::slope);
      result.col(core.axis).segment(first, count) =
          carried(before[k], slopes, core.weights).cwiseProduct(after[k + 1]).rowwise().sum();
    }
  });
  return result;
}

#define INSTANTIATE(T)                                                                            \
  template Matrix<T> functions_at(const Core<T>&, const Vector<T>&, Order);                       \
  template Matrix<T> carried(const Matrix<T>&, const Matrix<T>&, const Matrix<T>&);               \
  template PartialProducts<T> partial_products(const DenseTrain<T>&,                              \
                                               const std::vector<Matrix<T>>&, const Matrix<T>&);  \
  template void in_blocks(const DenseTrain<T>&, Index, const std::function<void(Index, Index)>&); \
  template Vector<T> values(const DenseTrain<T>&, const Matrix<T>&);                              \
  template Matrix<T> gradients(const DenseTrain<T>&, const Matrix<T>&);
HYPERCHEB_FOR_EACH_REAL(INSTANTIATE)

}  // namespace hypercheb::tensor
