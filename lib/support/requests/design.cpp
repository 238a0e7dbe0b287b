#include "requests/design.hpp"

#include "base/instantiate.hpp"
#include "hypercheb/approximation/random_inputs.hpp"
#include "requests/inputs.hpp"

namespace hypercheb {
namespace {

template <Real T>
PointDesign<T> design_on_box(const Settings& settings) {
  const SetDefinition definition = read_set_definition(settings);
  const Box<T> box = read_box<T>(settings, definition.dim);
  const Rule<T> rule = make_rule<T>(IndexSet(definition),
                                    read_rule_options(settings, definition.shape, PointKind::leja));
  return {{},
          box.dim(),
          rule.indices().size(),
          rule.size(),
          [=](Index first, Index count) { return box.from_reference(rule.points(first, count)); },
          settings.has("with_weights") ? integral_weights(rule, box) : Vector<T>()};
}

template <Real T>
PointDesign<T> design_of(const Settings& settings, const RandomInputs<T>& inputs,
                         WeightedPoints<T> found, Index size) {
  const Index count = found.points.rows();
  return {{scope_of(inputs).variables},
          static_cast<int>(inputs.size()),
          size,
          count,
          [all = std::move(found.points)](Index first, Index length) -> Matrix<T> {
            return all.middleRows(first, length);
          },
          settings.has("with_weights") ? std::move(found.weights) : Vector<T>()};
}

template <Real T>
PointDesign<T> drawn_design(const Settings& settings, RandomInputs<T> inputs) {
  settings.refuse_any({"level", "shape", "max_degree", "weights", "oversampling"},
                      "has no use with `count`; drop one of them");
  const Box<T> box = read_domain(settings, inputs);
  const bool is_on_box = inputs.empty();
  for (int q = 0; is_on_box && q < box.dim(); ++q) {
    inputs.push_back(
        {VariableNames().input(q), {LawKind::uniform, {box.lower()[q], box.upper()[q]}}});
  }
  WeightedPoints<T> found =
      draw_points(inputs, settings.count("count"),
                  parse_point_kind(settings.text("points", "sobol")), read_seed(settings));
  if (is_on_box) found.weights.setConstant(box.times_volume(found.weights[0]));
  if (!isfinite(found.weights[0]) || found.weights[0] < std::numeric_limits<T>::min()) {
    settings.refuse_any({"with_weights"},
                        "gives weights beyond the range of this precision; use a box of volume 1, "
                        "whose weights give the mean");
  }
  return design_of(settings, inputs, std::move(found), 0);
}

}  // namespace

template <Real T>
PointDesign<T> read_design(const Settings& settings) {
  const RandomInputs<T> inputs = read_inputs<T>(settings);
  if (settings.has("count")) return drawn_design(settings, inputs);
  if (!settings.has("level")) settings.refuse("level", "or `count` is required");
  if (inputs.empty()) return design_on_box<T>(settings);
  if (read_rule_options(settings, Shape::total, PointKind::leja).points != PointKind::leja) {
    settings.refuse("points",
                    "must be leja for a level with `variable`; `count` gives scattered points");
  }
  const IndexSet indices(read_set_definition(settings, static_cast<int>(inputs.size())));
  return design_of(settings, inputs, grid_points(inputs, indices), indices.size());
}

#define INSTANTIATE(T) template PointDesign<T> read_design(const Settings&);
HYPERCHEB_FOR_EACH_REAL(INSTANTIATE)

}  // namespace hypercheb
