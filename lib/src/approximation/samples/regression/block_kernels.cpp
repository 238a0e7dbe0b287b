#include "approximation/samples/regression/block_kernels.hpp"

#include <cstring>

#include "approximation/samples/regression/working_precisions.hpp"
#include "core/simd.hpp"

namespace hypercheb::regression {
namespace {

/// Between a pack and its numbers, which need not be aligned.
template <class Pack, class From, class To>
void copy_pack(const From* from, To* to) {
  if constexpr (std::is_same_v<From, To>) {
    *to = *from;
  } else {
    std::memcpy(to, from, sizeof(Pack));
  }
}

/// Calls loop<Pack>(multiply) in code for the widest vectors. multiply(split, i, pack) gives a
/// term's values from row i on.
template <Real T, class Loop>
struct Vectorised {
  const Block<T>& block;
  const Loop& loop;

  template <simd::Width width>
  void run() const {
    using Pack = simd::Pack<T, width>;
    loop.template operator()<Pack>([&](Split split, Index row, Pack& product) {
      Pack factor;
      copy_pack<Pack>(block.stems + split.stem * block_rows + row, &product);
      copy_pack<Pack>(block.table + split.column * block_rows + row, &factor);
      product *= factor;
    });
  }
};

template <Real T, class Loop>
void vectorised(const Block<T>& block, const Loop& loop) {
  simd::dispatch<T>(Vectorised<T, Loop>{block, loop});
}

template <class Pack, Real T>
constexpr Index lanes = sizeof(Pack) / sizeof(T);

}  // namespace

template <Real T>
void Block<T>::grow(std::span<const Split> splits) const {
  vectorised(*this, [&]<class Pack>(const auto& multiply) {
    for (Index k = 1; k < std::ssize(splits); ++k) {
      for (Index row = 0; row < block_rows; row += lanes<Pack, T>) {
        Pack product;
        multiply(splits[k], row, product);
        copy_pack<Pack>(&product, stems + k * block_rows + row);
      }
    }
  });
}

template <Real T>
void Block<T>::combine(std::span<const Split> terms, const T* coefficients, T* sums) const {
  vectorised(*this, [&]<class Pack>(const auto& multiply) {
    constexpr Index packs = block_rows / lanes<Pack, T>;
    Pack totals[packs] = {}, product;
    for (Index k = 0; k < std::ssize(terms); ++k) {
#pragma GCC unroll 8
      for (Index p = 0; p < packs; ++p) {
        multiply(terms[k], p * lanes<Pack, T>, product);
        totals[p] += coefficients[k] * product;
      }
    }
    for (Index p = 0; p < packs; ++p) copy_pack<Pack>(&totals[p], sums + p * lanes<Pack, T>);
  });
}

template <Real T>
void Block<T>::add_sums(std::span<const Split> terms, T* sums) const {
  vectorised(*this, [&]<class Pack>(const auto& multiply) {
    for (Index k = 0; k < std::ssize(terms); ++k) {
      T* const own = sums + k * partial_sums<T>;
      Pack total, product;
      copy_pack<Pack>(own, &total);
#pragma GCC unroll 8
      for (Index row = 0; row < block_rows; row += lanes<Pack, T>) {
        multiply(terms[k], row, product);
        total += product;
      }
      copy_pack<Pack>(&total, own);
    }
  });
}

#define INSTANTIATE(T) template struct Block<T>;
HYPERCHEB_FOR_EACH_WORKING_REAL(INSTANTIATE)

}  // namespace hypercheb::regression
