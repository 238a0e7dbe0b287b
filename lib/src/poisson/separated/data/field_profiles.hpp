// The factors of a field, as the data of a problem on a part of the field's box.
#pragma once

#include <vector>

#include "field/form.hpp"
#include "field/profiles.hpp"

namespace hypercheb::separated {

/// All the factors that the `terms` of a field have on an axis, on a part of that axis.
template <Real T>
std::vector<const Profile<T>*> profiles_on(const tensor::SumOfProducts<T>& terms,
                                           const Field<T>& field, int axis, const Interval<T>& part,
                                           Profiles<T>& profiles);

/// Fixes the variable of an axis at x.
template <Real T>
void fix_at(tensor::SumOfProducts<T>& terms, const Field<T>& field, int axis, const T& x);

}  // namespace hypercheb::separated
