#include "stochastic/fem/wavelets.hpp"

#include <utility>
#include <vector>

namespace hypercheb::stochastic {
namespace {

using Tap = Wavelets::Tap;

constexpr std::array<Tap, 3> theta_1d{{{{0, 0}, 3}, {{-1, 0}, -0.5}, {{1, 0}, -0.5}}};
constexpr std::array<Tap, 2> overlap_1d{{{{-1, 0}, 0.25}, {{1, 0}, 0.25}}};

// The midpoints of the six edges that meet at k, and of the six that face it.
constexpr double meeting = 5.0 / 96, facing = 1.0 / 96;
// clang-format off
constexpr std::array<Tap, 7> theta_2d{{
    {{0, 0}, 14},
    {{1, 0}, -1}, {{1, 1}, -1}, {{0, 1}, -1}, {{-1, 0}, -1}, {{-1, -1}, -1}, {{0, -1}, -1}}};
constexpr std::array<Tap, 12> overlap_2d{{
    {{ 1, 0}, meeting}, {{ 1,  1}, meeting}, {{ 0,  1}, meeting},
    {{-1, 0}, meeting}, {{-1, -1}, meeting}, {{ 0, -1}, meeting},
    {{ 2,  1}, facing}, {{ 1,  2}, facing}, {{-1,  1}, facing},
    {{-2, -1}, facing}, {{-1, -2}, facing}, {{ 1, -1}, facing}}};
// clang-format on

/// ψᵀAψ, for a ψ that is 0 outside `support`, which may repeat vertices. It clears ψ.
double take_energy(const Stencil& stencil, const std::vector<Index>& support, Vector<double>& psi) {
  double energy = 0;
  for (const Index vertex : support) {
    // Each edge counts once, from whichever of its ends is cleared first.
    double row = stencil.diagonal()[vertex] * psi[vertex];
    for (int d = 0; d < stencil.directions(); ++d) {
      const Index before = vertex - stencil.offset(d), after = vertex + stencil.offset(d);
      row += 2 *
             (stencil.coupling(vertex, d) * psi[after] + stencil.coupling(before, d) * psi[before]);
    }
    energy += row * std::exchange(psi[vertex], 0);
  }
  return energy;
}

}  // namespace

Wavelets::Wavelets(Mesh mesh) : mesh_(std::move(mesh)), theta_(theta_2d), overlap_(overlap_2d) {
  if (mesh_.dim() == 1) {
    theta_ = theta_1d;
    overlap_ = overlap_1d;
  }
}

bool Wavelets::is_coarse_interior(Index i, Index j) const {
  return i % 2 == 0 && j % 2 == 0 && is_interior(mesh_, i, j);
}

Vector<double> Wavelets::carriers() const {
  Vector<double> flags = Vector<double>::Ones(mesh_.vertices());
  for_each_vertex(mesh_.at_level(mesh_.level() - 1), [&](Index, Index old) { flags[old] = 0; });
  clear_boundary(mesh_, flags);
  return flags;
}

Vector<double> Wavelets::inverse_energies(const Stencil& stencil) const {
  Vector<double> result = carriers(), psi = Vector<double>::Zero(mesh_.vertices());
  std::vector<Index> support;
  for (Index vertex = 0; vertex < result.size(); ++vertex) {
    if (result[vertex] == 0) continue;
    psi[vertex] = 1;
    support.assign(1, vertex);
    const Index row = mesh_.vertex(0, 1), new_i = vertex % row, new_j = vertex / row;
    for (const auto& [step, overlap] : overlap_) {
      const Index i = new_i - step.i, j = new_j - step.j;
      if (!is_coarse_interior(i, j)) continue;
      for (const Tap& theta : theta_) {
        support.push_back(mesh_.vertex(i + theta.step.i, j + theta.step.j));
        psi[support.back()] -= overlap * theta.weight;
      }
    }
    result[vertex] = 1 / take_energy(stencil, support, psi);
  }
  return result;
}

void Wavelets::lift(std::span<const Tap> gather, std::span<const Tap> scatter,
                    const Vector<double>& from, Vector<double>& to) const {
  to = from;
  for (Index j = 0; j <= mesh_.cells(1); j += 2) {
    for (Index i = 2; is_interior(mesh_, i, j); i += 2) {
      const auto at = [&](const Tap& tap) { return mesh_.vertex(i + tap.step.i, j + tap.step.j); };
      double sum = 0;
      for (const Tap& tap : gather) sum += tap.weight * from[at(tap)];
      for (const Tap& tap : scatter) to[at(tap)] -= tap.weight * sum;
    }
  }
}

void Wavelets::synthesise(const Vector<double>& z, Vector<double>& u) const {
  lift(overlap_, theta_, z, u);
}

void Wavelets::analyse(const Vector<double>& r, Vector<double>& z) const {
  lift(theta_, overlap_, r, z);
}

}  // namespace hypercheb::stochastic
