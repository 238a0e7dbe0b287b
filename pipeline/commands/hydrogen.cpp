#include <fmt/format.h>

#include "cli/options.hpp"
#include "cli/prismatic_options.hpp"
#include "commands/commands.hpp"
#include "output/results.hpp"

namespace hypercheb::pipeline {
namespace {

using graded::HydrogenLevel;

void add_space(Results& results, const graded::PrismaticSpace& space) {
  const graded::PrismaticMesh& mesh = space.mesh();
  results.add_count("dim", mesh.dim());
  results.add_text("simplex", name(mesh.simplex()));
  results.add_text("shells", name(mesh.shells()));
  results.add_count("layers", mesh.layers());
  results.add(
      "radii", json_list(mesh.radii()),
      {{"radii", fmt::format("{:g} to {:g}", mesh.radii()[0], mesh.radii()[mesh.layers()])}});
  results.add_count("order", space.element().order);
  results.add_count("radial_order", space.element().radial_order);
  results.add_text("centre", name(space.element().centre));
  results.add_count("unknowns", space.size());
  results.add_count("free_unknowns", space.free_size());
}

/// A row for each run of eigenvalues that symmetry makes equal.
std::vector<Results::Line> level_table(const Vector<double>& eigenvalues,
                                       const std::vector<HydrogenLevel>& levels,
                                       const Vector<double>& errors) {
  std::vector<Results::Line> lines{
      {"level", fmt::format("{:16}{:>6}  {:>18}{:>7}  {}", "exact", "times", "computed", "times",
                            "relative error")}};
  for (Index first = 0, end = 0; first < eigenvalues.size(); first = end) {
    const auto [number, exact, multiplicity] = levels[first];
    while (end < eigenvalues.size() && eigenvalues[end] == eigenvalues[first] &&
           levels[end].number == number) {
      ++end;
    }
    const bool opens = first == 0 || levels[first - 1].number != number;
    lines.push_back({opens ? std::to_string(number) : "",
                     fmt::format("{:22}  {:>#18.10g}{:>7}  {:.2e}",
                                 opens ? fmt::format("{:<#16.10g}{:>6}", exact, multiplicity) : "",
                                 eigenvalues[first], end - first, errors[first])});
  }
  return lines;
}

Exit hydrogen(const Settings& settings) {
  const auto [space, eigenvalues, exact, errors, levels, warnings] = find_hydrogen_levels(settings);
  Results results;
  add_space(results, space);
  results.add("eigenvalues", json_list(eigenvalues), level_table(eigenvalues, levels, errors));
  results.add("exact", json_list(exact), {});
  results.add("relative_errors", json_list(errors), {});
  results.add_warnings(warnings);
  results.print(settings);
  return Exit::done;
}

}  // namespace

Command hydrogen_command() {
  std::vector<Option> options = prismatic_options();
  options.push_back({"max_iterations", "N", "The most cycles of one Lanczos run (default 1000)"});
  options.push_back(option::json);
  return {"hydrogen", "Find the levels of the hydrogen atom with prismatic elements",
          "hypercheb hydrogen --dim 3 --order 12 --count 30", options, hydrogen};
}

}  // namespace hypercheb::pipeline
