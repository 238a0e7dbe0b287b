// Let f_i and f_ij be f at a point a, with those coordinates from a point b. Two variables do not
// interact if f is additive in them, f_ij = f_i + f_j − f_0, or multiplicative, f_ij = f_i f_j /
// f_0.
#include "approximation/train/order.hpp"

#include <algorithm>

#include "base/instantiate.hpp"

namespace hypercheb::train {
namespace {

struct Pair {
  int first, second;
  double weight;
};

/// From 0 for no interaction to 1 for one that outweighs the two variables' own effects.
template <Real T>
double interaction(const T& f_0, const T& f_i, const T& f_j, const T& f_ij) {
  const T mixed = std::min<T>(abs(f_ij - f_i - f_j + f_0), abs(f_ij - f_i * (f_j / f_0)));
  if (!(mixed > 1000 * epsilon<T>() * (abs(f_ij) + abs(f_0)))) return 0;
  return static_cast<double>(mixed / (mixed + abs((f_i - f_0) / f_0 * (f_j - f_0))));
}

template <Real T>
std::vector<Pair> weighed_pairs(Pool<T>& pool) {
  const int dim = pool.target().dim();
  const int anchor = pool.anchor();
  const Matrix<T> b = pool.uniform_points(1);
  Matrix<T> singles = pool.points().row(anchor).replicate(dim, 1);
  singles.diagonal() = b.transpose();
  const Vector<T> alone = pool.sample(singles);
  std::vector<Pair> pairs;
  for (int i = 1; i < dim; ++i) {
    Matrix<T> doubles = singles.topRows(i);
    doubles.col(i).setConstant(b(i));
    const Vector<T> both = pool.sample(doubles);
    for (int j = 0; j < i; ++j) {
      pairs.push_back({j, i, interaction(pool.values()[anchor], alone[i], alone[j], both[j])});
    }
  }
  return pairs;
}

/// Joins paths end to end, by the heaviest pairs first.
std::vector<int> greedy_path(std::vector<Pair> pairs, int dim) {
  std::ranges::stable_sort(pairs, std::greater(), &Pair::weight);
  std::vector<std::vector<int>> paths(dim);
  std::vector<int> path_of(dim);
  for (int axis = 0; axis < dim; ++axis) paths[path_of[axis] = axis] = {axis};
  for (const auto& [first, second, weight] : pairs) {
    std::vector<int>&head = paths[path_of[first]], &tail = paths[path_of[second]];
    if (&head == &tail || (head.front() != first && head.back() != first) ||
        (tail.front() != second && tail.back() != second))
      continue;
    if (head.back() != first) std::ranges::reverse(head);
    if (tail.front() != second) std::ranges::reverse(tail);
    for (const int axis : tail) path_of[head.emplace_back(axis)] = path_of[first];
  }
  return paths[path_of[0]];
}

/// An interaction that all pairs share, as an added term gives those of a product, costs little
/// rank in any order. So a pair counts only by how far it stands out.
std::vector<Pair> outstanding(std::vector<Pair> pairs) {
  std::ranges::stable_sort(pairs, {}, &Pair::weight);
  const double median = pairs[pairs.size() / 2].weight;
  const double usual = median > 0 ? median + 0.1 : 0;
  for (Pair& pair : pairs) pair.weight = std::max(pair.weight - usual, 0.0);
  return pairs;
}

}  // namespace

template <Real T>
std::optional<std::vector<int>> better_order(Pool<T>& pool) {
  const std::vector<Pair> all = weighed_pairs(pool), pairs = outstanding(all);
  const std::vector<int> order = greedy_path(all, pool.target().dim());
  std::vector<int> place(order.size());
  for (int k = 0; k < std::ssize(order); ++k) place[order[k]] = k;
  double before = 0, after = 0;
  for (const auto& [first, second, weight] : pairs) {
    before += weight * (second - first);
    after += weight * abs(place[second] - place[first]);
  }
  return 2 * after < before ? std::optional(order) : std::nullopt;
}

#define INSTANTIATE(T) template std::optional<std::vector<int>> better_order(Pool<T>&);
HYPERCHEB_FOR_EACH_REAL(INSTANTIATE)

}  // namespace hypercheb::train
