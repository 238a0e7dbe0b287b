#include "poisson/separated/layers.hpp"

#include <algorithm>

#include "base/instantiate.hpp"
#include "poisson/separated/sensitivity.hpp"

namespace hypercheb::separated {
namespace {

/// With κh below this a layer reaches the probes, where two degrees differ about it.
constexpr int thick_layer = 30;

/// A layer's Legendre coefficients fall as exp(−N² / 2κh), so degree N resolves up to this κh.
template <Real T>
T resolved_rate(int degree) {
  return T(degree) * T(degree) / 10;
}

}  // namespace

template <Real T>
Layers<T>::Layers(const Problem<T>& problem, const Matrix<T>& check_points, int data_degree)
    : problem_(problem), slowest_(problem.dim()), fastest_(problem.dim()) {
  const Box<T>& box = problem.box;
  Vector<T> eigenvalues(box.dim()), frequencies(box.dim());
  for (int axis = 0; axis < box.dim(); ++axis) {
    eigenvalues[axis] = 1 / axis_sensitivity(problem, axis);
    frequencies[axis] = T(std::max(2, data_degree)) / box.half_width(axis);
  }
  // κ² is the reaction plus an eigenvalue of the other axes.
  for (int axis = 0; axis < box.dim(); ++axis) {
    const T eigenvalue = std::exchange(eigenvalues[axis], T(0));
    const T frequency = std::exchange(frequencies[axis], T(0));
    slowest_[axis] = sqrt(problem.reaction + eigenvalues.sum());
    fastest_[axis] = std::max<T>(sqrt(problem.reaction), frequencies.maxCoeff());
    eigenvalues[axis] = eigenvalue;
    frequencies[axis] = frequency;
  }

  const Vector<double> slant = Vector<double>::LinSpaced(box.dim(), 0.5, 0.9);
  const Matrix<double> inner = Vector<double>{{0.0, 0.9, -0.55}} * slant.transpose();
  inner_points_ = box.from_reference(T(std::min(1.0, 2 / sqrt(box.dim()))) * inner.cast<T>());

  if (check_points.rows() == 0) return;
  const Matrix<T> reference = box.to_reference(check_points);
  for (Index k = 0; k < reference.rows(); ++k) {
    for (int axis = 0; axis < box.dim(); ++axis) {
      if (abs(reference(k, axis)) <= T(covered_part)) continue;
      const Face face{axis, reference(k, axis) > 0 ? 1 : 0};
      near_points_.push_back({face, check_points.row(k).transpose()});
      if (witnesses_.contains({axis, face.side})) continue;
      witnesses_[{axis, face.side}] = witnesses_on(problem.faces[axis][face.side].data, box, face);
    }
  }
}

template <Real T>
bool Layers<T>::is_unresolved(int axis, int degree) const {
  return fastest_[axis] * problem_.box.half_width(axis) >
         std::max(T(thick_layer), resolved_rate<T>(degree));
}

/// The slowest of the layers that are not resolved.
template <Real T>
T Layers<T>::decay_rate(int axis, int degree) const {
  return std::max<T>(slowest_[axis], resolved_rate<T>(degree) / problem_.box.half_width(axis));
}

template <Real T>
void Layers<T>::Tests::add(Face face, Vector<T> point, const T& length,
                           const LayerErrors<T>& effect) {
  // A corner is its own foot on every face.
  if (points.empty() || points.back() != point) points.push_back(std::move(point));
  feet.push_back({face, std::ssize(points) - 1, length});
  effects.push_back(effect);
}

template <Real T>
void Layers<T>::test_face(Face face, int degree, Tests& tests) const {
  if (!is_unresolved(face.axis, degree)) return;
  const T rate = decay_rate(face.axis, degree), depth = rate * problem_.box.half_width(face.axis);
  const Matrix<T> feet = onto_face(problem_.box, face, inner_points_);
  for (Index k = 0; k < feet.rows(); ++k) {
    tests.add(face, feet.row(k).transpose(), 1 / rate,
              {exp(-depth * T(1 - covered_part)), 1 / (2 * depth * T(feet.rows())), T(1)});
  }
}

/// On a Dirichlet face itself the misfit is the error, whatever its cause.
template <Real T>
void Layers<T>::test_foot(const NearPoint& near, int degree, Tests& tests) const {
  const auto [axis, side] = near.face;
  Vector<T> foot = near.point;
  foot[axis] = end_of(problem_.box, near.face);
  const T distance = abs(near.point[axis] - foot[axis]), rate = decay_rate(axis, degree);
  if (is_unresolved(axis, degree) || (distance == 0 && problem_.faces[axis][side].is_dirichlet())) {
    tests.add(near.face, std::move(foot), 1 / rate, {exp(-rate * distance)});
  }
}

/// A misfit over a width w acts at a distance d with at most w / d of its size.
template <Real T>
void Layers<T>::test_features(const NearPoint& near, int degree, Tests& tests) const {
  const formula::Witnesses<T>& witnesses = witnesses_.at({near.face.axis, near.face.side});
  const Vector<T> blur = (problem_.box.upper() - problem_.box.lower()) * (2 * pi<T>() / T(degree));
  for (Index k = 0; k < witnesses.size(); ++k) {
    const Vector<T> offset = (witnesses.points.row(k).transpose() - near.point).cwiseAbs();
    if ((offset.array() > blur.array()).any()) continue;
    if (witnesses.noise[k] > sqrt(epsilon<T>()) * abs(witnesses.values[k])) continue;
    const T width = witnesses.reach[k];
    if (width > blur.maxCoeff()) continue;
    tests.add(near.face, witnesses.points.row(k).transpose(), width,
              {width / std::max<T>(width, offset.stableNorm())});
  }
}

template <Real T>
LayerErrors<T> Layers<T>::errors(const Solution<T>& u, int degree) const {
  Tests tests;
  for (int axis = 0; axis < problem_.dim(); ++axis) {
    for (const int side : {0, 1}) test_face({axis, side}, degree, tests);
  }
  for (const NearPoint& near : near_points_) test_foot(near, degree, tests);
  for (const NearPoint& near : near_points_) test_features(near, degree, tests);

  Matrix<T> points(std::ssize(tests.points), problem_.dim());
  for (Index k = 0; k < points.rows(); ++k) points.row(k) = tests.points[k];
  const Vector<T> misfits = boundary_misfits(problem_, u, points, tests.feet);
  LayerErrors<T> total;
  T most_harm = 0;
  for (Index k = 0; k < misfits.size(); ++k) {
    const LayerErrors<T>& effect = tests.effects[k];
    total.at_points = std::max<T>(total.at_points, misfits[k] * effect.at_points);
    total.in_mean += misfits[k] * effect.in_mean;
    total.on_faces = std::max<T>(total.on_faces, misfits[k] * effect.on_faces);
    const T harm = misfits[k] * (effect.at_points + effect.in_mean);
    if (harm > most_harm) total.face = tests.feet[k].face;
    most_harm = std::max(most_harm, harm);
  }
  return total;
}

#define INSTANTIATE(T) template class Layers<T>;
HYPERCHEB_FOR_EACH_REAL(INSTANTIATE)

}  // namespace hypercheb::separated
