#pragma once

#include "approximation/train/target.hpp"
#include "field/as_data.hpp"
#include "hypercheb/approximation/fit.hpp"

namespace hypercheb {

/// A fit that chooses its own form and basis.
template <Real T>
Field<T> fit_to_tolerance(const Function<T>& f, const Box<T>& box, const FitOptions<T>& options);

/// A train with its verdict in words, and with the error that its function had already.
template <Real T>
Field<T> train_field(train::Trained<T> found, const Inheritance<T>& inherited, double tolerance,
                     Measures<T> measures);

}  // namespace hypercheb
