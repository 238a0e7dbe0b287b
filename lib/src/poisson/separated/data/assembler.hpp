// Adds the terms of each input to the one train of a right side.
#pragma once

#include "field/train_form.hpp"
#include "poisson/separated/data/right_side.hpp"
#include "poisson/separated/data/separator.hpp"

namespace hypercheb::separated {

template <Real T>
class Assembler {
 public:
  Assembler(const Inputs<T>& inputs, Profiles<T>& profiles, const DataLimits& limits,
            RightSide<T>& side);

  void add_products(const Products<T>& products, const Input<T>& input);

  /// f, which is up to `size`, as a part of one input, or of many faces with one box, in their
  /// order.
  void add_train(const TrainForm<T>& f, const T& size, const std::vector<const Input<T>*>& inputs);

  /// The mean of a datum enters the compatibility defect with this weight.
  T defect_weight(const Input<T>& input) const;

 private:
  using Known = std::map<std::pair<int, int>, const Profile<T>*>;

  Factor<T> factor_of(const Known& profiles, const Input<T>& input, int axis, int factor);
  int place(const Known& profiles, const Input<T>& input, int axis, int factor);

  /// Records what the solver must know of terms that are up to `size`, and `mean` on average.
  void record(const Known& profiles, const Input<T>& input, const T& size, const T& mean);

  const Inputs<T>& inputs_;
  const Problem<T>& problem_;
  Profiles<T>& profiles_;
  const DataLimits& limits_;
  RightSide<T>& side_;
  std::vector<std::map<Factor<T>, int>> places_;
};

}  // namespace hypercheb::separated
