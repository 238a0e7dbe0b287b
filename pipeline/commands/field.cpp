#include "commands/field.hpp"

#include "base/instantiate.hpp"
#include "commands/solution_field.hpp"
#include "commands/stochastic_result.hpp"
#include "io/stored.hpp"
#include "io/stored_separated.hpp"

namespace hypercheb::pipeline {
namespace {

template <Real T>
Field<T> polynomial_field(const Artifact& artifact) {
  const auto f = std::make_shared<const Expansion<T>>(stored_expansion<T>(artifact));
  return {f->box(),
          {{"values", "value", [f](const Matrix<T>& points) { return f->values(points); }}},
          [f](const Matrix<T>& points) { return f->gradients(points); },
          [warnings = stored_warnings(artifact)](const Matrix<T>&) { return warnings; },
          stored_names(artifact, f->dim()),
          stored_estimate<T>(artifact)};
}

}  // namespace

template <Real T>
Field<T> load_field(const Artifact& artifact) {
  if (artifact.kind() == "expansion") return polynomial_field<T>(artifact);
  if (artifact.kind() == "solution" || artifact.kind() == separated_kind) {
    return solution_field<T>(artifact);
  }
  if constexpr (std::same_as<T, double>) {
    if (artifact.kind() == "stochastic") return stochastic_field(artifact);
  }
  artifact.refuse_kind("a solution or a fit");
}

#define INSTANTIATE(T) template Field<T> load_field(const Artifact&);
HYPERCHEB_FOR_EACH_REAL(INSTANTIATE)

}  // namespace hypercheb::pipeline
