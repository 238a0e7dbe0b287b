// A fit may be a tensor train: f(x) = G_1(x_1) ⋯ G_Q(x_Q), a product of small matrices whose
// entries are piecewise polynomials of one variable each. It is a Field like any other.
#pragma once

#include <optional>
#include <vector>

#include "hypercheb/field/field.hpp"

namespace hypercheb {

struct TrainShape {
  std::vector<int> axes = {};       ///< The axis of each matrix, counted from 0.
  std::vector<int> ranks = {};      ///< The size that each matrix shares with the next.
  std::vector<int> functions = {};  ///< How many functions span the entries of each matrix.
  Index size = 0;                   ///< The numbers that the train stores.
};

/// The shape of the train that f is, or that expanded() made it from. Empty for any other field.
template <Real T>
std::optional<TrainShape> train_shape(const Field<T>& f);

/// A train as an expansion, if two million members hold it to its tolerance; otherwise f as it is.
/// It takes no new sample, and the estimates count what was dropped.
template <Real T>
Field<T> expanded(const Field<T>& f, Basis basis = Basis::chebyshev);

}  // namespace hypercheb
