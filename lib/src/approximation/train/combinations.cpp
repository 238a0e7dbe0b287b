#include "approximation/train/combinations.hpp"

#include <algorithm>

#include "base/instantiate.hpp"
#include "base/stacked.hpp"
#include "formula/compiled.hpp"

namespace hypercheb::train {
namespace {

using Op = formula::Operation;

constexpr Index run = 2048, most_runs = 128;
constexpr Index most_wrong_points = 64;
constexpr Index usual_work = 300'000'000;

bool is_jump(Op operation) {
  return is_comparison(operation) || operation == Op::sign || operation == Op::floor ||
         operation == Op::ceil || operation == Op::round;
}

/// Whether some jump or kink is applied to a part that has so many jumps in it.
bool switches_on_jumps(const formula::Expression& f, const formula::Cell& cell, int least) {
  const std::vector<formula::Interval> ranges = f.enclosures(cell);
  std::vector<int> jumps(f.size(), 0);
  for (formula::NodeId id = 0; id <= f.root(); ++id) {
    const auto [operation, a, b] = f[id];
    if (operand_count(operation) == 0) continue;
    const bool is_binary = operand_count(operation) == 2;
    const int inside = jumps[a] + (is_binary && a != b ? jumps[b] : 0);
    const formula::Interval other = is_binary ? ranges[b] : formula::Interval{0, 0};
    const bool is_kink = (operation == Op::abs || operation == Op::min || operation == Op::max) &&
                         ranges[a].lower < other.upper && other.lower < ranges[a].upper;
    if (inside >= least && (is_jump(operation) || is_kink)) return true;
    jumps[id] = is_jump(operation) ? 1 : std::min(inside, least);
  }
  return false;
}

}  // namespace

template <Real T>
bool has_combinations(const Target<T>& target) {
  const formula::Compiled<T>* formula = formula::formula_of(target.f);
  if (!formula || formula->dim != target.dim() || target.dim() < 3) return false;
  formula::Cell cell;
  for (const int axis : formula->expression->axes()) {
    cell.push_back({static_cast<double>(target.box.lower()[axis]),
                    static_cast<double>(target.box.upper()[axis])});
  }
  return switches_on_jumps(*formula->expression, cell, target.dim() > 4 ? 2 : 3);
}

template <Real T>
Combinations<T> check_combinations(const Pool<T>& pool, const tensor::DenseTrain<T>& train) {
  const Target<T>& target = pool.target();
  Combinations<T> found{.wrong_points = Matrix<T>(0, target.dim())};
  if (!has_combinations(target)) return found;
  const Index work =
      (stored_numbers(train) + 50 * target.dim()) * (std::is_floating_point_v<T> ? 1 : 100);
  const Index wanted = run * std::clamp<Index>(usual_work / work / run, 4, most_runs);
  Random random(pool.samples());
  Index wrong = 0;
  for (; found.checks < wanted && wrong < most_wrong_points; found.checks += run) {
    const Matrix<T> points = typical_points(target, run, random);
    const Vector<T> values = target.f.values(points);
    const Vector<T> errors = (values - tensor::values(train, points)).cwiseAbs();
    for (Index k = 0; k < run; ++k) {
      if (errors[k] <= T(10 * target.tolerance) * pool.weight(values[k]) ||
          pool.is_excused(points.row(k)))
        continue;
      found.greatest = std::max(found.greatest, errors[k]);
      if (++wrong <= most_wrong_points)
        found.wrong_points = stacked<Matrix<T>>(found.wrong_points, points.row(k));
    }
  }
  found.wrong_share = std::min<T>(T(2 * wrong + 3) / T(found.checks), 1);
  return found;
}

#define INSTANTIATE(T)                              \
  template bool has_combinations(const Target<T>&); \
  template Combinations<T> check_combinations(const Pool<T>&, const tensor::DenseTrain<T>&);
HYPERCHEB_FOR_EACH_REAL(INSTANTIATE)

}  // namespace hypercheb::train
