#include "poisson/separated/data/data_fit.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <vector>

#include "approximation/doubts.hpp"
#include "axis/space.hpp"
#include "base/instantiate.hpp"
#include "formula/compiled.hpp"
#include "hypercheb/approximation/rule.hpp"
#include "hypercheb/core/error.hpp"
#include "poisson/landmarks.hpp"

namespace hypercheb::separated {
namespace {

constexpr double most_found_cells = 64;
constexpr double most_cells = 4096;

/// The cuts of each axis, with its ends. Returns the number of cells.
template <Real T>
double add_cuts(std::vector<axis::Nodes<T>>& cuts, const std::vector<Breakpoint<T>>& breakpoints,
                std::optional<Face> face) {
  for (const auto& [axis, x] : breakpoints) {
    if (!face || axis != face->axis) cuts[axis].push_back(x);
  }
  double count = 1;
  for (axis::Nodes<T>& own : cuts) {
    axis::sort_nodes(own);
    count *= static_cast<double>(own.size() - 1);
  }
  return count;
}

/// Without its cuts, where the datum may have the value of the other side.
template <Real T>
Box<T> interior(const Box<T>& cell, const Box<T>& box) {
  Vector<T> lower = cell.lower(), upper = cell.upper();
  for (int axis = 0; axis < box.dim(); ++axis) {
    const T margin = 4 * epsilon<T>() * std::max<T>(abs(lower[axis]), abs(upper[axis]));
    if (upper[axis] - lower[axis] <= 4 * margin) continue;
    if (lower[axis] > box.lower()[axis]) lower[axis] += margin;
    if (upper[axis] < box.upper()[axis]) upper[axis] -= margin;
  }
  return {lower, upper};
}

}  // namespace

/// A source's error over a slab of width w moves u by about w / ℓ of what it would over the whole
/// box, where ℓ is the reach.
template <Real T>
formula::Witnesses<T> datum_witnesses(const Function<T>& f, const Input<T>& input,
                                      const Box<T>& box, T reach) {
  formula::Witnesses<T> witnesses = witnesses_on(f, box, input.face);
  if (!input.is_source() || reach == 0) return witnesses;
  for (int axis = 0; axis < box.dim(); ++axis) reach = std::min(reach, input.box.half_width(axis));
  witnesses.weights = (witnesses.reach * (4 / reach)).cwiseMin(T(1));
  return witnesses;
}

/// A formula is often constant on a face, or rounding noise, and rightly so.
template <Real T>
std::vector<std::string> datum_doubts(const Function<T>& f, const formula::Witnesses<T>& witnesses,
                                      const T& magnitude, bool is_flat) {
  if (witnesses.is_complete && formula::formula_of(f)) return {};
  return sampling_doubts(f, witnesses, magnitude, is_flat);
}

template <Real T>
std::vector<Box<T>> cells_of(const Input<T>& input, const std::vector<Breakpoint<T>>& named,
                             const std::vector<Breakpoint<T>>& found) {
  const Box<T>& box = input.box;
  std::vector<axis::Nodes<T>> cuts(box.dim());
  for (int axis = 0; axis < box.dim(); ++axis) cuts[axis] = {box.lower()[axis], box.upper()[axis]};
  if (const double count = add_cuts(cuts, named, input.face); count > most_cells) {
    throw LimitError(fmt::format(
        "{} does not split into products, and the breakpoints cut it into {:.3g} cells, where the "
        "most are {}; name fewer, or write it as a formula that splits",
        input.name(), count, most_cells));
  }
  if (auto more = cuts; add_cuts(more, found, input.face) <= most_found_cells) cuts = more;
  std::vector<Box<T>> cells{box};
  for (int axis = 0; axis < box.dim(); ++axis) {
    if (cuts[axis].size() == 2) continue;
    for (const Box<T>& cell : std::exchange(cells, {})) {
      for (std::size_t k = 1; k < cuts[axis].size(); ++k) {
        Vector<T> lower = cell.lower(), upper = cell.upper();
        lower[axis] = cuts[axis][k - 1];
        upper[axis] = cuts[axis][k];
        cells.emplace_back(lower, upper);
      }
    }
  }
  return cells;
}

template <Real T>
Adapted<T> fit_datum(const Function<T>& f, const Input<T>& input, const Box<T>& cell,
                     const T& reach, const AdaptiveOptions<T>& options) {
  const Box<T> box = interior(cell, input.box);
  const std::optional<Face>& face = input.face;
  formula::Witnesses<T> witnesses = datum_witnesses(f, input, box, reach);
  if (face) {
    std::vector<int> others;
    for (int axis = 0; axis < box.dim(); ++axis) {
      if (axis != face->axis) others.push_back(axis);
    }
    witnesses.points = witnesses.points(Eigen::all, others).eval();
  }
  Adapted<T> best =
      adapt(face ? restricted(f, box, *face) : f, face ? box.face(face->axis) : box, options,
            witnesses, input.is_source() && reach > 0 ? Aim::source : Aim::values);
  const Vector<T>& coefficients = best.fit.expansion.coefficients();
  const bool is_flat =
      best.fit.error_estimate == 0 && coefficients.tail(coefficients.size() - 1).isZero(0);
  best.fit.doubts = datum_doubts(f, witnesses, best.fit.magnitude, is_flat && cell == input.box);
  return best;
}

template <Real T>
Expansion<T> fit_datum_as(const Function<T>& f, const Input<T>& input, const Box<T>& cell,
                          const DataFit& earlier) {
  const Box<T> box = interior(cell, input.box);
  const std::optional<Face>& face = input.face;
  const Rule<T> rule = interpolation_rule<T>(earlier.indices, earlier.points);
  return face ? fit(rule, restricted(f, box, *face), box.face(face->axis)) : fit(rule, f, box);
}

#define INSTANTIATE(T)                                                                             \
  template std::vector<Box<T>> cells_of(const Input<T>&, const std::vector<Breakpoint<T>>&,        \
                                        const std::vector<Breakpoint<T>>&);                        \
  template formula::Witnesses<T> datum_witnesses(const Function<T>&, const Input<T>&,              \
                                                 const Box<T>&, T);                                \
  template std::vector<std::string> datum_doubts(const Function<T>&, const formula::Witnesses<T>&, \
                                                 const T&, bool);                                  \
  template Expansion<T> fit_datum_as(const Function<T>&, const Input<T>&, const Box<T>&,           \
                                     const DataFit&);                                              \
  template Adapted<T> fit_datum(const Function<T>&, const Input<T>&, const Box<T>&, const T&,      \
                                const AdaptiveOptions<T>&);
HYPERCHEB_FOR_EACH_REAL(INSTANTIATE)

}  // namespace hypercheb::separated
