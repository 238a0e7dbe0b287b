// Prismatic meshes and elements: their sizes, and their errors on e^(−|x|).
#include <fmt/format.h>

#include "cli/options.hpp"
#include "cli/prismatic_options.hpp"
#include "experiments/experiments.hpp"
#include "hypercheb/graded/source.hpp"

namespace hypercheb::pipeline {
namespace {

graded::HydrogenOptions read_space(const Settings& settings) {
  return read_hydrogen_options(settings, 1);
}

std::vector<std::string> check_space(const Settings& settings, Plan& /*plan*/) {
  read_space(settings);
  return {};
}

double ground_state(const graded::HydrogenOptions& chosen) {
  return hydrogen_eigenvalues(hydrogen_space(chosen), 1)[0];
}

Measurements measure_space(const graded::PrismaticSpace& space) {
  Measurements measurements;
  measurements.add_count("unknowns", space.size());
  measurements.add_count("free_unknowns", space.free_size());
  measurements.add("outer_radius", space.mesh().radii()[space.mesh().layers()]);
  return measurements;
}

Measurements measure_sizes(const Settings& settings, const Inputs& /*inputs*/) {
  const graded::PrismaticMesh mesh(settings.integer("dim"),
                                   graded::geometric_radii(1, 1, settings.count("layers")));
  Measurements measurements;
  measurements.add("cartesian_points", graded::cartesian_count(mesh.dim(), mesh.radii().size()));
  measurements.add_count("vertices", mesh.vertex_count());
  measurements.add_count("prisms", mesh.prism_count());
  for (const int order : {2, 4, 8}) {
    measurements.add(fmt::format("order_{}_unknowns", order),
                     count_unknowns(mesh, {order, order, graded::Centre::cone}).total);
  }
  return measurements;
}

/// At the centre of the face between the first few vertices, which have length 1.
Measurements measure_defect(const Settings& settings, const Inputs& /*inputs*/) {
  const int dim = settings.integer("dim"), vertices = settings.integer("vertices");
  if (vertices < 2 || vertices > dim) settings.refuse("vertices", "must be from 2 to 'dim'");
  const graded::Simplex simplex = graded::parse_simplex(settings.text("simplex", "regular"));
  const double rho = simplex_vertices(dim, simplex).topRows(vertices).colwise().mean().norm();
  const double peak = graded::angular_defect_peak(rho);
  Measurements measurements;
  measurements.add("rho", rho);
  measurements.add("peak_radius", peak);
  measurements.add("peak_defect", graded::angular_defect(rho, peak));
  for (int tenths = 0; tenths <= 120; ++tenths) {
    const double t = tenths / 10.0;
    measurements.add("defect", graded::angular_defect(rho, t), fmt::format("t={}", t));
  }
  return measurements;
}

Measurements measure_hydrogen(const Settings& settings, const Inputs& /*inputs*/) {
  const graded::HydrogenOptions chosen = read_space(settings);
  const graded::PrismaticSpace space = hydrogen_space(chosen);
  const Vector<double> eigenvalues = hydrogen_eigenvalues(space, chosen.count);
  const std::vector<graded::HydrogenLevel> levels =
      graded::hydrogen_levels(chosen.dim, chosen.count);

  Measurements measurements = measure_space(space);
  measurements.add("ground_state", eigenvalues[0]);
  long long overshoots = 0;
  for (Index i = 0; i < chosen.count; ++i) {
    const auto [number, exact, multiplicity] = levels[i];
    const std::string row = fmt::format("index={}", i + 1);
    measurements.add("eigenvalue", eigenvalues[i], row);
    measurements.add("exact", exact, row);
    if (eigenvalues[i] > exact) ++overshoots;
    // A level's last member is its worst.
    if (i + 1 == chosen.count || levels[i + 1].number != number) {
      measurements.add(fmt::format("level_{}_error", number), 1 - eigenvalues[i] / exact);
    }
  }
  measurements.add_count("overshoots", overshoots);
  return measurements;
}

/// The ground state, and its limit under radial refinement, for which a high radial order stands.
Measurements measure_radial_error(const Settings& settings, const Inputs& /*inputs*/) {
  const graded::HydrogenOptions chosen = read_space(settings);
  const double ground = ground_state(chosen);
  const double limit = ground_state({.dim = chosen.dim,
                                     .order = chosen.order,
                                     .simplex = chosen.simplex,
                                     .shells = chosen.shells,
                                     .radial_order = 10});
  Measurements measurements;
  measurements.add("ground_state", ground);
  measurements.add("limit", limit);
  measurements.add("radial_error", limit - ground);
  return measurements;
}

Measurements measure_source(const Settings& settings, const Inputs& /*inputs*/) {
  const graded::PrismaticSpace space = hydrogen_space(read_space(settings));
  const graded::SourceSolution solution = solve_source_problem(space);
  Measurements measurements = measure_space(space);
  measurements.add("gradient_error", solution.gradient_error);
  measurements.add("value_error", solution.value_error);
  return measurements;
}

Yield space_yield(std::vector<std::string> more) {
  more.insert(more.end(), {"unknowns", "free_unknowns", "outer_radius"});
  return {std::move(more)};
}

Yield hydrogen_yield(const Settings& settings) {
  const graded::HydrogenOptions chosen = read_space(settings);
  Yield yield = space_yield({"ground_state", "eigenvalue", "exact", "overshoots"});
  yield.row_keys = {"index"};
  for (const graded::HydrogenLevel& level : graded::hydrogen_levels(chosen.dim, chosen.count)) {
    yield.quantities.push_back(fmt::format("level_{}_error", level.number));
  }
  return yield;
}

}  // namespace

std::vector<Experiment> prismatic_experiments() {
  const std::vector<std::string_view> space_keys = names_of(prismatic_options());
  return {{"mesh-size",
           {"dim", "layers"},
           {},
           measure_sizes,
           always({"cartesian_points", "vertices", "prisms", "order_2_unknowns", "order_4_unknowns",
                   "order_8_unknowns"})},
          {"angular-defect",
           {"simplex", "dim", "vertices"},
           {},
           measure_defect,
           always({"rho", "peak_radius", "peak_defect", "defect"}, {"t"})},
          {"hydrogen", space_keys, check_space, measure_hydrogen, hydrogen_yield},
          {"radial-error", space_keys, check_space, measure_radial_error,
           always(space_yield({"ground_state", "limit", "radial_error"}).quantities)},
          {"radial-source", space_keys, check_space, measure_source,
           always(space_yield({"gradient_error", "value_error"}).quantities)}};
}

}  // namespace hypercheb::pipeline
