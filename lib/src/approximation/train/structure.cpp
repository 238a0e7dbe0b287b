#include "approximation/train/structure.hpp"

#include <algorithm>
#include <map>

#include "approximation/train/verdict.hpp"
#include "approximation/validation.hpp"
#include "axis/projection.hpp"
#include "base/instantiate.hpp"
#include "base/stacked.hpp"
#include "field/profiles.hpp"
#include "formula/compiled.hpp"
#include "formula/split.hpp"
#include "tensor/train.hpp"

namespace hypercheb::train {
namespace {

using Op = formula::Operation;

/// A factor that needs more is held in pieces.
constexpr int highest_whole_degree = 256;

/// Each piece costs a search a few dozen samples for each function of its axis.
constexpr std::size_t most_searched_pieces = 400;

/// More pieces than this follow noise, or endless waves.
constexpr std::size_t most_split_pieces = 8000;
constexpr Index most_split_numbers = 30'000'000;

constexpr Index usual_checks = 360;

template <Real T>
using Factors = std::vector<const Profile<T>*>;

template <Real T>
bool needs_pieces(const Profile<T>* f) {
  return !f->breaks.empty() || highest_whole_degree * f->finest_feature() < f->length();
}

template <Real T>
void add_cuts(Cuts<T>& cuts, const Profile<T>& f) {
  append_new(cuts.breaks, f.breaks);
  append_all(cuts.panels, f.panels.size() <= most_searched_pieces ? f.panels : f.breaks);
}

/// A polynomial on the whole of a long tail would lose the digits of the bulk. A function with a
/// variance grows more slowly than ρ^−½, so the tails are cut wherever ρ has fallen by e^16.
template <Real T>
axis::Nodes<T> first_panels(const Target<T>& target, int axis) {
  const auto [lower, upper] = interval_of(target.box, axis);
  axis::Nodes<T> panels{lower, upper};
  const Measure<T>* measure = target.measure(axis);
  if (!measure) return panels;
  const T deviation = measure->jacobi_matrix(1).b[0];
  for (const int side : {0, 1}) {
    for (double depth = 4.5;; depth += 16) {
      const T x = measure->reach(side, depth);
      if (x == measure->end(side) || (side == 0 ? x - lower : upper - x) < deviation / 2) break;
      panels.push_back(x);
    }
  }
  axis::sort_nodes(panels);
  return panels;
}

/// A core without its weights: one polynomial for each factor if that serves, and else their
/// panels.
template <Real T>
std::optional<tensor::Core<T>> functions_of(const Factors<T>& factors,
                                            const axis::Nodes<T>& first) {
  axis::Space<T> space{first, 0};
  Matrix<T> series = Matrix<T>::Zero(std::ssize(factors), highest_whole_degree + 1);
  bool is_whole = first.size() == 2 && std::ranges::none_of(factors, needs_pieces<T>);
  for (Index j = 0; j < series.rows() && is_whole; ++j) {
    const Vector<T> own = axis::legendre_series(*factors[j], highest_whole_degree);
    series.row(j).head(own.size()) = own;
    space.degree = std::max(space.degree, static_cast<int>(own.size()) - 1);
    is_whole = space.degree < highest_whole_degree;
  }
  if (is_whole) return tensor::Core<T>{0, space, series.leftCols(space.size())};

  for (std::size_t k = 1; k < first.size() && first.size() > 2; ++k) {
    space.nodes.push_back(first[k - 1] / 2 + first[k] / 2);
  }
  for (const Profile<T>* f : factors) append_all(space.nodes, f->panels);
  axis::sort_nodes(space.nodes);
  if (space.nodes.size() > most_split_pieces) return std::nullopt;
  space.degree = axis::panel_nodes<T> - 1;
  series.resize(series.rows(), space.size());
  for (Index j = 0; j < series.rows(); ++j) {
    for (Index e = 0; e < space.elements(); ++e) {
      series.row(j).segment(e * (space.degree + 1), space.degree + 1) =
          axis::project(*factors[j], space.nodes[e], space.nodes[e + 1], space.degree);
    }
  }
  return tensor::Core<T>{0, std::move(space), std::move(series)};
}

/// The same train with full cores, unless it would be too large.
template <Real T>
std::optional<SplitTrain<T>> filled(const tensor::Train<T>& links,
                                    const std::vector<Factors<T>>& factors,
                                    const Target<T>& target) {
  SplitTrain<T> split;
  std::map<std::pair<Factors<T>, axis::Nodes<T>>, std::optional<tensor::Core<T>>> known;
  Index numbers = 0;
  for (int axis = 0; axis < std::ssize(links); ++axis) {
    const Index left = links[axis].width,
                right = axis + 1 < std::ssize(links) ? links[axis + 1].width : 1;
    if (links[axis].links.empty()) return std::nullopt;
    const auto [entry, is_new] = known.try_emplace({factors[axis], first_panels(target, axis)});
    std::optional<tensor::Core<T>>& functions = entry->second;
    if (is_new) functions = functions_of(factors[axis], entry->first.second);
    if (!functions) return std::nullopt;
    numbers += functions->series.size() + left * functions->functions() * right;
    if (numbers > most_split_numbers) return std::nullopt;
    tensor::Core<T>& core = split.train.emplace_back(*functions);
    core.axis = axis;
    core.weights.setZero(left * core.functions(), right);
    for (const auto& [from, to, factor, weight] : links[axis].links) {
      core.weights(from + left * factor, to) += weight;
    }
    for (const Profile<T>* f : factors[axis]) {
      if (f->error > 0) split.unresolved += f->error / f->mean_magnitude;
    }
  }
  return split;
}

template <Real T>
void read_formula(const Formula& formula, const Target<T>& target, Structure<T>& structure) {
  const Box<T>& box = target.box;
  Profiles<T> profiles;
  formula::Graph<T> graph;
  const formula::NodeId root = formula::unroll(formula, graph);
  const formula::Split<T> parts = formula::split(graph, root, profiles.factors());
  const auto profile = [&](int axis, formula::NodeId factor) {
    const Interval<T> interval = interval_of(box, axis);
    return factor == tensor::unit_factor ? profiles.constant(T(1), interval)
                                         : profiles.factor(factor, interval);
  };
  std::set<std::pair<int, formula::NodeId>> of_one_axis = parts.remainder_parts;
  for (const auto& [axis, factors] : parts.diagram.factors(parts.products)) {
    for (const formula::NodeId factor : factors) of_one_axis.emplace(axis, factor);
  }
  bool is_split = !parts.remainder;
  for (const auto& [axis, factor] : of_one_axis) {
    try {
      if (needs_pieces(profile(axis, factor)))
        add_cuts(structure.cuts[axis], *profile(axis, factor));
    } catch (const NotFinite<T>&) {
      is_split = false;  // If the fault is that of f too, a sample will name it.
    }
  }
  if (!is_split) return;
  tensor::Train<T> links = tensor::empty_train<T>(box.dim());
  std::vector<Factors<T>> factors(box.dim());
  tensor::append<T>(links, parts.diagram, parts.products, [&](int axis, int factor) {
    append_new(factors[axis], {profile(axis, factor)});
    return static_cast<int>(std::ranges::find(factors[axis], profile(axis, factor)) -
                            factors[axis].begin());
  });
  compress(links);
  structure.split = filled(links, factors, target);
}

/// A pole may come from a part of many variables, as in log(x y). Its plane is then a face or a
/// known break, and gets the panels of 1/√|x − place|.
template <Real T>
void cut_at_poles(const formula::Compiled<T>& f, const Box<T>& box, std::vector<Cuts<T>>& cuts) {
  const Matrix<T> anchor = box.from_reference(validation_points<T>(box.dim(), 1, 1));
  if (!f(anchor).allFinite()) return;
  Profiles<T> profiles;
  formula::Graph<T>& graph = profiles.factors();
  for (int axis = 0; axis < box.dim(); ++axis) {
    std::vector<T> places = cuts[axis].breaks;
    append_new(places, {box.lower()[axis], box.upper()[axis]});
    Matrix<T> point = anchor;
    for (const T& x : places) {
      point(axis) = x;
      if (f(point).allFinite() || is_singular(box, cuts[axis].panels, {axis, x})) continue;
      const auto distance =
          graph.apply(Op::abs, graph.apply(Op::subtract, graph.variable(0), graph.constant(x)));
      const auto pole = graph.apply(Op::power, distance, graph.constant(T(-0.5)));
      add_cuts(cuts[axis], *profiles.factor(pole, interval_of(box, axis)));
    }
  }
}

}  // namespace

template <Real T>
Structure<T> structure_of(const Target<T>& target) {
  Structure<T> structure;
  for (int axis = 0; axis < target.dim(); ++axis) {
    structure.cuts.push_back({first_panels(target, axis)});
  }
  for (const auto& [axis, x] : target.breakpoints) {
    structure.cuts[axis].panels.push_back(x);
    append_new(structure.cuts[axis].breaks, {x});
  }
  const formula::Compiled<T>* formula = formula::formula_of(target.f);
  if (formula && formula->source && formula->dim == target.dim()) {
    read_formula(*formula->source, target, structure);
    if (!structure.split) cut_at_poles(*formula, target.box, structure.cuts);
  }
  for (Cuts<T>& cuts : structure.cuts) axis::sort_nodes(cuts.panels);
  return structure;
}

template <Real T>
Trained<T> judged_split(const Target<T>& target, Structure<T> structure, Index budget) {
  auto& [train, unresolved] = structure.split.value();
  for (const tensor::Core<T>& core : train) {
    append_all(structure.cuts[core.axis].panels, core.space.nodes);
    axis::sort_nodes(structure.cuts[core.axis].panels);
  }
  Pool<T> pool(target, std::move(structure.cuts), budget);
  const Index count = std::clamp<Index>((budget - target.check_points.rows()) / 4, 1, usual_checks);
  pool.start(count);
  add_batch(pool, train, count);
  const Checked<T> checked{tensor::values(train, pool.points()), 0};
  Trained<T> found = judged(
      std::move(train), pool, checked,
      "the formula is noisy or not smooth at that level; raise the precision or the tolerance");
  found.accuracy.mean_error_estimate =
      found.accuracy.mean_error_estimate.value_or(T(0)) + unresolved * pool.level();
  return found;
}

#define INSTANTIATE(T)                                  \
  template Structure<T> structure_of(const Target<T>&); \
  template Trained<T> judged_split(const Target<T>&, Structure<T>, Index);
HYPERCHEB_FOR_EACH_REAL(INSTANTIATE)

}  // namespace hypercheb::train
