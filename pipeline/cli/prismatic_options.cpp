#include "cli/prismatic_options.hpp"

namespace hypercheb::pipeline {

std::vector<Option> prismatic_options() {
  return {
      {"dim", "D", "The dimension of space, from 2"},
      {"order", "K", "The polynomial degree on each facet of the simplex, from 1"},
      {"count", "N", "The number of eigenvalues (default: those of the first two levels)"},
      {"simplex", "S", "regular (default) or paper"},
      {"shells", "S", "flat (default) or spherical"},
      {"centre", "C", "collapsed (default) or cone"},
      {"radial_order", "P", "The polynomial degree across each layer"},
      {"first_radius", "H", "The size of the innermost simplex"},
      {"growth", "G", "The ratio of each layer's thickness to the one before"},
      {"layers", "L", "The number of layers around the innermost simplex"},
  };
}

}  // namespace hypercheb::pipeline
