// A heat integral behind a Field.
#pragma once

#include <utility>

#include "field/form.hpp"
#include "poisson/separated/heat_integral.hpp"

namespace hypercheb::separated {

template <Real T>
class HeatForm final : public Field<T>::Form {
 public:
  explicit HeatForm(HeatIntegral<T> integral) : u_(std::move(integral)) {}

  const HeatIntegral<T>& integral() const { return u_; }

  const Box<T>& box() const override { return u_.box(); }
  int degree() const override { return u_.system().degree(); }
  Vector<T> values(const Matrix<T>& points) const override { return u_.values(points); }
  Matrix<T> gradients(const Matrix<T>& points) const override { return u_.gradients(points); }
  T mean() const override { return u_.mean(); }
  Statistics<T> statistics() const override;
  std::optional<tensor::SumOfProducts<T>> products() const override;

 private:
  HeatIntegral<T> u_;
};

}  // namespace hypercheb::separated
