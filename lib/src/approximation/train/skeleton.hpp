// The bonds and the bases of a cross interpolation. Core k is f at (the heads of bond k, the nodes
// of its axis, the tails of bond k + 1), solved against the pivots of that bond.
#pragma once

#include "approximation/train/axis_basis.hpp"
#include "approximation/train/bond.hpp"

namespace hypercheb::train {

/// Pool points that may improve each place of a train.
struct Candidates {
  std::vector<std::vector<int>> heads, tails;  ///< For the bond after it.
  std::vector<std::vector<int>> fibres;
};

template <Real T>
class Skeleton {
 public:
  /// Of rank 1, through a pool point where f is not 0. It has no core before extend().
  Skeleton(Pool<T>& pool, int point);

  Index rank() const;

  /// The sum of the ranks and the sizes of the bases.
  Index extent() const;

  /// The median of the noise that the fibres met.
  T noise() const;

  /// Starts again at rank 1 with the axes in another order. The bases stay.
  void reorder(std::vector<int> order);

  /// Tries the candidates, keeps those that add more than `threshold`, and returns the new train.
  /// `noise` is that of f, relative to its size.
  tensor::DenseTrain<T> extend(const Candidates& candidates, const T& threshold, const T& noise);

  /// Those among some pool points that its last train reaches only by extrapolation. Finding them
  /// takes no samples.
  Candidates strained(const tensor::DenseTrain<T>& train, const std::vector<int>& points) const;

 private:
  bool is_large() const;
  void extend_bonds(const Candidates& candidates, const T& threshold);
  void extend_bases(const Candidates& candidates, const T& threshold, const T& noise);
  void follow_fibres(const std::vector<std::optional<Fibre<T>>>& fibres);
  bool cut_at_breaks(int axis, int point);
  tensor::DenseTrain<T> cores();

  Pool<T>& pool_;
  int first_point_;
  std::vector<int> order_;
  std::vector<Bond<T>> bonds_;        ///< After each place but the last.
  std::vector<JoinTable<T>> tables_;  ///< Of each place.
  std::vector<AxisBasis<T>> bases_;   ///< Of each axis.
  std::vector<int> surveys_left_;
};

}  // namespace hypercheb::train
