#pragma once

#include <span>

#include "hypercheb/stochastic/collocation.hpp"

namespace hypercheb::stochastic {

/// A non-zero random variable: y_mode = value.
struct Variable {
  int mode;
  double value;
};

/// The infimum of a over x and y. Throws an InputError, naming the place, if a can reach 0 there.
double least_coefficient(const RandomDiffusionProblem& problem, const KarhunenLoeve& expansion);

/// a(x, y) at the points where a mesh needs it, which are the vertices of the next finer mesh.
class RandomCoefficient {
 public:
  /// `centre` is a₀ at those points. With `random` false only y = 0 is served, and no modes are
  /// stored: so it is on the sparse method's largest mesh.
  RandomCoefficient(const RandomDiffusionProblem& problem, const KarhunenLoeve& expansion,
                    const Mesh& mesh, Vector<double> centre, bool random);

  void evaluate(std::span<const Variable> y, Vector<double>& values) const;

 private:
  CoefficientModel distribution_;
  Vector<double> median_;  ///< a(x, 0)
  Matrix<double> modes_;   ///< √λ_m φ_m, a column each.
};

}  // namespace hypercheb::stochastic
