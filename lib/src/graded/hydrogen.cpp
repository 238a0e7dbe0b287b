#include "hypercheb/graded/hydrogen.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "base/report_progress.hpp"
#include "base/require.hpp"
#include "graded/checks.hpp"
#include "graded/sector.hpp"
#include "graded/slicing.hpp"
#include "hypercheb/core/error.hpp"
#include "hypercheb/graded/interval_mesh.hpp"

namespace hypercheb::graded {
namespace {

constexpr Index count_limit = 1'000'000'000;

/// The level of the count-th largest exact eigenvalue.
HydrogenLevel last_level(int dim, Index count) {
  require_at_least("the number of eigenvalues", count, 1);
  if (count > count_limit) {
    throw LimitError(
        fmt::format("at most {} eigenvalues can be asked for, not {}", count_limit, count));
  }
  HydrogenLevel level = hydrogen_level(dim, 1);
  for (double reached = 1; reached < static_cast<double>(count); reached += level.multiplicity) {
    level = hydrogen_level(dim, level.number + 1);
  }
  return level;
}

void require_unknowns(Index count, double unknowns) {
  if (!(static_cast<double>(count) > unknowns)) return;
  throw InputError(
      fmt::format("{} eigenvalues are wanted, but the space has only {:.0f} free unknowns; ask for "
                  "fewer, or raise the order",
                  count, unknowns));
}

/// A state with λ = 1/ν² oscillates out to |x| = 2ν², with up to ν radial nodes, and then decays
/// like e^(−|x|/ν). Up to ν = 4 the radii are (dim − 1)/2 times 1, 3, 7, …, 511.
PrismaticMesh choose_mesh(const HydrogenOptions& options) {
  const auto mesh = [&](Vector<double> radii) {
    return PrismaticMesh(options.dim, std::move(radii), options.simplex, options.shells);
  };
  const double ground_length = 1 / sqrt(hydrogen_level(options.dim, 1).eigenvalue);
  const double length = 1 / sqrt(last_level(options.dim, options.count).eigenvalue);
  const double first = options.first_radius.value_or(ground_length);
  const double growth = options.growth.value_or(std::exp2(std::clamp(4 / length, 0.125, 1.0)));
  if (options.layers) return mesh(geometric_radii(first, growth, *options.layers));

  require_positive("the first radius", first);
  const double ball = 2 * length * length + 20 * length;
  const double outer =
      std::max(ball / mesh(Vector<double>::Ones(1)).inradius(), 500 * ground_length);
  const double intervals = std::clamp(std::ceil(geometric_index(first, growth, outer)), 1.0, 1e18);
  return mesh(geometric_radii(first, growth, static_cast<Index>(intervals) - 1));
}

/// With flat shells, 5 keeps the radial error under the angular one up to order 12. In high
/// dimension the weight s^(dim−1) confines a state to fewer layers, which then need more.
int choose_radial_order(const HydrogenOptions& options) {
  if (options.radial_order) return *options.radial_order;
  if (options.centre == Centre::cone) return options.order;
  return std::max({5, (options.order - 1) / 2, std::min(options.dim - 1, 8)});
}

/// The part of the eigenproblem (2U − K)c = λMc that has one kind of symmetry.
class Block {
 public:
  /// Its functions have no angular momentum below the diagram's lowest degree ℓ, so they are
  /// orthogonal to the first ℓ levels.
  Block(const PrismaticSpace& space, Diagram diagram)
      : space_(&space),
        diagram_(std::move(diagram)),
        ceiling_(hydrogen_level(space.mesh().dim(), lowest_degree(diagram_) + 1).eigenvalue) {}

  /// Sets the floor, and counts the eigenvalues above it with their multiplicity.
  Index count_above(double floor) {
    floor_ = floor;
    if (floor >= ceiling_) return 0;
    if (!sector_) sector_.emplace(*space_, diagram_);
    count_ = count_negative_eigenvalues(sector_->matrix(shifted(floor)));
    return count_ * multiplicity(diagram_);
  }

