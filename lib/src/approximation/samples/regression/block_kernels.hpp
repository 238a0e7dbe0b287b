// The inner loops of Products, on one block of rows.
#pragma once

#include <span>

#include "hypercheb/core/real.hpp"

namespace hypercheb::regression {

inline constexpr Index block_rows = 32;

/// As many as the widest vector has lanes.
template <Real T>
inline constexpr Index partial_sums = std::is_floating_point_v<T> ? 64 / sizeof(T) : 1;

/// A term is a stem, which is the term without its last entry, times a column of the table of
/// φ_k(x_q). Stem 0 and column 0 are constant.
struct Split {
  int stem = 0, column = 0;
};

/// Each column has block_rows entries.
template <Real T>
struct Block {
  T* stems;
  const T* table;

  /// Fills the columns of `stems` after the first.
  void grow(std::span<const Split> splits) const;

  /// sums[i] = Σ_k coefficients[k] · term k at row i
  void combine(std::span<const Split> terms, const T* coefficients, T* sums) const;

  /// Adds Σ_i (term k at row i) to the `partial_sums` numbers that `sums` has for each k.
  void add_sums(std::span<const Split> terms, T* sums) const;
};

}  // namespace hypercheb::regression
