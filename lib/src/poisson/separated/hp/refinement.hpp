// Elements on each axis, for any operator that separates: it chooses the meshes, and refines.
#pragma once

#include "poisson/separated/attempt.hpp"

namespace hypercheb::separated {

/// About the seconds that graded meshes would take for data with this many factors and links, or
/// infinity if they would not fit the memory.
template <Real T>
double cost_of_elements(const Task<T>& task);

enum class Smoothness { unknown, lacking };

/// The first attempt that settles, or the best. A problem that may be smooth gets a try without
/// grading first.
template <Real T>
Attempt<T> solve_on_elements(const Task<T>& task, Smoothness smoothness);

/// Makes no choice, and estimates no error.
template <Real T>
Field<T> solve_as(const Task<T>& task, const ElementChoice& choice);

}  // namespace hypercheb::separated
