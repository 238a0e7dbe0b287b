#include <fmt/format.h>

#include "hypercheb/graded/hydrogen.hpp"

namespace hypercheb::graded {
namespace {

/// Beyond this relative error, neighbouring levels begin to mix.
constexpr double poor_level_error = 0.1;

std::vector<std::string> doubts_of(const HydrogenOptions& options, double error) {
  if (error <= poor_level_error) return {};
  const bool mesh_is_given = options.layers || options.growth || options.first_radius;
  return {fmt::format("the largest relative error is {:.2g}; raise `order`{}{}", error,
                      options.shells == Shells::flat ? ", or take `shells=spherical`" : "",
                      mesh_is_given ? ", or leave the mesh to be chosen" : "")};
}

}  // namespace

HydrogenSpectrum hydrogen_spectrum(const HydrogenOptions& options, int max_iterations) {
  HydrogenSpectrum found{hydrogen_space(options)};
  found.eigenvalues = hydrogen_eigenvalues(found.space, options.count, max_iterations);
  found.levels = hydrogen_levels(options.dim, options.count);
  found.exact.resize(options.count);
  for (Index i = 0; i < options.count; ++i) found.exact[i] = found.levels[i].eigenvalue;
  found.relative_errors = 1 - found.eigenvalues.array() / found.exact.array();
  found.warnings = doubts_of(options, found.relative_errors.maxCoeff());
  return found;
}

}  // namespace hypercheb::graded
