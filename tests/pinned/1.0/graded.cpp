// The topic graded.
#include <hypercheb/graded/hydrogen.hpp>
#include <hypercheb/graded/interval_mesh.hpp>
#include <hypercheb/graded/mesh.hpp>
#include <hypercheb/graded/source.hpp>
#include <hypercheb/graded/space.hpp>
#include <hypercheb/graded/variable_order.hpp>

#include "client.hpp"

using namespace hypercheb;
using namespace hypercheb::graded;

namespace client {
namespace {

static_assert(max_element_order >= 20 && max_element_dim >= 32 && default_max_iterations >= 1000);

void interval_meshes() {
  const Vector<double> mesh = geometric_mesh(0.5, 2, 3);
  CHECK(mesh.size() == 4 && close_to(mesh[3], 3.5) && close_to(geometric_index(0.5, 2, 3.5), 3));
  const double slope = (1 - std::exp(-0.5)) / 0.5;
  CHECK(close_to(interpolation_errors(mesh)[0], 1 - slope + slope * std::log(slope)));
  const Vector<double> best = best_geometric_mesh(3, 3.5);
  CHECK(close_to(best[3], 3.5, 1e-9));
  CHECK(interpolation_errors(best).maxCoeff() <= interpolation_errors(mesh).maxCoeff());
  CHECK(close_to(interpolation_errors(exponential_mesh(0.01))[0] / 1e-4, 1, 0.05));
  CHECK(close_to(interpolation_errors(exponential_mesh(0.01, 1))[0] / 1e-4, 0.125, 0.01));
}

void variable_orders() {
  // 1/7! < 10⁻³ < 1/6!
  const auto [points, orders, errors] = least_orders(vector_of<double>({0, 1}), 1e-3);
  CHECK(points.size() == 2 && orders == std::vector{7} && close_to(errors[0], 1.0 / 5040));
  const VariableOrderMesh cheap = least_work(1e-3, [](int order) { return order * order; });
  CHECK(cheap.errors.maxCoeff() <= 1.001e-3 && cheap.points.maxCoeff() >= std::log(999));
  const auto unit_cost = [](int) { return 1; };
  for (const int order : least_work(1e-3, unit_cost, 3).orders) CHECK(order >= 1 && order <= 3);
  const VariableOrderMesh best = least_error(4, 3);
  CHECK(best.orders.size() <= 4);
  CHECK(close_to(best.errors.maxCoeff() * std::exp(best.points.maxCoeff()), 1, 1e-3));
}

void meshes() {
  const Vector<double> radii = geometric_radii(1, 2, 2);
  CHECK(radii.size() == 3 && close_to(radii[2], 7));
  CHECK(cartesian_grid(2, radii).rows() == 25 && cartesian_count(2, 3) == 25);
  CHECK(close_to(simplex_vertices(3, Simplex::regular).row(0).norm(), 1));
  CHECK(simplex_vertices(3, Simplex::paper)(3, 0) == -1);
  const PrismaticMesh mesh(3, radii), round(3, radii, Simplex::paper, Shells::spherical);
  CHECK(mesh.dim() == 3 && mesh.radii() == radii && mesh.layers() == 2);
  CHECK(mesh.simplex() == Simplex::regular && mesh.shells() == Shells::flat);
  CHECK(mesh.prism_count() == 8 && mesh.vertex_count() == 13 && mesh.vertices().rows() == 13);
  CHECK(close_to(mesh.inradius(), 7.0 / 3) && close_to(round.inradius(), 7));
  CHECK(close_to(angular_defect_peak(0.5), std::log(4)));
  CHECK(close_to(angular_defect(0.5, std::log(4)), 0.25));
  CHECK(name(Simplex::paper) == "paper" && parse_simplex("regular") == Simplex::regular);
  CHECK(name(Shells::flat) == "flat" && parse_shells("spherical") == Shells::spherical);
  CHECK(name(Centre::cone) == "cone" && parse_centre("collapsed") == Centre::collapsed);
  CHECK_THROWS(InputError, PrismaticMesh(1, radii));
}

/// The Bernstein polynomials sum to 1, so this is the form's value at u = v = 1.
double sum_of_entries(const KroneckerSum& form) {
  double sum = 0;
  for (const auto& [radial, angular] : form) sum += radial.sum() * angular.sum();
  return sum;
}

void spaces() {
  const PrismaticMesh disc(2, geometric_radii(1, 2, 1), Simplex::regular, Shells::spherical);
  const Element element{.order = 2, .radial_order = 2, .centre = Centre::collapsed};
  const PrismaticSpace space(disc, element);
  const auto [total, free] = count_unknowns(disc, element);
  const UnknownCount linear = count_unknowns(disc, {});
  CHECK(total == 25 && free == 19 && linear.total == 7 && linear.free == 4);
  CHECK(space.size() == 25 && space.free_size() == 19 && space.radial_size() == 5);
  CHECK(space.mesh().dim() == 2 && space.element().order == 2 && space.labels().size() == 6);
  CHECK(space.angular_degree(0) == 0 && space.angular_degree(4) == 2);
  CHECK(space.angular_basis(1).rows() == 6 && space.angular_basis(1).cols() == 3);
  const KroneckerProduct& term = space.mass().front();
  CHECK(term.radial.rows() == 5 && term.angular.rows() == 6);
  CHECK(close_to(sum_of_entries(space.mass()), 9 * pi<double>(), 1e-8));
  CHECK(close_to(sum_of_entries(space.coulomb()), 6 * pi<double>(), 1e-8));
  CHECK(close_to(sum_of_entries(space.stiffness()), 0, 1e-8));
}

void hydrogen() {
  const auto [number, eigenvalue, multiplicity] = hydrogen_level(3, 2);
  CHECK(number == 2 && eigenvalue == 0.25 && multiplicity == 4);
  const std::vector<HydrogenLevel> levels = hydrogen_levels(3, 6);
  CHECK(levels[4].number == 2 && levels[5].multiplicity == 9 && levels[0].eigenvalue == 1);

  const PrismaticSpace space = hydrogen_space({.dim = 3,
                                               .order = 1,
                                               .count = 1,
                                               .simplex = Simplex::regular,
                                               .shells = Shells::spherical,
                                               .centre = Centre::collapsed,
                                               .radial_order = 6,
                                               .first_radius = 1,
                                               .growth = 1.5,
                                               .layers = 6});
  CHECK(close_to(hydrogen_eigenvalues(space, 1)[0], 1, 1e-6));
  const HydrogenOptions options{.count = 2};
  const Vector<double> found = hydrogen_eigenvalues(hydrogen_space(options), 2, 500);
  CHECK(found[0] < 1 && found[0] > 0.99 && found[1] < 0.25 && found[1] > 0.24);

  const SourceSolution solution = solve_source_problem(space);
  CHECK(solution.gradient_error < 1e-3 && solution.value_error < 1e-3);
  CHECK(close_to(solution.coefficients(0, 0), 1, 1e-3));
  const auto& [coefficients, gradient_error, value_error] = solution;
  CHECK(coefficients.cols() == 4 && gradient_error >= 0 && value_error >= 0);
}

}  // namespace

void check_graded() {
  interval_meshes();
  variable_orders();
  meshes();
  spaces();
  hydrogen();
}

}  // namespace client