  /// Appends those eigenvalues.
  void solve(int max_iterations, std::vector<double>& eigenvalues) const {
    if (!sector_ || count_ == 0) return;
    const double shift = 1.05 * ceiling_;
    for (const double gap :
         lowest_eigenvalues(sector_->matrix(shifted(shift)), sector_->matrix({.mass = 1}),
                            {shift - floor_, count_}, max_iterations)) {
      eigenvalues.insert(eigenvalues.end(), multiplicity(diagram_), shift - gap);
    }
  }

 private:
  /// K − 2U + σM, whose eigenvalues against M are σ − λ.
  static Combination shifted(double shift) {
    return {.stiffness = 1, .mass = shift, .coulomb = -2};
  }

  const PrismaticSpace* space_;
  Diagram diagram_;
  double ceiling_;  ///< No eigenvalue of the block is larger.
  double floor_ = 0;
  Index count_ = 0;
  std::optional<Sector> sector_;  ///< Built once the floor is under the ceiling.
};

/// Lowers the blocks' common floor until at least `count` eigenvalues are above it.
void lower_floor(std::vector<Block>& blocks, int dim, Index count) {
  const HydrogenLevel last = last_level(dim, count);
  const double near_zero = last.eigenvalue / 256;
  double floor = (last.eigenvalue + hydrogen_level(dim, last.number + 1).eigenvalue) / 2;
  while (true) {
    Index above = 0;
    for (Block& block : blocks) above += block.count_above(floor);
    if (above >= count) return;
    floor = floor > near_zero ? floor / 2 : std::min(2 * floor, -near_zero);
  }
}

/// The minimax principle puts each eigenvalue under the exact one. Only rounding can do otherwise.
void require_lower_bounds(const Vector<double>& eigenvalues, int dim) {
  for (Index i = 0; const HydrogenLevel& level : hydrogen_levels(dim, eigenvalues.size())) {
    if (eigenvalues[i++] <= level.eigenvalue * (1 + 1e-9)) continue;
    throw ConvergenceError(fmt::format(
        "rounding has put eigenvalue {} above the exact one; lower the orders, or widen the layers",
        i));
  }
}

}  // namespace

HydrogenLevel hydrogen_level(int dim, int number) {
  require_prismatic_dim(dim);
  require_at_least("the number of a level", number, 1);
  const double n = number, length = n + (dim - 3) / 2.0;
  return {number, 1 / (length * length),
          binomial(n + dim - 2, dim - 1) + binomial(n + dim - 3, dim - 1)};
}

std::vector<HydrogenLevel> hydrogen_levels(int dim, Index count) {
  require_at_least("the number of eigenvalues", count, 1);
  require_memory(2.0 * sizeof(HydrogenLevel) * static_cast<double>(count), "the list of levels",
                 "ask for fewer");
  std::vector<HydrogenLevel> levels;
  for (int number = 1; std::ssize(levels) < count; ++number) {
    const HydrogenLevel level = hydrogen_level(dim, number);
    const double members =
        std::min(level.multiplicity, static_cast<double>(count - std::ssize(levels)));
    levels.insert(levels.end(), static_cast<std::size_t>(members), level);
  }
  return levels;
}

PrismaticSpace hydrogen_space(const HydrogenOptions& options) {
  require_at_least("the order", options.order, 1);
  PrismaticMesh mesh = choose_mesh(options);
  const Element element{options.order, choose_radial_order(options), options.centre};
  require_unknowns(options.count, count_unknowns(mesh, element).free);
  return {std::move(mesh), element};
}

Vector<double> hydrogen_eigenvalues(const PrismaticSpace& space, Index count, int max_iterations) {
  require_unknowns(count, static_cast<double>(space.free_size()));
  require_at_least("the number of iterations", max_iterations, 1);
  std::vector<Block> blocks;
  for (Diagram& diagram : diagrams(space.mesh(), space.element().order)) {
    blocks.emplace_back(space, std::move(diagram));
  }
  lower_floor(blocks, space.mesh().dim(), count);

  std::vector<double> found;
  for (double done = 0; const Block& block : blocks) {
    block.solve(max_iterations, found);
    report_progress("finding eigenvalues", ++done / static_cast<double>(blocks.size()));
  }
  std::ranges::sort(found, std::greater{});
  Vector<double> eigenvalues = Vector<double>::Map(found.data(), count);
  require_lower_bounds(eigenvalues, space.mesh().dim());
  return eigenvalues;
}

}  // namespace hypercheb::graded
