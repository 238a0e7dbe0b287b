#include "io/stored/stored.hpp"

namespace hypercheb {

using namespace stochastic;

namespace {

void put_mesh(Artifact& artifact, const Mesh& mesh) {
  put_box(artifact, mesh.box());
  artifact.put_integer("mesh/level", mesh.level());
  artifact.put_integer("mesh/coarse_cells", mesh.coarse_cells());
  artifact.put_vector("mesh/x1", mesh.coordinates(0));
  if (mesh.dim() == 2) artifact.put_vector("mesh/x2", mesh.coordinates(1));
}

Mesh stored_mesh(const Artifact& artifact) {
  return {stored_box<double>(artifact), artifact.integer("mesh/level"),
          artifact.integer("mesh/coarse_cells")};
}

/// As a matrix, whose entry (i, j) is the value at (x1_i, x2_j).
void put_values(Artifact& artifact, const std::string& name, const Mesh& mesh,
                const Vector<double>& u) {
  artifact.put_matrix<double>(name, u.reshaped(mesh.cells(0) + 1, mesh.cells(1) + 1));
}

Vector<double> stored_values(const Artifact& artifact, const std::string& name, const Mesh& mesh) {
  const Matrix<double> values = artifact.matrix<double>(name);
  if (values.rows() != mesh.cells(0) + 1 || values.cols() != mesh.cells(1) + 1) {
    artifact.refuse_contents(name + " does not fit the mesh");
  }
  return values.reshaped();
}

void put_estimated(Artifact& artifact, const std::string& name, const Mesh& mesh,
                   const EstimatedField& field) {
  put_values(artifact, name + "/values", mesh, field.values);
  artifact.put_scalar(name + "/error_estimate", field.error_estimate);
}

EstimatedField stored_estimated(const Artifact& artifact, const std::string& name,
                                const Mesh& mesh) {
  return {stored_values(artifact, name + "/values", mesh),
          artifact.scalar<double>(name + "/error_estimate")};
}

}  // namespace

void put_mesh_function(Artifact& artifact, const Mesh& mesh, const Vector<double>& u) {
  put_mesh(artifact, mesh);
  put_values(artifact, "values", mesh, u);
}

Field<double> stored_mesh_function(const Artifact& artifact) {
  const Mesh mesh = stored_mesh(artifact);
  return mesh_field(mesh, stored_values(artifact, "values", mesh));
}

void put_stochastic(Artifact& artifact, const RandomDiffusionSolution& solution) {
  put_mesh(artifact, solution.mesh);
  put_estimated(artifact, "mean", solution.mesh, solution.mean);
  put_estimated(artifact, "variance", solution.mesh, solution.variance);
  artifact.put_vector("eigenvalues", solution.eigenvalues);
  artifact.put_scalar("captured_variance", solution.captured_variance);
  artifact.put_scalar("least_coefficient", solution.least_coefficient);
  artifact.put_scalar("solves", static_cast<double>(solution.solves));
  artifact.put_scalar("unknowns", solution.unknowns);
  artifact.put_lines("warnings", solution.warnings);
}

RandomDiffusionSolution stored_stochastic(const Artifact& artifact) {
  const Mesh mesh = stored_mesh(artifact);
  return {mesh,
          stored_estimated(artifact, "mean", mesh),
          stored_estimated(artifact, "variance", mesh),
          artifact.vector<double>("eigenvalues"),
          artifact.scalar<double>("captured_variance"),
          artifact.scalar<double>("least_coefficient"),
          static_cast<std::int64_t>(artifact.scalar<double>("solves")),
          artifact.scalar<double>("unknowns"),
          artifact.lines("warnings")};
}

}  // namespace hypercheb
