#pragma once

#include "field/form.hpp"
#include "polynomial/measure.hpp"
#include "tensor/dense_train.hpp"

namespace hypercheb {

template <Real T>
class TrainForm final : public Field<T>::Form {
 public:
  /// `breaks` are the planes across which the function jumps or bends, or is singular.
  TrainForm(tensor::DenseTrain<T> train, std::vector<Breakpoint<T>> breaks,
            Measures<T> measures = {});

  const tensor::DenseTrain<T>& train() const { return train_; }
  const std::vector<Breakpoint<T>>& breaks() const { return breaks_; }

  const Box<T>& box() const override { return box_; }
  int degree() const override;
  Vector<T> values(const Matrix<T>& points) const override;
  Matrix<T> gradients(const Matrix<T>& points) const override;
  T mean() const override { return mean_; }
  T mean_slope(int axis, int side) const override;
  Statistics<T> statistics() const override;
  Matrix<T> pair_indices() const override;

  /// A warning if the value or the gradient at some of the points is that of one side of a break,
  /// and differs by more than `error` on the other.
  std::vector<std::string> break_doubts(const Matrix<T>& points, axis::Order order,
                                        const T& error) const;

 private:
  template <class Evaluate>
  auto inside(const Matrix<T>& points, const Evaluate& evaluate) const;

  tensor::DenseTrain<T> train_;
  std::vector<Breakpoint<T>> breaks_;
  Measures<T> measures_;
  Box<T> box_;
  T mean_;
};

/// Null if f is held in another form.
template <Real T>
const TrainForm<T>* train_form_of(const Field<T>& f) {
  return f.outputs() == 1 ? dynamic_cast<const TrainForm<T>*>(&f.form()) : nullptr;
}

/// Within this distance of a break, rounding decides on which side a point is.
template <Real T>
T break_margin(const Box<T>& box, const Breakpoint<T>& plane) {
  return 4 * axis::spacing<T>(plane.x, 2 * box.half_width(plane.axis));
}

}  // namespace hypercheb
