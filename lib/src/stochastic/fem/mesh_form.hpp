// A P1 function behind a Field.
#pragma once

#include "field/form.hpp"
#include "hypercheb/stochastic/mesh.hpp"

namespace hypercheb::stochastic {

class MeshForm final : public Field<double>::Form {
 public:
  MeshForm(Mesh mesh, Vector<double> u);

  const Mesh& mesh() const { return mesh_; }
  const Vector<double>& at_vertices() const { return u_; }

  const Box<double>& box() const override { return mesh_.box(); }
  int degree() const override { return 1; }
  Vector<double> values(const Matrix<double>& points) const override {
    return evaluate(mesh_, u_, points);
  }
  Matrix<double> gradients(const Matrix<double>& points) const override;
  double mean() const override;
  hypercheb::Statistics<double> statistics() const override;
  Matrix<double> features() const override;

 private:
  Mesh mesh_;
  Vector<double> u_;
};

}  // namespace hypercheb::stochastic
