#include "hypercheb/graded/space.hpp"

#include <fmt/format.h>

#include <array>

#include "base/names.hpp"
#include "base/require.hpp"
#include "graded/angular.hpp"
#include "graded/bernstein.hpp"
#include "graded/radial.hpp"
#include "hypercheb/core/error.hpp"

namespace hypercheb::graded {
namespace {

constexpr std::array<std::string_view, 2> centre_names{"collapsed", "cone"};

void require_element(const PrismaticMesh& mesh, const Element& element) {
  require_at_least("the order", element.order, 1);
  require_at_least("the radial order", element.radial_order, 1);
  if (element.centre != Centre::cone) return;
  if (element.radial_order != element.order) {
    throw InputError(
        fmt::format("the cone centre needs the radial order, {}, to equal the order, {}",
                    element.radial_order, element.order));
  }
  if (mesh.shells() == Shells::spherical) {
    throw InputError("spherical shells need the collapsed centre, not the cone");
  }
}

void require_room(const PrismaticMesh& mesh, const Element& element) {
  const double angular = count_boundary_labels(mesh.dim(), element.order);
  const double facet = binomial(element.order + (mesh.dim() - 1.0), mesh.dim() - 1);
  const double radial = element.radial_order * static_cast<double>(mesh.radii().size()) + 1;
  require_memory(8 * (7 * angular * angular + 10 * facet * facet + 7 * radial * radial),
                 fmt::format("the space of order {} in {} dimensions, with {:.6g} unknowns,",
                             element.order, mesh.dim(), count_unknowns(mesh, element).total),
                 radial > angular ? "take fewer layers" : "lower the order");
}

void require_double_precision(const PrismaticMesh& mesh, const Element& element) {
  if (mesh.dim() > max_element_dim) {
    throw LimitError(fmt::format("prismatic elements need a dimension of at most {}, not {}",
                                 max_element_dim, mesh.dim()));
  }
  if (const int order = std::max(element.order, element.radial_order); order > max_element_order) {
    throw LimitError(fmt::format("in double precision an order can be at most {}, not {}",
                                 max_element_order, order));
  }
  const double largest = std::pow(1e200, 1.0 / (mesh.dim() + 2));
  for (const double radius : {mesh.radii()[0], mesh.radii()[mesh.layers()]}) {
    if (radius >= 1 / largest && radius <= largest) continue;
    throw LimitError(fmt::format(
        "in {} dimensions the radii must lie between {:.2g} and {:.2g}, but one is {:g}",
        mesh.dim(), 1 / largest, largest, radius));
  }
}

}  // namespace

std::string_view name(Centre centre) { return centre_names.at(static_cast<int>(centre)); }

Centre parse_centre(std::string_view text) {
  return parse_name<Centre>("centre", text, centre_names);
}

UnknownCount count_unknowns(const PrismaticMesh& mesh, const Element& element) {
  require_element(mesh, element);
  const int dim = mesh.dim();
  const double k = element.order, p = element.radial_order;
  const double angular = count_boundary_labels(dim, element.order);
  const double inside = element.centre == Centre::cone
                            ? binomial(k + dim, dim + 1) - binomial(k - 1, dim + 1)
                            : 1 + angular * (p - 1);
  const double free = inside + angular * p * static_cast<double>(mesh.layers());
  return {free + angular, free};
}

PrismaticSpace::PrismaticSpace(PrismaticMesh mesh, const Element& element)
    : mesh_(std::move(mesh)), element_(element) {
  require_element(mesh_, element);
  if (mesh_.dim() <= max_element_dim) require_room(mesh_, element);
  require_double_precision(mesh_, element);

  const int dim = mesh_.dim();
  labels_ = Labels::of_boundary(dim, element.order).list();
  for (Index i = 0; i < radial_size(); ++i) {
    const int degree = angular_degree(i);
    size_ +=
        degree == element.order ? std::ssize(labels_) : Labels::of_boundary(dim, degree).size();
  }

  using enum RadialBasis::Factor;
  const RadialBasis radial(mesh_, element.radial_order);
  AngularMatrices angular = angular_matrices(mesh_, element.order);
  stiffness_.push_back({radial.matrix(slope, slope, dim - 1), std::move(angular.normal)});
  stiffness_.push_back({radial.matrix(value, value, dim - 3), std::move(angular.tangential)});
  // In the plane this entry diverges. R_0 meets only the constant, whose gradient is zero.
  stiffness_.back().radial(0, 0) = 0;
  if (mesh_.shells() == Shells::flat) {
    stiffness_.push_back({radial.matrix(value, slope, dim - 2), angular.mixed.transpose()});
    stiffness_.push_back({radial.matrix(slope, value, dim - 2), std::move(angular.mixed)});
  }
  mass_.push_back({radial.matrix(value, value, dim - 1), std::move(angular.mass)});
  coulomb_.push_back({radial.matrix(value, value, dim - 2), std::move(angular.coulomb)});
}

int PrismaticSpace::angular_degree(Index i) const {
  require_between("a radial function", i, 0, radial_size() - 1);
  const Index first_full = element_.centre == Centre::cone ? element_.order : 1;
  return i < first_full ? static_cast<int>(i) : element_.order;
}

Matrix<double> PrismaticSpace::angular_basis(int degree) const {
  require_between("the degree", degree, 0, element_.order);
  const Index size = Labels::of_boundary(mesh_.dim(), degree).size();
  return elevate(Matrix<double>::Identity(size, size), mesh_.dim(), degree, element_.order);
}

}  // namespace hypercheb::graded
