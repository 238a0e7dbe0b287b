// A solution without its coefficients. Since L⁻¹ = ∫₀^∞ exp(−tL) dt, and exp(−tL) acts on each axis
// by itself,
//
//   u(x) = ∫₀^∞ exp(−reaction·t) Σ_paths ∏_q h_q(t, x_q) dt:
//
// the train of the data, with each factor evolved by the heat equation of its own axis. A rule in t
// makes that a TrainSum.
#pragma once

#include <memory>
#include <mutex>

#include "field/form.hpp"

namespace hypercheb::separated {

template <Real T>
class HeatIntegral final : public Field<T>::Form {
 public:
  explicit HeatIntegral(tensor::TrainSum<T> sum);

  const tensor::TrainSum<T>& sum() const { return sum_; }

  const Box<T>& box() const override { return box_; }
  int degree() const override;
  Vector<T> values(const Matrix<T>& points) const override;
  Matrix<T> gradients(const Matrix<T>& points) const override;
  T mean() const override;
  T mean_slope(int axis, int side) const override;
  Statistics<T> statistics() const override;
  std::optional<tensor::SumOfProducts<T>> products() const override;

  /// In one or two dimensions: see nearest_polynomial(). The first call makes it.
  const Expansion<T>& polynomial(const T& error) const;

 private:
  /// The points, once they are known to be in the box, without the rounding that may stick out.
  Matrix<T> inside(const Matrix<T>& points) const;

  struct Kept {
    std::once_flag once;
    std::optional<Expansion<T>> polynomial;
  };

  tensor::TrainSum<T> sum_;
  Box<T> box_;
  std::unique_ptr<Kept> kept_ = std::make_unique<Kept>();
};

/// Null if u is held in another form.
template <Real T>
const HeatIntegral<T>* heat_integral_of(const Field<T>& u) {
  return dynamic_cast<const HeatIntegral<T>*>(&u.form());
}

template <Real T>
Field<T> field_of_sum(tensor::TrainSum<T> sum) {
  return Field<T>(std::make_shared<const HeatIntegral<T>>(std::move(sum)));
}

}  // namespace hypercheb::separated
