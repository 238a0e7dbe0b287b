// The options that poisson, heat and eigen share.
#pragma once

#include "cli/options.hpp"

namespace hypercheb::pipeline {

/// The file, the box, the operator and the conditions of the faces.
std::vector<Option> operator_options();

/// The source, and what is asked of a solution for it.
std::vector<Option> data_options();

std::vector<Option> result_options();

/// Those of the settings that a problem file takes. Without a file, the dimension or a box by axis
/// is required.
Overrides equation_overrides(const Settings& settings);

template <Real T>
PoissonJob<T> read_steady_job(const Settings& settings) {
  const Overrides overrides = equation_overrides(settings);
  return settings.has("input") ? read_problem<T>(settings.text("input"), overrides)
                               : parse_problem<T>("", overrides);
}

/// Those options that no file holds.
template <Real T>
void read_aims(const Settings& settings, const Box<T>& box, SolveOptions<T>& options) {
  options.check_points = read_at(settings, box, options.parameters);
  options.max_samples = read_max_samples(settings);
  options.check_rounding = settings.has("check_rounding");
}

}  // namespace hypercheb::pipeline
