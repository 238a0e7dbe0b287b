// What a way of holding a function must offer. docs/architecture.md says how to add one.
#pragma once

#include <optional>

#include "hypercheb/field/field.hpp"
#include "tensor/sum_of_products.hpp"

namespace hypercheb {

/// Points are count × dim, and one outside the box is an InputError. Threads share a form.
template <Real T>
class Field<T>::Form {
 public:
  virtual ~Form() = default;

  virtual const Box<T>& box() const = 0;

  /// The part of the box that a plot shows.
  virtual Box<T> usual_box() const { return box(); }

  virtual int degree() const = 0;
  virtual Vector<T> values(const Matrix<T>& points) const = 0;
  virtual Matrix<T> gradients(const Matrix<T>& points) const = 0;
  virtual T mean() const = 0;

  /// The mean of ∂u/∂x_axis over a face. A form with an expansion() need not give it.
  virtual T mean_slope(int axis, int side) const;

  /// Those of the form itself, whose only error is rounding.
  virtual Statistics<T> statistics() const = 0;

  /// The second-order Sobol indices, above the diagonal. A form with an expansion() need not give
  /// them.
  virtual Matrix<T> pair_indices() const;

  virtual const Expansion<T>* expansion() const { return nullptr; }

  /// Points at which the form itself shows a narrow feature.
  virtual Matrix<T> features() const { return {}; }

  /// The terms, for a solver to take as they are. A form that gives none is sampled.
  virtual std::optional<tensor::SumOfProducts<T>> products() const { return std::nullopt; }
};

}  // namespace hypercheb
