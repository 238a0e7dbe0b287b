#pragma once

#include "cli/command.hpp"

namespace hypercheb::pipeline {

Command reproduce_command();
Command diff_command();
Command measure_command();
Command fit_command();
Command points_command();
Command poisson_command();
Command heat_command();
Command eigen_command();
Command eval_command();
Command info_command();
Command plot_command();
Command hydrogen_command();
Command stochastic_command();

}  // namespace hypercheb::pipeline
