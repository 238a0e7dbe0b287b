// This source is compiled with fused multiply-adds allowed. The kernels keep explicit stacks,
// because a recursive function could not be inlined into the code for each vector width.
#include "expansion/tree_kernel.hpp"

#include <algorithm>
#include <cstring>

#include "base/instantiate.hpp"
#include "core/simd.hpp"

namespace hypercheb {
namespace {

/// An index with n non-zero entries has 2^n indices below it, so no tree is deeper.
constexpr int max_depth = 32;

/// A strip is the lanes that one pass keeps in registers: eight independent chains, enough to hide
/// the latency of a multiply-add.
constexpr int packs_per_strip = 8;

#define FOR_EACH_PACK(p) _Pragma("GCC unroll 8") for (int p = 0; p < packs_per_strip; ++p)

template <class Pack, Real T>
const Pack* packs(const Lanes<T>& lanes, int strip) {
  return reinterpret_cast<const Pack*>(lanes.data()) + std::ptrdiff_t{strip} * packs_per_strip;
}

template <class Pack, Real T>
Pack* packs(Lanes<T>& lanes, int strip) {
  return reinterpret_cast<Pack*>(lanes.data()) + std::ptrdiff_t{strip} * packs_per_strip;
}

template <class Pack, Real T>
constexpr int strip_count = sizeof(Lanes<T>) / (packs_per_strip * sizeof(Pack));

/// Where the walk resumes, and the strip that it held, when a subtree is done.
template <class Pack>
struct Frame {
  Pack saved[packs_per_strip];
  Member member, end;
};

template <Real T>
struct FillAxis {
  template <simd::Width W>
  void run() const {
    using Pack = simd::Pack<T, W>;
    for (int strip = 0; strip < strip_count<Pack, T>; ++strip) {
      const Pack* x = packs<Pack>(coordinates, strip);
      Pack last[packs_per_strip], before[packs_per_strip];
      FOR_EACH_PACK(p) last[p] = before[p] = Pack{} + T(1);
      for (int k = 0; k < degree; ++k) {
        const auto [scale, shift, previous] = polynomials.step(k);
        Pack* row = packs<Pack>(rows[k], strip);
        FOR_EACH_PACK(p) {
          const Pack next = scale * (x[p] - shift) * last[p] - previous * before[p];
          before[p] = last[p];
          row[p] = last[p] = next;
        }
      }
    }
  }

  const Recurrence<T>& polynomials;
  const Lanes<T>& coordinates;
  int degree;
  Lanes<T>* rows;
};

/// Horner's scheme on the tree: value(k) = c_k + Σ_children factor(child) · value(child).
template <Real T>
struct TreeSum {
  template <simd::Width W>
  void run() const {
    using Pack = simd::Pack<T, W>;
    for (int strip = 0; strip < strip_count<Pack, T>; ++strip) walk<Pack>(strip);
  }

  template <class Pack>
  void walk(int strip) const {
    Frame<Pack> stack[max_depth];
    Frame<Pack>* top = stack;
    Pack sum[packs_per_strip];
    FOR_EACH_PACK(p) sum[p] = Pack{};
    for (Member k = 1, end = first[1];; ++k) {
      if (k == end) {
        if (top == stack) break;
        --top;
        k = top->member;
        end = top->end;
        const Pack* factor = packs<Pack>(table[entries[k]], strip);
        FOR_EACH_PACK(p) sum[p] = top->saved[p] + factor[p] * (sum[p] + coefficients[k]);
      } else if (first[k] == first[k + 1]) {
        const Pack* factor = packs<Pack>(table[entries[k]], strip);
        FOR_EACH_PACK(p) sum[p] += factor[p] * coefficients[k];
      } else {
        FOR_EACH_PACK(p) top->saved[p] = sum[p];
        FOR_EACH_PACK(p) sum[p] = Pack{};
        top->member = k;
        top++->end = end;
        end = first[k + 1];
        k = first[k] - 1;
      }
    }
    FOR_EACH_PACK(p) packs<Pack>(result, strip)[p] = sum[p] + coefficients[0];
  }

