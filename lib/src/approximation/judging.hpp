// The verdict on an expansion whose error is known.
#pragma once

#include "hypercheb/field/field.hpp"

namespace hypercheb {

/// With a basis that is given, a tolerance is only a check.
template <Real T>
void judge(std::string_view remedy, Accuracy<T>& accuracy);

/// The change of basis rounds, and the estimate covers that too.
template <Real T>
Field<T> in_basis(const Field<T>& f, Basis basis);

/// Adds the text of f, if it has one.
template <Real T>
void record_formula(const Function<T>& f, Provenance& provenance);

}  // namespace hypercheb
