// The Smolyak interpolant as an expansion: each tensor grid of the formula adds its own.
#include <algorithm>
#include <map>

#include "base/report_progress.hpp"
#include "base/require.hpp"
#include "hypercheb/core/error.hpp"
#include "stochastic/smolyak/ladder.hpp"

namespace hypercheb::stochastic {
namespace {

constexpr double bytes_per_term = 200;

/// The order of an IndexSet: by parent, and then by last entry.
struct TreeOrder {
  bool operator()(const std::vector<Entry>& a, const std::vector<Entry>& b) const {
    return a.size() != b.size() ? a.size() < b.size() : a < b;
  }
};

using Terms = std::map<std::vector<Entry>, double, TreeOrder>;

/// (−1)^k binom(dim − 1, k), for the grids with |l| = L − k.
double combination_weight(int dim, int k) {
  double weight = 1;
  for (int j = 1; j <= k; ++j) weight = weight * (j - dim) / j;
  return weight;
}

/// Entry (i, k) is what the value at node i adds to the coefficient of P_k: (2k + 1) w_i P_k(x_i).
Matrix<double> analysis(const GaussRule<double>& rule) {
  const Index count = rule.nodes.size();
  const Vector<double> odd =
      Vector<double>::LinSpaced(count, 1, 2 * static_cast<double>(count) - 1);
  return rule.weights.asDiagonal() *
         vandermonde(Basis::legendre, rule.nodes, static_cast<int>(count) - 1) * odd.asDiagonal();
}

/// The points of U_l on the axes where l is not 0; the first axis varies fastest.
std::vector<std::vector<LadderNode>> grid_of(const SmolyakLadder& ladder,
                                             const std::vector<Entry>& levels) {
  std::vector<std::vector<LadderNode>> grid(1);
  for (const auto [axis, level] : levels) {
    std::vector<std::vector<LadderNode>> longer;
    for (Index node = 0; node < ladder.rule(level).nodes.size(); ++node) {
      for (const auto& point : grid) longer.emplace_back(point).push_back({axis, level, node});
    }
    grid = std::move(longer);
  }
  return grid;
}

/// A grid has as many terms as points: a node's number stands for a degree.
void add_terms(const std::vector<std::vector<LadderNode>>& grid, const Vector<double>& coefficients,
               Terms& terms) {
  for (Index k = 0; k < coefficients.size(); ++k) {
    std::vector<Entry> index;
    for (const auto& [axis, level, degree] : grid[k]) {
      if (degree == 0) continue;
      index.push_back({static_cast<std::uint16_t>(axis), static_cast<std::uint16_t>(degree)});
    }
    terms[index] += coefficients[k];
  }
}

Expansion<double> expansion_of(const Terms& terms, const Box<double>& box) {
  std::map<std::vector<Entry>, Member, TreeOrder> members;
  std::vector<Member> parents;
  std::vector<Entry> last_entries;
  Vector<double> coefficients(terms.size());
  for (const auto& [index, coefficient] : terms) {
    const auto member = static_cast<Member>(parents.size());
    coefficients[member] = coefficient;
    parents.push_back(member == 0 ? 0 : members.at({index.begin(), index.end() - 1}));
    last_entries.push_back(member == 0 ? Entry() : index.back());
    members.emplace_hint(members.end(), index, member);
  }
  return {IndexSet(box.dim(), std::move(parents), std::move(last_entries)), std::move(coefficients),
          box, Basis::legendre};
}

}  // namespace

Expansion<double> SmolyakRule::expansion(const Vector<double>& values,
                                         const Box<double>& box) const {
  const SmolyakDefinition& definition = ladder_->definition();
  if (definition.law != Law::uniform) {
    throw InputError("an expansion lives on a box, so it needs the uniform law; use interpolate()");
  }
  require_values(values, box.dim());
  require_memory(bytes_per_term * static_cast<double>(size()), "the expansion of a Smolyak rule",
                 "lower the level");
  // The weights are large and cancel, so they multiply only differences from one value.
  Terms terms{{{}, values[0]}};
  std::vector<Entry> levels;
  for (Member member = 0; member < ladder_->levels().size(); ++member) {
    ladder_->levels().entries(member, levels);
    int below = definition.level;
    for (const Entry entry : levels) below -= entry.degree;
    if (below >= dim()) continue;
    const std::vector<std::vector<LadderNode>> grid = grid_of(*ladder_, levels);
    Vector<double> own(grid.size());
    for (Index k = 0; k < own.size(); ++k) {
      const auto place = std::ranges::lower_bound(places_, ladder_->number(grid[k]));
      own[k] = values[place - places_.begin()] - values[0];
    }
    // Each step transforms the fastest axis, and makes it the slowest.
    for (const Entry entry : levels) {
      const Matrix<double> step = analysis(ladder_->rule(entry.degree));
      const Matrix<double> turned = own.reshaped(step.rows(), Eigen::AutoSize).transpose() * step;
      own = turned.reshaped();
    }
    add_terms(grid, combination_weight(dim(), below) * own, terms);
    if (member % 4096 == 4095)
      report_progress("expanding", fraction(member, ladder_->levels().size()));
  }
  return expansion_of(terms, box);
}

}  // namespace hypercheb::stochastic
