#pragma once

#include <functional>
#include <optional>

#include "hypercheb/approximation/expansion.hpp"
#include "tensor/dense_train.hpp"

namespace hypercheb::train {

/// The largest Legendre terms of a train, on a lower set. It drops those below `allowed` in the
/// root mean square, and then ever smaller ones until `is_close` is content. It gives up at two
/// million members, and on a piecewise function that no polynomial follows to the relative
/// `tolerance`.
template <Real T>
std::optional<Expansion<T>> expand(tensor::DenseTrain<T> train, const Box<T>& box, const T& allowed,
                                   const T& tolerance,
                                   const std::function<bool(const Expansion<T>&)>& is_close);

}  // namespace hypercheb::train
