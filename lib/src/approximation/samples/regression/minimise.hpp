#pragma once

#include <functional>

#include "hypercheb/core/real.hpp"

namespace hypercheb::regression {

/// Returns the value at x, and sets the gradient. The value is infinite where there is none.
using Cost = std::function<double(const Vector<double>& x, Vector<double>& gradient)>;

/// The best point that NLopt's L-BFGS finds between the bounds, whether or not it converges.
Vector<double> minimise(const Cost& cost, Vector<double> start, const Vector<double>& lower,
                        const Vector<double>& upper, int most_evaluations);

}  // namespace hypercheb::regression
