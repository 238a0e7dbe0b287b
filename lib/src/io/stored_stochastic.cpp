#include "io/stored_stochastic.hpp"

#include "io/stored.hpp"

namespace hypercheb {

using namespace stochastic;

namespace {

/// As a matrix, whose entry (i, j) is the value at (x1_i, x2_j).
void put_field(Artifact& artifact, const std::string& name, const Mesh& mesh,
               const EstimatedField& field) {
  artifact.put_matrix<double>(name + "/values",
                              field.values.reshaped(mesh.cells(0) + 1, mesh.cells(1) + 1));
  artifact.put_scalar(name + "/error_estimate", field.error_estimate);
}

EstimatedField stored_field(const Artifact& artifact, const std::string& name, const Mesh& mesh) {
  const Matrix<double> values = artifact.matrix<double>(name + "/values");
  if (values.rows() != mesh.cells(0) + 1 || values.cols() != mesh.cells(1) + 1) {
    artifact.refuse_contents(name + "/values does not fit the mesh");
  }
  return {values.reshaped(), artifact.scalar<double>(name + "/error_estimate")};
}

}  // namespace

void put_stochastic(Artifact& artifact, const RandomDiffusionSolution& solution) {
  const Mesh& mesh = solution.mesh;
  put_box(artifact, mesh.box());
  artifact.put_integer("mesh/level", mesh.level());
  artifact.put_integer("mesh/coarse_cells", mesh.coarse_cells());
  artifact.put_vector("mesh/x1", mesh.coordinates(0));
  artifact.put_vector("mesh/x2", mesh.coordinates(1));
  put_field(artifact, "mean", mesh, solution.mean);
  put_field(artifact, "variance", mesh, solution.variance);
  artifact.put_vector("eigenvalues", solution.eigenvalues);
  artifact.put_scalar("captured_variance", solution.captured_variance);
  artifact.put_scalar("least_coefficient", solution.least_coefficient);
  artifact.put_scalar("solves", static_cast<double>(solution.solves));
  artifact.put_scalar("unknowns", solution.unknowns);
  put_warnings(artifact, solution.warnings);
}

RandomDiffusionSolution stored_stochastic(const Artifact& artifact) {
  const Mesh mesh(stored_box<double>(artifact), artifact.integer("mesh/level"),
                  artifact.integer("mesh/coarse_cells"));
  return {mesh,
          stored_field(artifact, "mean", mesh),
          stored_field(artifact, "variance", mesh),
          artifact.vector<double>("eigenvalues"),
          artifact.scalar<double>("captured_variance"),
          artifact.scalar<double>("least_coefficient"),
          static_cast<std::int64_t>(artifact.scalar<double>("solves")),
          artifact.scalar<double>("unknowns"),
          stored_warnings(artifact)};
}

}  // namespace hypercheb
