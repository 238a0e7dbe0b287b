#include "approximation/train/tail_draws.hpp"

#include <algorithm>
#include <cmath>

#include "base/instantiate.hpp"

namespace hypercheb::train {
namespace {

/// A moved coordinate has the probability u^power beyond it, for a uniform u.
constexpr double power = 7;

struct Tail {
  int axis, side;
};

/// Those where the density has fallen by a factor e before the last millionth.
template <Real T>
std::vector<Tail> thin_tails(const Measures<T>& measures) {
  std::vector<Tail> tails;
  for (int axis = 0; axis < std::ssize(measures); ++axis) {
    for (const int side : {0, 1}) {
      if (measures[axis].depth(measures[axis].from_tail(1e-6, side)) > 1)
        tails.push_back({axis, side});
    }
  }
  return tails;
}

/// Returns the ratio of the law's density to that of the move. The point stays off the faces.
template <Real T>
double move_into(const Tail& tail, const Target<T>& target, T& coordinate, Random& random) {
  const auto [axis, side] = tail;
  const double u = random.uniform(), least = target.tolerance / 1000;
  const T x = target.measures[axis].from_tail(std::max(std::pow(u, power), least), side);
  if (target.box.lower()[axis] < x && x < target.box.upper()[axis]) coordinate = x;
  return power * std::pow(u, power - 1);
}

}  // namespace

template <Real T>
TailDraws<T> tail_draws(const Target<T>& target, Matrix<T> typical, Random& random) {
  const std::vector<Tail> tails = thin_tails(target.measures);
  if (tails.empty()) return {Matrix<T>(0, target.dim()), {}};
  Vector<T> shares(typical.rows());
  for (Index k = 0; k < typical.rows(); ++k) {
    std::vector<Tail> left = tails;
    double share = 1 / static_cast<double>(typical.rows());
    for (Index moves = 2 + k % 2; moves > 0 && !left.empty(); --moves) {
      const Tail tail = left[random.below(left.size())];
      share *= move_into(tail, target, typical(k, tail.axis), random);
      std::erase_if(left, [&](const Tail& other) { return other.axis == tail.axis; });
    }
    shares[k] = std::clamp<T>(T(share), epsilon<T>() * epsilon<T>(), 1);
  }
  return {std::move(typical), std::move(shares)};
}

#define INSTANTIATE(T) template TailDraws<T> tail_draws(const Target<T>&, Matrix<T>, Random&);
HYPERCHEB_FOR_EACH_REAL(INSTANTIATE)

}  // namespace hypercheb::train
