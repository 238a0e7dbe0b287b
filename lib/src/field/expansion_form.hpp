#pragma once

#include <utility>

#include "field/form.hpp"

namespace hypercheb {

/// The terms of f. The diagram numbers the axes from `skipped_axis` on one higher, as those of a
/// face are in its box.
template <Real T>
tensor::SumOfProducts<T> sum_of_products(const Expansion<T>& f, int skipped_axis = max_dim);

template <Real T>
class ExpansionForm final : public Field<T>::Form {
 public:
  explicit ExpansionForm(std::shared_ptr<const Expansion<T>> f) : f_(std::move(f)) {}

  const Box<T>& box() const override { return f_->box(); }
  int degree() const override { return f_->indices().max_degree(); }
  Vector<T> values(const Matrix<T>& points) const override { return f_->values(points); }
  Matrix<T> gradients(const Matrix<T>& points) const override { return f_->gradients(points); }
  T mean() const override { return f_->mean(); }
  Statistics<T> statistics() const override { return hypercheb::statistics(*f_); }
  const Expansion<T>* expansion() const override { return f_.get(); }
  std::optional<tensor::SumOfProducts<T>> products() const override { return sum_of_products(*f_); }

 private:
  std::shared_ptr<const Expansion<T>> f_;
};

}  // namespace hypercheb
