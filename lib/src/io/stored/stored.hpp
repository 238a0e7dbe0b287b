// The library's values as arrays of an artifact. docs/files.md lists them.
#pragma once

#include "artifact/artifact.hpp"
#include "field/chaos_form.hpp"
#include "field/law_form.hpp"
#include "field/train_form.hpp"
#include "hypercheb/poisson/hybrid.hpp"
#include "hypercheb/stochastic/collocation.hpp"
#include "tensor/train_sum.hpp"

namespace hypercheb {

/// Of the kind that goes with the field's form and details.
template <Real T>
Artifact artifact_of(const Field<T>& field);
template <Real T>
Field<T> stored_field(const Artifact& artifact);

template <Real T>
void put_accuracy(Artifact& artifact, const Accuracy<T>& accuracy);
template <Real T>
Accuracy<T> stored_accuracy(const Artifact& artifact);

void put_indices(Artifact& artifact, const IndexSet& indices);
IndexSet stored_indices(const Artifact& artifact);

template <Real T>
void put_box(Artifact& artifact, const Box<T>& box);
template <Real T>
Box<T> stored_box(const Artifact& artifact);

template <Real T>
void put_expansion(Artifact& artifact, const Expansion<T>& f);
template <Real T>
Expansion<T> stored_expansion(const Artifact& artifact);

template <Real T>
void put_solution(Artifact& artifact, const HybridSolution<T>& solution);
template <Real T>
HybridSolution<T> stored_solution(const Artifact& artifact);

template <Real T>
void put_train_sum(Artifact& artifact, const tensor::TrainSum<T>& sum);
template <Real T>
tensor::TrainSum<T> stored_train_sum(const Artifact& artifact);

template <Real T>
void put_train(Artifact& artifact, const TrainForm<T>& form);
template <Real T>
Field<T> stored_train(const Artifact& artifact, Measures<T> measures);

template <Real T>
void put_chaos(Artifact& artifact, const ChaosForm<T>& form);
template <Real T>
Field<T> stored_chaos(const Artifact& artifact);

template <Real T>
void put_law(Artifact& artifact, const JointLaw<T>& law);
template <Real T>
JointLaw<T> stored_law(const Artifact& artifact);

/// The layout in which release 1.0 wrote a separated solution.
template <Real T>
tensor::TrainSum<T> stored_modal_integral(const Artifact& artifact);

inline void require_shape(const Artifact& artifact, bool holds) {
  if (!holds) artifact.refuse_contents("the shapes of its arrays do not agree");
}

template <Real T>
void require_ascending(const Artifact& artifact, const Vector<T>& nodes) {
  const Index elements = nodes.size() - 1;
  if (elements > 0 && (nodes.tail(elements).array() > nodes.head(elements).array()).all()) return;
  artifact.refuse_contents("the nodes of a mesh do not ascend");
}

/// Each link must lead from a node of its layer to one of the next, by one of so many factors.
template <Real T>
void require_links(const Artifact& artifact, const tensor::Train<T>& train,
                   const std::vector<Index>& factors);

void put_mesh_function(Artifact& artifact, const stochastic::Mesh& mesh, const Vector<double>& u);
Field<double> stored_mesh_function(const Artifact& artifact);

void put_stochastic(Artifact& artifact, const stochastic::RandomDiffusionSolution& solution);
stochastic::RandomDiffusionSolution stored_stochastic(const Artifact& artifact);

}  // namespace hypercheb
