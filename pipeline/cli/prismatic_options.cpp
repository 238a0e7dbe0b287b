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

graded::HydrogenOptions read_hydrogen_options(const Settings& settings, Index count) {
  graded::HydrogenOptions chosen{
      .dim = settings.integer("dim"),
      .order = settings.integer("order"),
      .count = settings.count("count", count),
      .simplex = graded::parse_simplex(settings.text("simplex", "regular")),
      .shells = graded::parse_shells(settings.text("shells", "flat")),
      .centre = graded::parse_centre(settings.text("centre", "collapsed"))};
  if (settings.has("radial_order")) chosen.radial_order = settings.integer("radial_order");
  if (settings.has("first_radius")) chosen.first_radius = settings.number("first_radius");
  if (settings.has("growth")) chosen.growth = settings.number("growth");
  if (settings.has("layers")) chosen.layers = settings.count("layers");
  return chosen;
}

}  // namespace hypercheb::pipeline
