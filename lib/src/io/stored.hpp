// The library's values as arrays of an artifact. A prefix is empty, or a group's name and a '/'.
#pragma once

#include <string>

#include "artifact/artifact.hpp"
#include "hypercheb/poisson/hybrid.hpp"

namespace hypercheb {

/// Whoever reads the artifact later is told the same.
void put_warnings(Artifact& artifact, const std::vector<std::string>& warnings);
std::vector<std::string> stored_warnings(const Artifact& artifact);

void put_indices(Artifact& artifact, const IndexSet& indices, const std::string& prefix = "");
IndexSet stored_indices(const Artifact& artifact, const std::string& prefix = "");

template <Real T>
void put_box(Artifact& artifact, const Box<T>& box, const std::string& prefix = "");
template <Real T>
Box<T> stored_box(const Artifact& artifact, const std::string& prefix = "");

template <Real T>
void put_expansion(Artifact& artifact, const Expansion<T>& f, const std::string& prefix = "");
template <Real T>
Expansion<T> stored_expansion(const Artifact& artifact, const std::string& prefix = "");

/// The artifact's parameter `points` must name the kind of the rules.
template <Real T>
void put_rules(Artifact& artifact, const HybridRules<T>& rules);
template <Real T>
HybridRules<T> stored_rules(const Artifact& artifact);

template <Real T>
void put_system(Artifact& artifact, const HybridSystem<T>& system);
template <Real T>
HybridSystem<T> stored_system(const Artifact& artifact);

template <Real T>
void put_solution(Artifact& artifact, const HybridSolution<T>& solution);
template <Real T>
HybridSolution<T> stored_solution(const Artifact& artifact);

}  // namespace hypercheb
