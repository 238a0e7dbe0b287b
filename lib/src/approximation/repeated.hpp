// A fit made again in a wider precision, with no choice made anew.
#pragma once

#include "field/rounding.hpp"
#include "hypercheb/approximation/fit.hpp"
#include "polynomial/measure.hpp"

namespace hypercheb {

/// `fitted`, with its distance from the fit of f by the same rule.
template <Real T>
Field<T> checked_by_rule(const Field<T>& fitted, const Function<T>& f, const RuleOptions& rule,
                         const Matrix<T>& check_points);

/// The same for a fit that was cut from the polynomial `whole`.
template <Real T>
Field<T> checked_by_cut(const Field<T>& fitted, const Expansion<T>& whole,
                        const Matrix<T>& check_points);

/// The same for a fit to samples. A regression that chose its own terms is only evaluated again:
/// the rounding of its coefficients is in its estimate already, since it was compared with the
/// samples.
template <Real T>
Field<T> checked_by_samples(const Field<T>& fitted, const Samples<T>& samples,
                            const Matrix<T>& check_points);

/// The same for a train, as the change that the wider precision makes to its values and to those of
/// f. The rounding of its cores is in its estimate already, since it was compared with f.
template <Real T>
Field<T> checked_by_values(const Field<T>& fitted, const Function<T>& f,
                           const Matrix<T>& check_points);

/// The same at likely points. A chaos is interpolated again, at its own nodes.
template <Real T>
Field<T> checked_under_measures(const Field<T>& fitted, const Function<T>& f,
                                const Measures<T>& measures, const Matrix<T>& check_points);

}  // namespace hypercheb
