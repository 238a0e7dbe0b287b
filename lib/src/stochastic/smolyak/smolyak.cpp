#include "hypercheb/stochastic/smolyak.hpp"

#include <fmt/format.h>

#include "base/names.hpp"
#include "base/require.hpp"
#include "hypercheb/core/error.hpp"
#include "machine/parallel.hpp"
#include "stochastic/smolyak/ladder.hpp"

namespace hypercheb::stochastic {
namespace {

constexpr std::array<std::string_view, 2> law_names{"uniform", "normal"};

/// The value at the heaviest point. The weights are large and cancel, but sum to 1, so they need
/// multiply only differences from it.
double central_value(const Vector<double>& weights, const Vector<double>& values) {
  Index heaviest = 0;
  weights.cwiseAbs().maxCoeff(&heaviest);
  return values[heaviest];
}

}  // namespace

std::string_view name(Law law) { return law_names.at(static_cast<std::size_t>(law)); }

Law parse_law(std::string_view text) { return parse_name<Law>("law", text, law_names); }

SmolyakRule::SmolyakRule(const SmolyakDefinition& definition) {
  // A place, a weight and a sampled value for each point.
  const double bytes = 24 * ladder_size(definition) + ladder_bytes(definition);
  require_points(definition, bytes, "lower the level or the dimension");
  ladder_ = std::make_shared<SmolyakLadder>(definition);
  weights_.resize(static_cast<Index>(count_points(definition).distinct));
  places_.reserve(weights_.size());
  std::vector<LadderNode> point;
  for (Index place = 0; place < ladder_->size(); ++place) {
    ladder_->find(place, point);
    if (!ladder_->in_top_rule(point)) continue;
    weights_[std::ssize(places_)] = ladder_->weights(point)[definition.level];
    places_.push_back(place);
  }
}

int SmolyakRule::dim() const { return ladder_->definition().dim; }

Matrix<double> SmolyakRule::points() const {
  require_memory(8 * static_cast<double>(size()) * dim(),
                 fmt::format("a table of {} points", size()), "ask for a run of them at a time");
  return points(0, size());
}

Matrix<double> SmolyakRule::points(Index first, Index count) const {
  if (first < 0 || count < 0 || count > size() - first) {
    throw InputError(
        fmt::format("a rule of {} points has no run of {} from point {}", size(), count, first));
  }
  Matrix<double> table = Matrix<double>::Zero(count, dim());
  std::vector<LadderNode> point;
  for (Index i = 0; i < count; ++i) {
    ladder_->find(places_[first + i], point);
    for (const LadderNode& node : point) table(i, node.axis) = ladder_->coordinate(node);
  }
  return table;
}

Vector<double> SmolyakRule::sample(const Function<double>& f) const {
  Vector<double> values(size());
  parallel_runs(size(), 256, f.threads() == Threads::many, [&](Index first, Index count) {
    values.segment(first, count) = f.values(points(first, count));
  });
  return values;
}

double SmolyakRule::mean(const Function<double>& f) const {
  const Vector<double> values = sample(f);
  const double pivot = central_value(weights_, values);
  // Partial sums still exceed the result by far, so their rounding is kept (Knuth's two-sum).
  double sum = pivot, lost = 0;
  for (Index i = 0; i < size(); ++i) {
    const double term = weights_[i] * (values[i] - pivot), next = sum + term, added = next - sum;
    lost += (sum - (next - added)) + (term - added);
    sum = next;
  }
  return sum + lost;
}

void SmolyakRule::require_values(const Vector<double>& values, Index columns) const {
  if (values.size() == size() && columns == dim()) return;
  throw InputError(
      fmt::format("this rule interpolates {} values in {} dimensions, not {} values in {}", size(),
                  dim(), values.size(), columns));
}

Vector<double> SmolyakRule::interpolate(const Vector<double>& values,
                                        const Matrix<double>& at) const {
  require_values(values, at.cols());
  const double pivot = central_value(weights_, values);
  Vector<double> result(at.rows());
  parallel_for(at.rows(), true, [&](Index row) {
    std::vector<SmolyakLadder::Factors> axes(dim());
    for (int m = 0; m < dim(); ++m) axes[m] = ladder_->lagrange_factors(at(row, m));
    const LevelSeries origin = SmolyakLadder::origin_series(axes);
    std::vector<LadderNode> point;
    double sum = 0;
    for (Index i = 0; i < size(); ++i) {
      ladder_->find(places_[i], point);
      const double cardinal = SmolyakLadder::point_series(origin, axes, point)[origin.size() - 1];
      sum += cardinal * (values[i] - pivot);
    }
    result[row] = pivot + sum;
  });
  return result;
}

}  // namespace hypercheb::stochastic
