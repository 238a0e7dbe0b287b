#include "hypercheb/graded/hydrogen.hpp"
#include "hypercheb/graded/interval_mesh.hpp"
#include "hypercheb/graded/variable_order.hpp"
#include "nonsense.hpp"

namespace hypercheb::test {

using namespace graded;

TEST_CASE("meshes of an interval refuse nonsense", "[nonsense]") {
  const Vector<double> mesh = geometric_mesh(1, 2, 3);
  const auto cost = [](int order) { return order; };
  for (const double bad : {-1.0, 0.0, not_a_number, infinite}) {
    CHECK_REFUSED("step", geometric_mesh(bad, 2, 3));
    CHECK_REFUSED("growth", geometric_mesh(1, bad, 3));
    CHECK_REFUSED("end", geometric_index(1, 2, bad));
    CHECK_REFUSED("end", best_geometric_mesh(3, bad));
    CHECK_REFUSED("resolution", exponential_mesh(bad));
    CHECK_REFUSED("constant", exponential_mesh(0.1, bad));
    CHECK_REFUSED("ascending", interpolation_errors(list_of(2, bad)));
    CHECK_REFUSED("tolerance", least_orders(mesh, bad));
    CHECK_REFUSED("tolerance", least_work(bad, cost));
  }
  CHECK_REFUSED("intervals", geometric_mesh(1, 2, -1));
  CHECK_TOO_LARGE(geometric_mesh(1, 1, most_index));
  CHECK_TOO_LARGE(exponential_mesh(1e-300));
  CHECK_REFUSED("missing", least_orders(list_of(0), 0.1));
  CHECK_REFUSED("empty", least_work(0.1, {}));
  CHECK_REFUSED("cost", least_work(0.1, [](int) { return 0; }));
  CHECK_REFUSED("order", least_error(3, 0));
  CHECK_REFUSED("intervals", least_error(most_int, 1));
}

TEST_CASE("prismatic meshes and spaces refuse nonsense", "[nonsense]") {
  const Vector<double> radii = geometric_radii(1, 2, 2);
  CHECK_REFUSED("layers", geometric_radii(1, 2, -1));
  CHECK_TOO_LARGE(geometric_radii(1, 2, most_index));
  CHECK_REFUSED("dimension", cartesian_count(-1, 1));
  CHECK_TOO_LARGE(cartesian_grid(1000, radii));
  CHECK_REFUSED("dimension", simplex_vertices(-1, Simplex::paper));
  CHECK_REFUSED("dimension", PrismaticMesh(0, radii));
  CHECK_REFUSED("missing", PrismaticMesh(2, list_of(0)));
  CHECK_REFUSED("rho", angular_defect(not_a_number, 1));
  CHECK_REFUSED("rho", angular_defect_peak(1));
  CHECK_REFUSED("unknown", parse_simplex(""));
  CHECK_REFUSED("unknown", parse_shells(""));
  CHECK_REFUSED("unknown", parse_centre(""));

  const PrismaticMesh mesh(2, radii);
  CHECK_REFUSED("order", count_unknowns(mesh, {.order = 0}));
  CHECK_REFUSED("radial order", PrismaticSpace(mesh, {.radial_order = -1}));
  CHECK_TOO_LARGE(PrismaticSpace(mesh, {.order = most_int}));
  const PrismaticSpace space(mesh, {});
  for (const int bad : {-1, most_int}) {
    CHECK_REFUSED("radial function", space.angular_degree(bad));
    CHECK_REFUSED("degree", space.angular_basis(bad));
    CHECK_REFUSED("eigenvalues", hydrogen_eigenvalues(space, bad));
  }
  CHECK_REFUSED("iterations", hydrogen_eigenvalues(space, 1, 0));
  CHECK_REFUSED("level", hydrogen_level(3, 0));
  CHECK_TOO_LARGE(hydrogen_levels(3, most_index));
  CHECK_REFUSED("order", hydrogen_space({.order = least_int}));
  CHECK_REFUSED("growth", hydrogen_space({.growth = not_a_number}));
}

}  // namespace hypercheb::test
