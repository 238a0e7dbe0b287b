#include "requests/hydrogen.hpp"

namespace hypercheb {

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

graded::HydrogenSpectrum find_hydrogen_levels(const Settings& settings) {
  const Index two_levels = Index{settings.integer("dim")} + 2;
  const graded::HydrogenOptions options = read_hydrogen_options(settings, two_levels);
  return hydrogen_spectrum(options,
                           settings.integer("max_iterations", graded::default_max_iterations));
}

}  // namespace hypercheb
