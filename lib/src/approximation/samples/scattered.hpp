#pragma once

#include "approximation/samples/design.hpp"
#include "approximation/samples/regression/regression.hpp"

namespace hypercheb {

/// All but the probes. `on_box` gives a series as a polynomial on the box of the design.
template <Real T>
RegressionOptions<T> regression_options(
    const Design<T>& design, const SampleOptions& options,
    const std::function<Expansion<T>(const OrthonormalSeries<T>&)>& on_box);

/// `f` is the series on that box.
template <Real T>
Candidate<T> candidate_of(const Regression<T>& found, const Expansion<T>& f, const T& at_samples,
                          const T& at_probes, const Design<T>& design);

/// The regression in Legendre polynomials, with an estimate for the whole box.
template <Real T>
Candidate<T> regress_in_box(const Design<T>& design, const SampleOptions& options);

}  // namespace hypercheb
