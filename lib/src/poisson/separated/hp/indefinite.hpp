// If L has negative eigenvalues s, the integral over t diverges. It then stops at a time T, since
//
//   1/s = ∫₀ᵀ exp(−st) dt + exp(−sT)/s,
//
// and the second part is summed over the modes that it does not damp away.
#pragma once

#include "poisson/separated/hp/evolved.hpp"
#include "tensor/train_sum.hpp"

namespace hypercheb::separated {

inline constexpr int most_indefinite_dim = 3;

template <Real T>
class ModalPart {
 public:
  /// `sigmas` are lower bounds on the least eigenvalues of the groups.
  ModalPart(const Layout<T>& layout, const std::vector<axis::Elements<T>>& elements,
            const Vector<T>& sigmas, const T& time, double exponent);

  /// One for each choice of a mode on every axis but the last.
  Index terms() const { return std::ssize(choices_); }

  /// The eigenvalue of L that is nearest to 0.
  const T& nearest_eigenvalue() const { return nearest_; }

  /// Fills in its terms from `first` on, and gives each axis a group of its own.
  void add_to(tensor::TrainSum<T>& sum, Index first) const;

 private:
  struct AxisModes {
    axis::Modes<T> modes;
    Matrix<T> loads;  ///< modes × factors
  };

  struct Choice {
    std::vector<Index> modes;
    T eigenvalue;  ///< The reaction and the sum of theirs.
  };

  static AxisModes modes_below(const Group<T>& group, const axis::Space<T>& space, const T& floor,
                               const T& ceiling);
  const AxisModes& on(int axis) const { return groups_[group_of_axis_[axis]]; }

  std::vector<int> group_of_axis_;
  T time_;
  std::vector<AxisModes> groups_;
  std::vector<Choice> choices_;
  T nearest_ = std::numeric_limits<T>::infinity();
};

}  // namespace hypercheb::separated
