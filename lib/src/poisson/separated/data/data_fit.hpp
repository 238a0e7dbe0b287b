// Interpolation of a datum that has no known structure.
#pragma once

#include <vector>

#include "approximation/adaptive/adaptation.hpp"
#include "poisson/inputs.hpp"
#include "poisson/separated/discretisation.hpp"

namespace hypercheb::separated {

/// The input's box, cut at breakpoints: at all of `named`, and at `found` too unless that would
/// make too many cells.
template <Real T>
std::vector<Box<T>> cells_of(const Input<T>& input, const std::vector<Breakpoint<T>>& named,
                             const std::vector<Breakpoint<T>>& found);

/// Of f, a part of the input, on a box or on the input's face of it. For `reach`, see fit_datum().
template <Real T>
formula::Witnesses<T> datum_witnesses(const Function<T>& f, const Input<T>& input,
                                      const Box<T>& box, T reach);

/// About what the samples of f may have missed. `is_flat` says that they were all equal.
template <Real T>
std::vector<std::string> datum_doubts(const Function<T>& f, const formula::Witnesses<T>& witnesses,
                                      const T& magnitude, bool is_flat);

/// f, a part of the input, on one cell or on the input's face of it. The options must have a
/// budget. `reach` is the distance over which Green's function acts, or 0 if a source's error may
/// act where it is.
template <Real T>
Adapted<T> fit_datum(const Function<T>& f, const Input<T>& input, const Box<T>& cell,
                     const T& reach, const AdaptiveOptions<T>& options);

/// The same on nodes that were chosen before.
template <Real T>
Expansion<T> fit_datum_as(const Function<T>& f, const Input<T>& input, const Box<T>& cell,
                          const DataFit& earlier);

}  // namespace hypercheb::separated
