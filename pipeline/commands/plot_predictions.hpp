// The figure of `plot --predicted`.
#pragma once

#include <string>

#include "base/settings.hpp"
#include "drawing/figure.hpp"
#include "hypercheb/field/accuracy.hpp"

namespace hypercheb::pipeline {

/// Held-out predictions against given values of `label`, with the diagonal on which they agree.
template <Real T>
Figure figure_of_predictions(const Settings& settings, const Accuracy<T>& accuracy,
                             const std::string& label);

}  // namespace hypercheb::pipeline
