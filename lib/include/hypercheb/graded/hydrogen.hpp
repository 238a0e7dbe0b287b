// The hydrogen atom in ℝ^dim: Δu + 2u/|x| = λu. Bound states have λ > 0, the ground state the
// largest.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "hypercheb/graded/space.hpp"

namespace hypercheb::graded {

struct HydrogenLevel {
  int number;           ///< n = 1, 2, …
  double eigenvalue;    ///< 4/(2n + dim − 3)²
  double multiplicity;  ///< n² in three dimensions.
};

HydrogenLevel hydrogen_level(int dim, int number);

/// The level of each of the `count` largest exact eigenvalues.
std::vector<HydrogenLevel> hydrogen_levels(int dim, Index count);

/// A space to be chosen for the `count` largest eigenvalues. What is left empty is picked to suit
/// the extent and the oscillation of their eigenfunctions.
struct HydrogenOptions {
  int dim = 3;
  int order = 8;
  Index count = 1;
  Simplex simplex = Simplex::regular;
  Shells shells = Shells::flat;
  Centre centre = Centre::collapsed;
  std::optional<int> radial_order;
  std::optional<double> first_radius;  ///< These three are the arguments of geometric_radii().
  std::optional<double> growth;
  std::optional<Index> layers;
};

PrismaticSpace hydrogen_space(const HydrogenOptions& options);

inline constexpr int default_max_iterations = 1000;

/// The `count` largest Galerkin eigenvalues with zero boundary values, descending, each as often as
/// its multiplicity. Each is a lower bound of the exact one in its place. Throws a ConvergenceError
/// if a Lanczos run needs more than `max_iterations` cycles.
Vector<double> hydrogen_eigenvalues(const PrismaticSpace& space, Index count,
                                    int max_iterations = default_max_iterations);

/// Computed eigenvalues beside the exact ones. Each vector has an entry for each eigenvalue.
struct HydrogenSpectrum {
  PrismaticSpace space;
  Vector<double> eigenvalues, exact;
  Vector<double> relative_errors;  ///< 1 − computed / exact
  std::vector<HydrogenLevel> levels;
  std::vector<std::string> warnings;
};

/// Chooses a space, finds its eigenvalues, and judges them.
HydrogenSpectrum hydrogen_spectrum(const HydrogenOptions& options,
                                   int max_iterations = default_max_iterations);

}  // namespace hypercheb::graded
