#include "hypercheb/indices/shape.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <array>
#include <cmath>

#include "base/names.hpp"
#include "base/require.hpp"
#include "hypercheb/core/error.hpp"
#include "indices/budget.hpp"
#include "indices/counting.hpp"

namespace hypercheb {
namespace {

constexpr std::array<std::string_view, 4> shape_names{"cross", "hyperbolic", "total", "tensor"};

void check_weights(const SetDefinition& definition) {
  if (!definition.weights.empty() && std::ssize(definition.weights) != definition.dim) {
    throw InputError(fmt::format("there are {} weights for {} dimensions; give one for each axis",
                                 definition.weights.size(), definition.dim));
  }
  for (std::size_t axis = 0; axis < definition.weights.size(); ++axis) {
    const double weight = definition.weights[axis];
    if (!(weight > 0 && std::isfinite(weight))) {
      throw InputError(fmt::format("the weight of axis {} must be positive and finite, not {}",
                                   axis + 1, weight));
    }
    if (definition.max_degree == degree_limit && definition.level / weight > degree_limit) {
      throw LimitError(fmt::format("the weight {} takes axis {} past degree {}; raise it", weight,
                                   axis + 1, degree_limit));
    }
  }
}

/// The ways to spend `left` on the axes from `axis` on. It gives up past `enough`.
std::uint64_t count_by_search(const Budget& budget, double left, int axis, std::uint64_t enough) {
  if (!budget.affords_any_from(left, axis)) return 1;
  const int top = budget.affordable_degree(left, axis);
  std::uint64_t completions = count_by_search(budget, left, axis + 1, enough);
  std::uint64_t count = completions;
  for (int degree = 1; degree <= top && count <= enough; ++degree) {
    if (completions == 1) return count + top - degree + 1;
    const double rest = budget.left_after(left, axis, degree);
    if (rest != left) completions = count_by_search(budget, rest, axis + 1, enough - count);
    count += completions;
  }
  return count;
}

}  // namespace

std::string_view name(Shape shape) { return shape_names.at(static_cast<std::size_t>(shape)); }

Shape parse_shape(std::string_view text) { return parse_name<Shape>("shape", text, shape_names); }

Parameters parameters_of(const SetDefinition& definition) {
  Parameters parameters{{"shape", std::string(name(definition.shape))},
                        {"dim", std::to_string(definition.dim)},
                        {"level", std::to_string(definition.level)}};
  if (definition.max_degree != degree_limit) {
    parameters["max_degree"] = std::to_string(definition.max_degree);
  }
  if (!definition.weights.empty()) {
    parameters["weights"] = fmt::format("{}", fmt::join(definition.weights, ","));
  }
  return parameters;
}

std::string describe(const SetDefinition& definition) {
  return fmt::format("the {} set of level {} in {} dimension{}", name(definition.shape),
                     definition.level, definition.dim, definition.dim == 1 ? "" : "s");
}

void validate(const SetDefinition& definition) {
  require_dim(definition.dim);
  const bool product = definition.shape == Shape::cross || definition.shape == Shape::hyperbolic;
  require_between(fmt::format("the level of a {} set", name(definition.shape)), definition.level,
                  product ? 1 : 0, degree_limit);
  require_between("the degree cap", definition.max_degree, 0, degree_limit);
  check_weights(definition);
}

std::uint64_t count_members(const SetDefinition& definition) {
  return count_members_up_to(definition, member_limit);
}

std::uint64_t count_members_up_to(const SetDefinition& definition, std::uint64_t enough) {
  validate(definition);
  const std::vector<double>& weights = definition.weights;
  // Rounding the weights up gives a lower bound at once, and the count itself if they are whole.
  const std::uint64_t at_least = detail::count_members(
      definition.shape, definition.dim, definition.level, definition.max_degree, [&](int axis) {
        if (weights.empty()) return 1;
        return static_cast<int>(std::min<double>(std::ceil(weights[axis]), degree_limit + 1));
      });
  const bool whole =
      std::all_of(weights.begin(), weights.end(), [](double w) { return w == std::ceil(w); });
  if (whole || at_least > enough) return at_least;
  const Budget budget(definition);
  return count_by_search(budget, budget.whole(), 0, enough);
}

}  // namespace hypercheb
