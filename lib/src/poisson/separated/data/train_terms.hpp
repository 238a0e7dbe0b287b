// The links of a dense train, as a source or as the data of many faces at once.
#pragma once

#include <functional>

#include "field/profiles.hpp"
#include "field/train_form.hpp"
#include "hypercheb/poisson/problem.hpp"
#include "tensor/train.hpp"

namespace hypercheb::separated {

/// Null unless f is a train that takes the axes in their order, as a solver must.
template <Real T>
const TrainForm<T>* ordered_train_of(const Field<T>& f);

/// Of each (axis, function of its core), on the part of the train's box that is `box`.
template <Real T>
std::map<std::pair<int, int>, const Profile<T>*> profiles_of(const TrainForm<T>& f,
                                                             const Box<T>& box,
                                                             Profiles<T>& profiles);

/// Numbers a function of a core among the factors of its axis, as one of the data of `face`. On the
/// face's own axis that is its load. Beyond the train's last axis the function is the unit.
using Placer = std::function<int(int axis, int function, std::size_t face)>;

/// Adds f to `sum`; or, with faces of the box, its values on each, times the load of that face.
/// They share the blocks [[G, B], [0, G]], where B is G at each end times its load: a path enters
/// at the first block, and leaves at the second. The faces must be in order, and alike but for
/// their place.
template <Real T>
void append_train(tensor::Train<T>& sum, const tensor::DenseTrain<T>& f, const Box<T>& box,
                  const std::vector<Face>& faces, const Placer& place);

}  // namespace hypercheb::separated
