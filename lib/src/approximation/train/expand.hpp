#pragma once

#include <functional>
#include <optional>

#include "field/train_form.hpp"
#include "hypercheb/approximation/expansion.hpp"

namespace hypercheb::train {

/// The largest Legendre terms of a train, on a lower set. It drops those below `allowed` in the
/// root mean square, and then ever smaller ones until `is_close` is content. It gives up at two
/// million members, and on a piecewise function that no polynomial follows to the relative
/// `tolerance`.
template <Real T>
std::optional<Expansion<T>> expand(const TrainForm<T>& form, const T& allowed, const T& tolerance,
                                   const std::function<bool(const Expansion<T>&)>& is_close);

}  // namespace hypercheb::train
