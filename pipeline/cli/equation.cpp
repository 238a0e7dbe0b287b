#include "cli/equation.hpp"

namespace hypercheb::pipeline {

std::vector<Option> operator_options() {
  return {{"input", "FILE", "A problem in TOML; flags override it", Option::optional_positional},
          option::dim,
          option::box,
          option::let,
          {"diffusion", "[AXIS:]F",
           "a on an axis such as x1, or on all others, where i is the axis (default 1)",
           Option::repeated},
          {"drift", "[AXIS:]F",
           "b, in the same way: 10*x[i], x1:100, or a list as each:100,y (default 0)",
           Option::repeated},
          {"reaction", "FORMULA", "c, of either sign (default 0)"},
          {"periodic", "AXES", "Such as x2,x3, or all"},
          {"dirichlet", "[FACE:]G", "u on a face such as x1_max, or on all others (default 0)",
           Option::repeated},
          {"neumann", "[FACE:]G", "The outward derivative of u", Option::repeated},
          {"robin", "[FACE:]A,B,G", "A*u + B*du/dn = G", Option::repeated},
          option::breakpoint,
          option::tolerance};
}

std::vector<Option> data_options() {
  return {{"source", "FORMULA", "f (default 0)"},
          {"exact", "FORMULA", "The solution, if known, to report the true error"},
          {"flux", "FACE", "Give the integral of du/dn over a face; repeatable", Option::repeated},
          option::max_samples,
          option::check_rounding};
}

std::vector<Option> result_options() {
  return {option::precision, option::at, option::gradient, option::output, option::json};
}

}  // namespace hypercheb::pipeline
