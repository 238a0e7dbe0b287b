#include "stochastic/fem/stencil.hpp"

#include <fmt/format.h>

#include "core/point_text.hpp"
#include "hypercheb/core/error.hpp"
#include "stochastic/fem/mesh_walk.hpp"

namespace hypercheb::stochastic {
namespace {

/// The weight of an interior edge's midpoint: a third of each of its two triangles.
double edge_weight(const Mesh& mesh) {
  return mesh.dim() == 1 ? mesh.width(0) : mesh.width(0) * mesh.width(1) / 3;
}

}  // namespace

void require_sign(const Vector<double>& values, const Matrix<double>& points, bool may_vanish,
                  std::string_view what) {
  Index place = 0;
  const double least = values.minCoeff(&place);
  if (least > 0 || (may_vanish && least == 0)) return;
  throw InputError(fmt::format("the {} is {:.6g} at {}; it must be {} on the whole box", what,
                               least, point_text<double>(points.row(place).transpose()),
                               may_vanish ? "at least 0" : "positive"));
}

Vector<double> named_values(const Function<double>& f, const Matrix<double>& points,
                            std::string_view what) {
  try {
    return f.values(points);
  } catch (const InputError& error) {
    throw InputError(fmt::format("in the {}, {}", what, error.what()));
  }
}

MidpointData sample_midpoints(const DiffusionProblem& problem, const Mesh& mesh) {
  const Matrix<double> points = mesh.at_level(mesh.level() + 1).points();
  MidpointData data{named_values(problem.coefficient, points, "coefficient"),
                    named_values(problem.reaction, points, "reaction"),
                    named_values(problem.source, points, "source")};
  require_sign(data.coefficient, points, false, "coefficient");
  require_sign(data.reaction, points, true, "reaction");
  if (data.reaction.maxCoeff() == 0) data.reaction.resize(0);
  return data;
}

Vector<double> load_vector(const Mesh& mesh, const Vector<double>& source) {
  Vector<double> load = Vector<double>::Zero(mesh.vertices());
  const double weight = edge_weight(mesh) / 2;
  for_each_edge(mesh, [&](int, Index a, Index b, Index middle) {
    load[a] += weight * source[middle];
    load[b] += weight * source[middle];
  });
  clear_boundary(mesh, load);
  return load;
}

void Stencil::add_conductances(const Mesh& mesh, const Vector<double>& coefficient) {
  if (mesh.dim() == 1) {
    for (Index i = 0; i < mesh.cells(0); ++i) {
      couplings_(i, 0) = -coefficient[2 * i + 1] / mesh.width(0);
    }
    return;
  }
  // A right triangle couples only along its legs, by the mean of a over its three midpoints.
  const double aspect = mesh.width(1) / mesh.width(0), along = aspect / 6, up = 1 / (6 * aspect);
  const Index row = finer_vertex(mesh, 0, 1);
  for (Index j = 0; j < mesh.cells(1); ++j) {
    for (Index i = 0; i < mesh.cells(0); ++i) {
      const double* centre = &coefficient[finer_vertex(mesh, 2 * i + 1, 2 * j + 1)];
      const double lower = centre[0] + centre[-row] + centre[1];
      const double upper = centre[0] + centre[row] + centre[-1];
      couplings_(mesh.vertex(i, j), 0) -= along * lower;
      couplings_(mesh.vertex(i + 1, j), 1) -= up * lower;
      couplings_(mesh.vertex(i, j + 1), 0) -= along * upper;
      couplings_(mesh.vertex(i, j), 1) -= up * upper;
    }
  }
}

void Stencil::assemble(const Mesh& mesh, const Vector<double>& coefficient,
                       const Vector<double>& reaction) {
  const bool reacts = reaction.size() > 0;
  couplings_.setZero(mesh.vertices(), mesh.dim() == 2 && reacts ? 3 : mesh.dim());
  add_conductances(mesh, coefficient);
  diagonal_.setZero(mesh.vertices());
  for (int d = 0; d < directions(); ++d) {
    offsets_[d] = mesh.vertex(edge_steps[d].i, edge_steps[d].j);
    const Index edges = mesh.vertices() - offsets_[d];
    diagonal_ -= couplings_.col(d);
    diagonal_.tail(edges) -= couplings_.col(d).head(edges);
  }
  if (reacts) {
    const double weight = edge_weight(mesh) / 4;
    for_each_edge(mesh, [&](int direction, Index a, Index b, Index middle) {
      const double mass = weight * reaction[middle];
      couplings_(a, direction) += mass;
      diagonal_[a] += mass;
      diagonal_[b] += mass;
    });
  }
  for_each_boundary_vertex(mesh, [&](Index vertex) {
    for (int d = 0; d < directions(); ++d) {
      couplings_(vertex, d) = 0;
      if (vertex >= offsets_[d]) couplings_(vertex - offsets_[d], d) = 0;
    }
  });
}

template <int Directions>
void Stencil::multiply_rows(const double* x, double* product) const {
  const Index size = diagonal_.size(), reach = offsets_[Directions - 1], width = offsets_[1];
  const double* diagonal = diagonal_.data();
  const double* east = couplings_.data();
  std::fill_n(product, reach, 0);
  std::fill_n(product + size - reach, reach, 0);
#pragma omp simd
  for (Index k = reach; k < size - reach; ++k) {
    const auto pair = [=](const double* coupling, Index offset) {
      return coupling[k] * x[k + offset] + coupling[k - offset] * x[k - offset];
    };
    double sum = diagonal[k] * x[k] + pair(east, 1);
    if constexpr (Directions > 1) sum += pair(east + size, width);
    if constexpr (Directions > 2) sum += pair(east + 2 * size, width + 1);
    product[k] = sum;
  }
}

void Stencil::multiply(const Vector<double>& x, Vector<double>& product) const {
  product.resize(x.size());
  switch (directions()) {
    case 1: return multiply_rows<1>(x.data(), product.data());
    case 2: return multiply_rows<2>(x.data(), product.data());
    default: return multiply_rows<3>(x.data(), product.data());
  }
}

}  // namespace hypercheb::stochastic
