// One block of the Galerkin matrices: the functions of one kind of symmetry that vanish on the
// outer boundary.
#pragma once

#include <vector>

#include "graded/symmetry.hpp"
#include "hypercheb/graded/space.hpp"
#include "linalg/band.hpp"

namespace hypercheb::graded {

/// The weights in stiffness·K + mass·M + coulomb·U.
struct Combination {
  double stiffness = 0;
  double mass = 0;
  double coulomb = 0;
};

/// The unknowns are ordered by radial function, so the matrices are banded. A sector refers to its
/// space, which must outlive it.
class Sector {
 public:
  Sector(const PrismaticSpace& space, const Diagram& diagram);

  Index size() const { return size_; }

  BandMatrix matrix(const Combination& weights) const;

  /// From the integrals of f·R_i·B_α to those of f times this sector's basis.
  Vector<double> restrict_load(const Matrix<double>& load) const;

  /// From a function's unknowns to its coefficients of the R_i·B_α.
  Matrix<double> coefficients(const Vector<double>& unknowns) const;

 private:
  /// The angular partners of one radial function.
  struct Partners {
    Index unknown;  ///< The first of their unknowns.
    Index column;   ///< The first of their columns in angular_basis_.
    Index count;
  };

  struct Term {
    double Combination::*weight;
    const Matrix<double>* radial;
    Matrix<double> angular;  ///< In angular_basis_.
  };

  void add_terms(double Combination::*weight, const KroneckerSum& sum);

  Index radial_order_;
  Index size_ = 0;
  Matrix<double> angular_basis_;  ///< The bases of all degrees in use, side by side.
  std::vector<Partners> partners_;
  std::vector<Term> terms_;
};

}  // namespace hypercheb::graded
