// The solution of a modal system without its coefficients. Since 1/λ = ∫₀^∞ exp(−λt) dt,
//
//   u(x) = ∫₀^∞ exp(−reaction·t) Σ_paths ∏_q h_q(t, x_q) dt,
//   h(t, x) = Σ_j exp(−λ_j t) load_j φ_j(x):
//
// the load's train, with each factor evolved by the heat equation of its own axis.
#pragma once

#include <vector>

#include "poisson/separated/modal_system.hpp"
#include "tensor/train_sum.hpp"

namespace hypercheb::separated {

/// The integral over earlier values of s than this is below rounding.
template <Real T>
T first_node() {
  return -log(-log(epsilon<T>()));
}

template <Real T>
class HeatIntegral {
 public:
  /// The trapezoidal rule in s ≈ ln t has this step, and `node` among its nodes.
  HeatIntegral(ModalSystem<T> system, const T& step, const T& node = first_node<T>());

  const ModalSystem<T>& system() const { return system_; }
  const Box<T>& box() const { return system_.box; }
  const T& step() const { return step_; }

  /// At points (count × dim) of the box. Column 1 is what twice the step would give.
  Matrix<T> values_by_step(const Matrix<T>& points) const;

  Vector<T> values(const Matrix<T>& points) const { return values_by_step(points).col(0); }
  Matrix<T> gradients(const Matrix<T>& points) const;
  T mean() const;

  /// The same polynomial, with a term for each time.
  tensor::TrainSum<T> train_sum() const;
  Index times() const { return weights_.rows(); }

 private:
  /// The evolved factors at a batch of points.
  struct Tables {
    /// For each group of alike axes: a column for each factor, and a row for each time (fastest)
    /// and distinct coordinate.
    std::vector<Matrix<T>> evolved;
    Matrix<Index> first_rows;  ///< Of each point's coordinates: points × dim.
  };

  /// A point, and the first of `lanes` times.
  struct Run {
    Index point;
    Index time;
  };

  /// One table, given P_0, P_1, … at some points, or their means: points × (degree + 1).
  Matrix<T> evolve(int axis, const Matrix<T>& legendre) const;

  using Polynomials = Matrix<T> (*)(Basis, const Vector<T>&, int);
  Tables tables(const Matrix<T>& reference, Polynomials polynomials) const;

  /// Sets values[q] to the sums over the paths from each node of layer q, for one run of lanes.
  void sum_paths(const Tables& factors, Run run, std::vector<tensor::LaneValues<T>>& values) const;
  std::vector<tensor::LaneValues<T>> node_values() const;
  void carry_across(int axis, tensor::Direction direction, const Tables& factors, Run run,
                    const tensor::LaneValues<T>& in, tensor::LaneValues<T>& out) const;

  Matrix<T> integrate(const Tables& factors) const;
  Matrix<T> batch_gradients(const Matrix<T>& reference) const;
  Index points_per_batch() const;
  void tabulate_decays(const Vector<T>& times);
  void group_axes();

  ModalSystem<T> system_;
  T step_;
  T null_load_ = 0;                ///< What the integrand tends to in a singular system.
  Matrix<T> weights_;              ///< times × 2, for the step and twice it, with the reaction.
  std::vector<Matrix<T>> decays_;  ///< exp(−λ_j t): times × modes, for each distinct axis.
  std::vector<int> decay_of_axis_;
  std::vector<int> group_of_axis_;
  std::vector<std::vector<int>> alike_axes_;  ///< Groups with the same decays and loads.
};

}  // namespace hypercheb::separated
