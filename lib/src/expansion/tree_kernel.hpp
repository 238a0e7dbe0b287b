// The one evaluation kernel: a sum of products over an index set, for many lanes at once. A lane
// is usually a point.
#pragma once

#include <array>
#include <span>
#include <vector>

#include "hypercheb/indices/index_set.hpp"
#include "polynomial/recurrence.hpp"

namespace hypercheb {

/// Eight of the widest vector registers. Quad has no vectors, and pays for each idle lane.
template <Real T>
inline constexpr int lane_count = std::is_floating_point_v<T> ? 512 / sizeof(T) : 8;

template <Real T>
struct alignas(64) Lanes : std::array<T, lane_count<T>> {};

/// A factor in each lane, for every non-zero entry of a set. The factor of degree 0 is 1.
template <Real T>
class FactorTable {
 public:
  explicit FactorTable(const IndexSet& indices) : offsets_(indices.dim()) {
    int rows = 0;
    for (int axis = 0; axis < indices.dim(); ++axis) {
      offsets_[axis] = rows - 1;
      rows += indices.max_degree(axis);
    }
    rows_.resize(rows);
  }

  /// For 1 ≤ degree ≤ the set's largest on that axis. The degrees of an axis are contiguous.
  Lanes<T>& operator()(int axis, int degree) { return rows_[offsets_[axis] + degree]; }
  const Lanes<T>& operator[](Entry entry) const {
    return rows_[offsets_[entry.axis] + entry.degree];
  }

 private:
  std::vector<int> offsets_;
  std::vector<Lanes<T>> rows_;
};

/// Sets the factors to φ_degree(x_axis), for as many rows of `points` from `first` on as there are
/// lanes. Lanes past the last point hold x = 0.
template <Real T>
void fill_table(FactorTable<T>& table, const IndexSet& indices, Recurrences<T> polynomials,
                const Matrix<T>& points, Index first);

/// Σ_m c_m ∏_q table(q, m_q) in each lane, at one multiply-add per member.
template <Real T>
Lanes<T> tree_sum(const IndexSet& indices, const Vector<T>& coefficients,
                  const FactorTable<T>& table);

/// The transpose: adds Σ_lanes weight · ∏_q table(q, m_q) to sums[m].
template <Real T>
void add_tree_moments(const IndexSet& indices, const Lanes<T>& weights, const FactorTable<T>& table,
                      Vector<T>& sums);

}  // namespace hypercheb
