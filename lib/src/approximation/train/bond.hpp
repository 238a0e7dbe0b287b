// A cut between two places of the train. With r heads I and r tails J of pool points,
//
//   f(head, tail) ≈ f(head, J) P⁻¹ f(I, tail),   P = f(I, J).
#pragma once

#include "approximation/train/join_table.hpp"

namespace hypercheb::train {

template <Real T>
class Bond {
 public:
  /// Of rank 1, from a pool point where f is not 0.
  Bond(int place, int point, const T& value);

  Index rank() const { return std::ssize(heads_); }
  const std::vector<int>& heads() const { return heads_; }
  const std::vector<int>& tails() const { return tails_; }

  /// Offers more heads and tails, and adds the samples that they need to `wanted`.
  void offer(const std::vector<int>& heads, const std::vector<int>& tails,
             std::vector<Join<T>>& wanted);

  /// Chooses pivots among the old and the offered, down to `threshold` in the scaled matrix.
  void choose(const Vector<T>& samples, const T& threshold);

  /// table · P⁻¹, for a table with a column for each tail.
  Matrix<T> solved(const Matrix<T>& table) const;

  /// How far the head, and the tail, of each point lie beyond those that were chosen: the size of
  /// their weights, times that of what those multiply. The arguments are the partial products here.
  std::pair<Vector<T>, Vector<T>> strains(const Matrix<T>& before, const Matrix<T>& after) const;

 private:
  int place_;
  std::vector<int> heads_, tails_, offered_heads_, offered_tails_;
  JoinTable<T> table_;

  /// P = diag(row_scales) · lower · upperᵀ · diag(column_scales); both factors are lower triangles.
  Vector<T> row_scales_, column_scales_;
  Matrix<T> lower_, upper_;
  Matrix<T> scaled_, inverse_;  ///< lower · upperᵀ, and its inverse, which only the strains use.
};

}  // namespace hypercheb::train
