// The error that the change between two meshes cannot show. A mesh sees its data only at the
// midpoints of its edges, so both can miss a thin barrier, misplace a jump alike, or alias a wave.
#pragma once

#include <string>
#include <vector>

#include "hypercheb/stochastic/diffusion.hpp"

namespace hypercheb::stochastic {

struct SubcellEffect {
  double relative = 0;   ///< On u, in L².
  std::string datum;     ///< The one with the largest part in that: "source", say.
  Vector<double> place;  ///< Where the mesh is most wrong about it.
};

/// Where a datum varies within a cell, it is replaced by its least and then by its greatest value
/// there, and the problem is solved again. Data that the mesh resolves costs no solve.
SubcellEffect subcell_effect(const DiffusionProblem& problem, const Mesh& mesh);

/// About the data that is not a formula and has one value at every sample, or is too large to
/// search.
std::vector<std::string> data_doubts(const DiffusionProblem& problem, const Box<double>& box);

}  // namespace hypercheb::stochastic
