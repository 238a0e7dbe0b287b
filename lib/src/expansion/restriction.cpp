#include "expansion/restriction.hpp"

#include <algorithm>
#include <numeric>

#include "base/instantiate.hpp"
#include "base/require.hpp"
#include "expansion/sweep.hpp"
#include "indices/lines.hpp"

namespace hypercheb {
namespace {

/// x φ_k = up · φ_(k+1) + (1 − up) · φ_(k−1).
template <Real T>
T upward_part(Basis basis, Index k) {
  if (basis == Basis::legendre) return T(k + 1) / T(2 * k + 1);
  return k == 0 ? T(1) : T(1) / 2;
}

/// For each member, the largest |coefficient| of the members at or above it.
template <Real T>
Vector<T> envelope(const Expansion<T>& f) {
  Vector<T> sizes = f.coefficients().cwiseAbs();
  for (int axis = 0; axis < f.dim(); ++axis) {
    const Lines& lines = f.indices().lines(axis);
    for (Index line = 0; line < lines.size(); ++line) {
      const std::span<const Member> members = lines[line];
      for (std::size_t j = members.size() - 1; j > 0; --j) {
        sizes[members[j - 1]] = std::max(sizes[members[j - 1]], sizes[members[j]]);
      }
    }
  }
  return sizes;
}

}  // namespace

template <Real T>
Matrix<T> restriction(Basis basis, int degree, const Box<T>& whole, const Box<T>& part, int axis) {
  require_memory(sizeof(T) * std::pow(degree + 1, 2), "the function on a part of its box",
                 "fit it with a lower degree");
  const T shift = (part.centre(axis) - whole.centre(axis)) / whole.half_width(axis);
  const T scale = part.half_width(axis) / whole.half_width(axis);
  Vector<T> up(degree + 1);
  for (Index k = 0; k <= degree; ++k) up[k] = upward_part<T>(basis, k);
  Matrix<T> result = Matrix<T>::Zero(degree + 1, degree + 1);
  result(0, 0) = 1;
  for (Index k = 0; k < degree; ++k) {
    auto next = result.col(k + 1);  // First (shift + scale · ξ) φ_k.
    for (Index j = 0; j <= k; ++j) {
      next[j] += shift * result(j, k);
      next[j + 1] += scale * up[j] * result(j, k);
      if (j > 0) next[j - 1] += scale * (1 - up[j]) * result(j, k);
    }
    if (k > 0) next = (next - (1 - up[k]) * result.col(k - 1)) / up[k];
    // The entries near the diagonal fall as scale^k, and subnormal numbers are slow.
    for (T& entry : next) entry = abs(entry) < epsilon<T>() * epsilon<T>() ? T(0) : entry;
  }
  return result;
}

template <Real T>
Expansion<T> restricted(const Expansion<T>& f, const Box<T>& part) {
  Vector<T> coefficients = f.coefficients();
  for (int axis = 0; axis < f.dim(); ++axis) {
    if (share_interval(f.box(), part, axis)) continue;
    sweep_axis(f.indices(), axis,
               restriction(f.basis(), f.indices().max_degree(axis), f.box(), part, axis),
               Sweep::multiply, coefficients);
  }
  return {f.indices(), std::move(coefficients), part, f.basis()};
}

template <Real T>
Truncation<T> truncated(const Expansion<T>& f, const T& allowed) {
  const Vector<T> sizes = envelope(f);
  std::vector<Member> order(sizes.size() - 1);
  std::iota(order.begin(), order.end(), 1);
  std::ranges::sort(order, [&](Member a, Member b) { return sizes[a] < sizes[b]; });
  // Members of one size stay or go together, so that those that stay are a lower set.
  T least_kept = std::numeric_limits<T>::infinity(), bound = 0;
  for (const Member k : order) {
    if ((bound += abs(f.coefficients()[k])) > allowed) least_kept = std::min(least_kept, sizes[k]);
  }
  bound = 0;
  std::vector<Member> kept, parents, numbers(sizes.size());
  std::vector<Entry> entries;
  for (Member k = 0; k < sizes.size(); ++k) {
    if (k > 0 && sizes[k] < least_kept) {
      bound += abs(f.coefficients()[k]);
      continue;
    }
    numbers[k] = static_cast<Member>(kept.size());
    kept.push_back(k);
    parents.push_back(k == 0 ? f.indices().parents()[0] : numbers[f.indices().parents()[k]]);
    entries.push_back(f.indices().last_entries()[k]);
  }
  return {{IndexSet(f.dim(), std::move(parents), std::move(entries)), f.coefficients()(kept),
           f.box(), f.basis()},
          bound};
}

#define INSTANTIATE(T)                                                           \
  template Matrix<T> restriction(Basis, int, const Box<T>&, const Box<T>&, int); \
  template Expansion<T> restricted(const Expansion<T>&, const Box<T>&);          \
  template Truncation<T> truncated(const Expansion<T>&, const T&);
HYPERCHEB_FOR_EACH_REAL(INSTANTIATE)

}  // namespace hypercheb
