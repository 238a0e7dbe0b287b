#include "hypercheb/graded/mesh.hpp"

#include <fmt/format.h>

#include <array>

#include "base/names.hpp"
#include "base/require.hpp"
#include "graded/checks.hpp"
#include "hypercheb/core/error.hpp"
#include "hypercheb/graded/interval_mesh.hpp"

namespace hypercheb::graded {
namespace {

constexpr std::array<std::string_view, 2> simplex_names{"regular", "paper"};
constexpr std::array<std::string_view, 2> shells_names{"flat", "spherical"};

constexpr Index layer_limit = 1'000'000;

void require_radii(const Vector<double>& radii) {
  require_ascending("the radii", radii);
  require_positive("the first radius", radii[0]);
}

/// The origin, and then the rows of `directions` times each radius.
Matrix<double> scaled_copies(const Matrix<double>& directions, const Vector<double>& radii) {
  const Index count = directions.rows();
  Matrix<double> points = Matrix<double>::Zero(count * radii.size() + 1, directions.cols());
  for (Index i = 0; i < radii.size(); ++i) {
    points.middleRows(1 + i * count, count) = radii[i] * directions;
  }
  return points;
}

}  // namespace

std::string_view name(Simplex simplex) { return simplex_names.at(static_cast<int>(simplex)); }
std::string_view name(Shells shells) { return shells_names.at(static_cast<int>(shells)); }

Simplex parse_simplex(std::string_view text) {
  return parse_name<Simplex>("simplex", text, simplex_names);
}

Shells parse_shells(std::string_view text) {
  return parse_name<Shells>("kind of shells", text, shells_names);
}

double cartesian_count(int dim, Index radii) {
  require_dim(dim);
  require_at_least("the number of radii", radii, 1);
  return (std::pow(3.0, dim) - 1) * static_cast<double>(radii) + 1;
}

Matrix<double> cartesian_grid(int dim, const Vector<double>& radii) {
  require_radii(radii);
  require_memory(8.0 * dim * cartesian_count(dim, radii.size() + 1),
                 fmt::format("the Cartesian grid in {} dimensions", dim),
                 "a prismatic mesh has only dim + 1 vertices for each radius");
  Matrix<double> directions(static_cast<Index>(cartesian_count(dim, 1)) - 1, dim);
  constexpr std::array digit_values{0.0, 1.0, -1.0};
  for (Index row = 0; row < directions.rows(); ++row) {
    Index digits = row + 1;
    for (int q = 0; q < dim; ++q, digits /= 3) directions(row, q) = digit_values.at(digits % 3);
  }
  return scaled_copies(directions, radii);
}

Matrix<double> simplex_vertices(int dim, Simplex simplex) {
  require_dim(dim);
  // Either way, vertex v < dim is along·e_v + across·(1, …, 1), and the last balances them.
  const double along = simplex == Simplex::regular ? sqrt(1 + 1.0 / dim) : 1;
  const double last = simplex == Simplex::regular ? -1 / sqrt(dim) : -1;
  Matrix<double> vertices = Matrix<double>::Constant(dim + 1, dim, (-last - along) / dim);
  vertices.diagonal().array() += along;
  vertices.row(dim).setConstant(last);
  return vertices;
}

PrismaticMesh::PrismaticMesh(int dim, Vector<double> radii, Simplex simplex, Shells shells)
    : dim_(dim), radii_(std::move(radii)), simplex_(simplex), shells_(shells) {
  require_prismatic_dim(dim);
  require_radii(radii_);
}

Matrix<double> PrismaticMesh::vertices() const {
  require_memory(8.0 * dim_ * static_cast<double>(vertex_count()), "the list of vertices",
                 "take fewer layers");
  Matrix<double> directions = simplex_vertices(dim_, simplex_);
  if (shells_ == Shells::spherical) directions.rowwise().normalize();
  return scaled_copies(directions, radii_);
}

double PrismaticMesh::inradius() const {
  const double outer = radii_[layers()];
  if (shells_ == Shells::spherical) return outer;
  return outer / (simplex_ == Simplex::regular ? dim_ : sqrt(dim_ * dim_ + dim_ - 1));
}

Vector<double> geometric_radii(double first, double growth, Index layers) {
  require_positive("the first radius", first);
  require_at_least("the number of layers", layers, 0);
  if (layers > layer_limit) {
    throw LimitError(fmt::format("a mesh has at most {} layers, not {}", layer_limit, layers));
  }
  return geometric_mesh(first, growth, layers + 1).tail(layers + 1);
}

double angular_defect(double rho, double t) {
  if (rho >= 0 && t >= 0 && isfinite(rho * t)) return exp(-rho * t) - exp(-t);
  throw InputError(fmt::format("rho and t must be finite and at least 0, not {} and {}", rho, t));
}

double angular_defect_peak(double rho) {
  if (rho > 0 && rho < 1) return -log(rho) / (1 - rho);
  throw InputError(fmt::format("the ratio rho must lie between 0 and 1, not {}", rho));
}

}  // namespace hypercheb::graded
