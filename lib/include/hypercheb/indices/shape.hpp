// The shapes of index sets, and their sizes without building them.
#pragma once

#include <algorithm>
#include <cstdint>
#include <string>
#include <string_view>
#include <vector>

#include "hypercheb/core/error.hpp"
#include "hypercheb/core/provenance.hpp"

namespace hypercheb {

enum class Shape {
  cross,       ///< ∏ max(1, m_q) ≤ level
  hyperbolic,  ///< ∏ (1 + m_q) ≤ level
  total,       ///< Σ m_q ≤ level
  tensor,      ///< max m_q ≤ level
};

std::string_view name(Shape shape);
Shape parse_shape(std::string_view text);

/// The largest level, and the largest degree in one variable.
inline constexpr int degree_limit = 65'535;

/// The most members that a set can have.
inline constexpr std::uint64_t member_limit = 2'000'000'000;

struct SetDefinition {
  Shape shape = Shape::cross;
  int dim = 1;
  int level = 1;
  int max_degree = degree_limit;  ///< A cap on each m_q.
  std::vector<double> weights;  ///< w_q·m_q takes the place of m_q in the shape; empty for all 1.
};

/// Such as "the cross set of level 15 in 3 dimensions".
std::string describe(const SetDefinition& definition);

/// How a saved file records the definition.
Parameters parameters_of(const SetDefinition& definition);

/// Throws an InputError for a definition that has no meaning.
void validate(const SetDefinition& definition);

namespace detail {

/// Adds an axis to counts[r], the number of indices so far that fit level r. The weight is whole.
constexpr void count_axis(Shape shape, int weight, int max_degree,
                          std::vector<std::uint64_t>& counts) {
  const int level = static_cast<int>(counts.size()) - 1;
  if (shape == Shape::total) {
    // Multiply the generating function by (1 − z^span) / (1 − z^weight).
    const auto span = std::int64_t{weight} * (max_degree + 1);
    for (int r = weight; r <= level; ++r) counts[r] += counts[r - weight];
    for (int r = level; r >= span; --r) counts[r] -= counts[r - span];
    return;
  }
  // A product needs only the levels ⌊level/k⌋, of which there are about 2√level.
  for (int k = 1; k <= level; k = level / (level / k) + 1) {
    const int r = level / k;
    std::uint64_t sum = counts[r];
    for (int m = 1; m <= max_degree; ++m) {
      const int factor = weight * m + (shape == Shape::hyperbolic ? 1 : 0);
      if (factor > r) break;
      sum += counts[r / factor];
    }
    counts[r] = sum;
  }
}

/// Counts for whole weights, given by weight(axis). It stops short of overflow, above 2^47.
template <class Weight>
constexpr std::uint64_t count_members(Shape shape, int dim, int level, int max_degree,
                                      Weight weight) {
  std::vector<std::uint64_t> counts(level + 1, 1);
  for (int axis = 0; axis < dim && counts[level] < (std::uint64_t{1} << 47); ++axis) {
    if (shape == Shape::tensor) {
      counts[level] *= std::min(level / weight(axis), max_degree) + 1;
    } else {
      count_axis(shape, weight(axis), max_degree, counts);
    }
  }
  return counts[level];
}

}  // namespace detail

/// The size of a set, at compile time too. Above `member_limit` it may be only a lower bound.
constexpr std::uint64_t count_members(Shape shape, int dim, int level,
                                      int max_degree = degree_limit) {
  if (dim < 0 || max_degree < 0 || level < 0 || level > degree_limit) {
    throw InputError("a count needs dim >= 0, max_degree >= 0 and 0 <= level <= degree_limit");
  }
  return detail::count_members(shape, dim, level, std::min(max_degree, level),
                               [](int) { return 1; });
}

/// The same with weights. A definition that has no meaning is an InputError.
std::uint64_t count_members(const SetDefinition& definition);

}  // namespace hypercheb
