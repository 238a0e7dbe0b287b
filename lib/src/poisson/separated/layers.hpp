// The error that the change between two degrees cannot show. A polynomial of degree N resolves
// nothing thinner than about 10 h / N² across a face, or narrower than about h / N along it. Far
// below that, every degree ignores the feature, and all agree. It shows only as a misfit of the
// boundary condition, whose effect dies away from the face.
#pragma once

#include <map>
#include <utility>
#include <vector>

#include "poisson/boundary_misfit.hpp"
#include "poisson/landmarks.hpp"

namespace hypercheb::separated {

template <Real T>
struct LayerErrors {
  T at_points = 0;  ///< In the covered part of the box, and at the check points.
  T in_mean = 0;
  T on_faces = 0;
  Face face{};  ///< The one that does most harm at those points or, failing that, to the mean.
};

template <Real T>
class Layers {
 public:
  /// `data_degree` is the highest that matters in the data.
  Layers(const Problem<T>& problem, const Matrix<T>& check_points, int data_degree);

  LayerErrors<T> errors(const Solution<T>& u, int degree) const;

  /// Whether the axis may have a layer that is too thin for this degree.
  bool is_unresolved(int axis, int degree) const;

 private:
  /// Points of faces, and what a unit misfit at each does.
  struct Tests {
    std::vector<Vector<T>> points;
    std::vector<Foot<T>> feet;
    std::vector<LayerErrors<T>> effects;

    void add(Face face, Vector<T> point, const T& length, const LayerErrors<T>& effect);
  };

  /// A check point outside the covered part.
  struct NearPoint {
    Face face;
    Vector<T> point;
  };

  T decay_rate(int axis, int degree) const;
  void test_face(Face face, int degree, Tests& tests) const;
  void test_foot(const NearPoint& near, int degree, Tests& tests) const;
  void test_features(const NearPoint& near, int degree, Tests& tests) const;

  const Problem<T>& problem_;
  Vector<T> slowest_;  ///< For each axis, bounds on the rates κ of its layers exp(−κ · distance).
  Vector<T> fastest_;
  Matrix<T> inner_points_;
  std::vector<NearPoint> near_points_;
  std::map<std::pair<int, int>, formula::Witnesses<T>> witnesses_;  ///< Of the faces they are near.
};

}  // namespace hypercheb::separated
