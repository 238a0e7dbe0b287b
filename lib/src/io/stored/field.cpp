// Which kind of file holds which form of function.
#include <fmt/format.h>

#include "base/instantiate.hpp"
#include "base/largest.hpp"
#include "hypercheb/core/error.hpp"
#include "io/stored/stored.hpp"
#include "poisson/separated/heat_form.hpp"
#include "stochastic/fem/mesh_form.hpp"

namespace hypercheb {
namespace {

std::string output_group(int number) { return fmt::format("outputs/{}", number + 1); }

template <Real T>
Artifact blank(const char* kind, const Field<T>& field) {
  return {kind, precision_of<T>, field.provenance()};
}

/// A fit that saw only the far tails of a peak is zero beside its error, but may be too small for a
/// file of quad numbers.
template <Real T>
Expansion<T> storable(const Expansion<T>& f, const Accuracy<T>& accuracy) {
  const T error = accuracy.error_estimate.value_or(T(0));
  const bool is_nothing = !std::is_floating_point_v<T> && isfinite(error) &&
                          largest(f.coefficients()) < T(1e-200) * error;
  if (!is_nothing) return f;
  return {f.indices(), Vector<T>::Zero(f.indices().size()), f.box(), f.basis()};
}

template <Real T>
Artifact artifact_of_form(const Field<T>& field) {
  if (const auto* heat = dynamic_cast<const separated::HeatForm<T>*>(&field.form())) {
    Artifact artifact = blank("separated-solution", field);
    put_heat_integral(artifact, heat->integral());
    return artifact;
  }
  if constexpr (std::same_as<T, double>) {
    if (const auto* p1 = dynamic_cast<const stochastic::MeshForm*>(&field.form())) {
      Artifact artifact = blank("mesh-function", field);
      put_mesh_function(artifact, p1->mesh(), p1->at_vertices());
      return artifact;
    }
  }
  if (!field.expansion()) throw InputError("no kind of file holds this form of function");
  if (const auto* conditioning = field.template details<Conditioning<T>>()) {
    Artifact artifact = blank("solution", field);
    put_solution<T>(artifact, {*field.expansion(), *conditioning});
    return artifact;
  }
  Artifact artifact =
      blank(field.accuracy().boundary_residual ? "separated-solution" : "expansion", field);
  put_expansion(artifact, storable(*field.expansion(), field.accuracy()));
  return artifact;
}

template <Real T>
Field<T> stored_form(const Artifact& artifact) {
  const std::string& kind = artifact.kind();
  if (kind == "solution") return stored_solution<T>(artifact).field();
  if (kind == "separated-solution" && artifact.has("step"))
    return stored_heat_integral<T>(artifact);
  if (kind == "separated-solution" || kind == "expansion") {
    return Field<T>(stored_expansion<T>(artifact));
  }
  if constexpr (std::same_as<T, double>) {
    if (kind == "mesh-function") return stored_mesh_function(artifact);
  }
  artifact.refuse_kind("a solution or a fit");
}

template <Real T>
Artifact artifact_of_outputs(const Field<T>& field) {
  if (field.outputs() == 1) {
    Artifact artifact = artifact_of_form(field);
    put_accuracy(artifact, field.accuracy());
    return artifact;
  }
  if (const auto* solution = field.template details<stochastic::RandomDiffusionSolution>()) {
    Artifact artifact = blank("stochastic", field);
    put_stochastic(artifact, *solution);
    return artifact;
  }
  Artifact artifact = blank("outputs", field);
  for (int k = 0; k < field.outputs(); ++k) {
    artifact.put_part(output_group(k), artifact_of_outputs(field.output(k)));
  }
  return artifact;
}

template <Real T>
Field<T> stored_outputs(const Artifact& artifact) {
  if constexpr (std::same_as<T, double>) {
    if (artifact.kind() == "stochastic") return stored_stochastic(artifact).field();
  }
  if (artifact.kind() != "outputs") {
    const Field<T> field = stored_form<T>(artifact);
    return field.with_accuracy(stored_accuracy<T>(artifact));
  }
  const std::vector<std::string> names = artifact.lines("output_names");
  std::vector<Field<T>> outputs;
  outputs.reserve(names.size());
  for (int k = 0; k < std::ssize(names); ++k) {
    outputs.push_back(stored_outputs<T>(artifact.part(output_group(k))));
  }
  return {outputs, names};
}

}  // namespace

template <Real T>
Artifact artifact_of(const Field<T>& field) {
  Artifact artifact = artifact_of_outputs(field);
  if (!field.names().inputs.empty()) artifact.put_lines("input_names", field.names().inputs);
  if (!field.names().outputs.empty()) artifact.put_lines("output_names", field.names().outputs);
  return artifact;
}

template <Real T>
Field<T> stored_field(const Artifact& artifact) {
  artifact.require_precision(precision_of<T>);
  const Field<T> field = stored_outputs<T>(artifact);
  VariableNames names{artifact.lines("input_names"), artifact.lines("output_names")};
  if (!names.inputs.empty() && std::ssize(names.inputs) != field.dim()) {
    artifact.refuse_contents("it does not have one name for each variable");
  }
  if (names.outputs.empty()) names.outputs = field.names().outputs;
  return field.with_names(std::move(names)).with_provenance(artifact.provenance());
}

#define INSTANTIATE(T)                            \
  template Artifact artifact_of(const Field<T>&); \
  template Field<T> stored_field(const Artifact&);
HYPERCHEB_FOR_EACH_REAL(INSTANTIATE)

}  // namespace hypercheb