  const Member* first;
  const Entry* entries;
  const T* coefficients;
  const FactorTable<T>& table;
  Lanes<T>& result;
};

/// Carries the weighted product of the factors down the tree, and sums it over the lanes.
template <Real T>
struct TreeMoments {
  template <simd::Width W>
  void run() const {
    using Pack = simd::Pack<T, W>;
    for (const T& weight : weights) sums[0] += weight;
    for (int strip = 0; strip < strip_count<Pack, T>; ++strip) walk<Pack>(strip);
  }

  template <class Pack>
  void walk(int strip) const {
    Frame<Pack> stack[max_depth + 1];
    Frame<Pack>* top = stack;
    FOR_EACH_PACK(p) top->saved[p] = packs<Pack>(weights, strip)[p];
    top->member = 1;
    top->end = first[1];
    while (top != stack || top->member != top->end) {
      if (top->member == top->end) {
        --top;
        continue;
      }
      const Member k = top->member++;
      const Pack* factor = packs<Pack>(table[entries[k]], strip);
      Pack total{};
      FOR_EACH_PACK(p) total += top[1].saved[p] = top->saved[p] * factor[p];
      sums[k] += lane_sum(total);
      if (first[k] == first[k + 1]) continue;
      ++top;
      top->member = first[k];
      top->end = first[k + 1];
    }
  }

  template <class Pack>
  static T lane_sum(const Pack& pack) {
    if constexpr (std::same_as<Pack, T>) {
      return pack;
    } else {
      // In halves, since a running sum would be one long chain.
      std::array<T, sizeof(Pack) / sizeof(T)> sums;
      std::memcpy(sums.data(), &pack, sizeof(Pack));
#pragma GCC unroll 4
      for (std::size_t half = sums.size() / 2; half > 0; half /= 2) {
#pragma GCC unroll 8
        for (std::size_t i = 0; i < half; ++i) sums[i] += sums[i + half];
      }
      return sums[0];
    }
  }

  const Member* first;
  const Entry* entries;
  const Lanes<T>& weights;
  const FactorTable<T>& table;
  T* sums;
};

}  // namespace

template <Real T>
void fill_table(FactorTable<T>& table, const IndexSet& indices, Recurrences<T> polynomials,
                const Matrix<T>& points, Index first) {
  const Index count = std::min<Index>(lane_count<T>, points.rows() - first);
  Lanes<T> coordinates;
  std::fill(coordinates.begin() + count, coordinates.end(), T(0));
  for (int axis = 0; axis < indices.dim(); ++axis) {
    const int degree = indices.max_degree(axis);
    if (degree == 0) continue;
    std::copy_n(&points(first, axis), count, coordinates.begin());
    simd::dispatch<T>(FillAxis<T>{polynomials[axis], coordinates, degree, &table(axis, 1)});
  }
}

template <Real T>
Lanes<T> tree_sum(const IndexSet& indices, const Vector<T>& coefficients,
                  const FactorTable<T>& table) {
  Lanes<T> result;
  simd::dispatch<T>(TreeSum<T>{indices.first_children().data(), indices.last_entries().data(),
                               coefficients.data(), table, result});
  return result;
}

template <Real T>
void add_tree_moments(const IndexSet& indices, const Lanes<T>& weights, const FactorTable<T>& table,
                      Vector<T>& sums) {
  simd::dispatch<T>(TreeMoments<T>{indices.first_children().data(), indices.last_entries().data(),
                                   weights, table, sums.data()});
}

#define INSTANTIATE(T)                                                                         \
  template void fill_table(FactorTable<T>&, const IndexSet&, Recurrences<T>, const Matrix<T>&, \
                           Index);                                                             \
  template Lanes<T> tree_sum(const IndexSet&, const Vector<T>&, const FactorTable<T>&);        \
  template void add_tree_moments(const IndexSet&, const Lanes<T>&, const FactorTable<T>&,      \
                                 Vector<T>&);
HYPERCHEB_FOR_EACH_REAL(INSTANTIATE)

}  // namespace hypercheb
