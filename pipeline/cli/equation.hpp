// The options that poisson, heat and eigen share.
#pragma once

#include "cli/options.hpp"
#include "requests/equation.hpp"

namespace hypercheb::pipeline {

/// The file, the box, the operator and the conditions of the faces.
std::vector<Option> operator_options();

/// The source, and what is asked of a solution for it.
std::vector<Option> data_options();

std::vector<Option> result_options();

}  // namespace hypercheb::pipeline
