// One polynomial on each axis, for −Δ + c: it chooses the degree and the step in time.
#pragma once

#include "poisson/separated/attempt.hpp"

namespace hypercheb::separated {

/// Whether L is −Δ + c, and a layer that it misses would show. One at the joint of a periodic axis
/// would not.
template <Real T>
bool suits_one_polynomial(const Problem<T>& problem);

/// An attempt that has settled, if the data is smooth and the solution proves to be.
template <Real T>
std::optional<Attempt<T>> solve_if_smooth(const Task<T>& task);

/// For data with too many terms for elements: the first attempt that settles in the covered part of
/// the box and at the check points, or that of the highest degree.
template <Real T>
Attempt<T> solve_spectrally(const Task<T>& task);

/// Makes no choice, and estimates no error.
template <Real T>
Field<T> solve_as(const Task<T>& task, const SpectralChoice& choice);

}  // namespace hypercheb::separated
