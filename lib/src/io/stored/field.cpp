// Which kind of file holds which form of function.
#include <fmt/format.h>

#include "base/instantiate.hpp"
#include "base/largest.hpp"
#include "hypercheb/core/error.hpp"
#include "hypercheb/poisson/eigen.hpp"
#include "io/stored/stored.hpp"
#include "poisson/separated/heat_integral.hpp"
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
  if (const auto* heat = separated::heat_integral_of(field)) {
    Artifact artifact = blank("separated-solution", field);
    put_box(artifact, field.box());
    put_train_sum(artifact, heat->sum());
    return artifact;
  }
  if (const LawForm<T>* form = law_form_of(field)) {
    Artifact artifact = blank("random-inputs", field);
    put_law(artifact, form->law());
    artifact.put_part("inner", artifact_of_form(form->inner()));
    return artifact;
  }
  if (const ChaosForm<T>* form = chaos_form_of(field)) {
    Artifact artifact = blank("chaos", field);
    put_chaos(artifact, *form);
    return artifact;
  }
  if (const TrainForm<T>* form = train_form_of(field)) {
    Artifact artifact = blank("train", field);
    put_train(artifact, *form);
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
Field<T> stored_with_law(const Artifact& artifact) {
  const JointLaw<T> law = stored_law<T>(artifact);
  const Artifact inner = artifact.part("inner");
  if (inner.kind() == "train") return with_law(stored_train<T>(inner, law.measures()), law);
  return with_law(
      inner.kind() == "chaos" ? stored_chaos<T>(inner) : Field<T>(stored_expansion<T>(inner)), law);
}

template <Real T>
Field<T> stored_form(const Artifact& artifact) {
  const std::string& kind = artifact.kind();
  if (kind == "solution") return stored_solution<T>(artifact).field();
  if (kind == "train") return stored_train<T>(artifact, {});
  if (kind == "random-inputs") return stored_with_law<T>(artifact);
  if (kind == "separated-solution" && artifact.has("widths")) {
    return separated::field_of_sum(artifact.has("step") ? stored_modal_integral<T>(artifact)
                                                        : stored_train_sum<T>(artifact));
  }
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

template <Real T>
void put_eigenvalues(Artifact& artifact, const Eigenvalues<T>& found) {
  artifact.put_vector("eigenvalues/values", found.values);
  artifact.put_vector("eigenvalues/error_estimates", found.error_estimates);
  artifact.put_integer("eigenvalues/converged", found.converged ? 1 : 0);
  artifact.put_lines("eigenvalues/warnings", found.warnings);
}

template <Real T>
Field<T> with_eigenvalues(const Field<T>& modes, const Artifact& artifact) {
  if (!artifact.has("eigenvalues/values")) return modes;
  const Eigenvalues<T> found{
      artifact.vector<T>("eigenvalues/values"), artifact.vector<T>("eigenvalues/error_estimates"),
      artifact.integer("eigenvalues/converged") != 0, artifact.lines("eigenvalues/warnings")};
  if (found.values.size() != modes.outputs() || found.error_estimates.size() != modes.outputs()) {
    artifact.refuse_contents("it does not have one eigenvalue for each mode");
  }
  return modes.with_details(found);
}

}  // namespace

template <Real T>
Artifact artifact_of(const Field<T>& field) {
  Artifact artifact = artifact_of_outputs(field);
  if (const auto* found = field.template details<Eigenvalues<T>>())
    put_eigenvalues(artifact, *found);
  if (!field.names().inputs.empty()) artifact.put_lines("input_names", field.names().inputs);
  if (!field.names().outputs.empty()) artifact.put_lines("output_names", field.names().outputs);
  return artifact;
}

template <Real T>
Field<T> stored_field(const Artifact& artifact) {
  artifact.require_precision(precision_of<T>);
  const Field<T> field = with_eigenvalues(stored_outputs<T>(artifact), artifact);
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
