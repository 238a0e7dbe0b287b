#include "approximation/adaptive/interpolant.hpp"

#include <algorithm>

#include "approximation/rules/rule_method.hpp"
#include "base/instantiate.hpp"

namespace hypercheb {

template <Real T>
GrowingInterpolant<T>::GrowingInterpolant(const Function<T>& f, const Box<T>& box)
    : f_(f), box_(box), set_(box.dim()), snapshot_(set_.snapshot()) {}

template <Real T>
GrowingInterpolant<T>::GrowingInterpolant(const Function<T>& f, const Measures<T>& measures)
    : f_(f), set_(static_cast<int>(measures.size())), snapshot_(set_.snapshot()), grid_(measures) {}

template <Real T>
Matrix<T> GrowingInterpolant<T>::placed(Matrix<T> points) const {
  if (box_) return box_->from_reference(std::move(points));
  return points;
}

template <Real T>
void GrowingInterpolant<T>::update() {
  snapshot_ = set_.snapshot();
  grid_.reach(indices());

  newest_.clear();
  for (Member k = 0; k < set_.size(); ++k) {
    if (snapshot_.numbers[k] >= std::ssize(node_values_)) newest_.push_back(k);
  }
  const Vector<T> fresh = sample_in_runs<T>(f_, std::ssize(newest_), [&](Index first, Index count) {
    return placed(grid_.points(indices(), std::span(newest_).subspan(first, count)));
  });
  node_values_.resize(set_.size());
  for (Index i = 0; i < fresh.size(); ++i) {
    node_values_[snapshot_.numbers[newest_[i]]] = fresh[i];
    largest_value_ = std::max<T>(largest_value_, abs(fresh[i]));
  }

  surpluses_ = grid_.surpluses(indices(), values_at_nodes());
  sizes_ = surpluses_.cwiseAbs();
  if (!box_) sizes_.array() *= grid_.norms(indices()).array();
}

template <Real T>
Vector<T> GrowingInterpolant<T>::values_at_nodes() const {
  Vector<T> values(indices().size());
  for (Member k = 0; k < values.size(); ++k) values[k] = node_values_[snapshot_.numbers[k]];
  return values;
}

template <Real T>
std::pair<Matrix<T>, Vector<T>> GrowingInterpolant<T>::nodes() const {
  return {grid_.points(indices(), 0, indices().size()), values_at_nodes()};
}

template <Real T>
Vector<T> GrowingInterpolant<T>::values(const Matrix<T>& points) const {
  return grid_.values(indices(), surpluses_, points);
}

template <Real T>
Vector<T> GrowingInterpolant<T>::sample(const Matrix<T>& points) {
  Vector<T> values = f_.values(placed(points));
  other_samples_ += points.rows();
  for (const T& value : values) largest_value_ = std::max<T>(largest_value_, abs(value));
  return values;
}

template <Real T>
T GrowingInterpolant<T>::error_at_newest(const IndexSet& indices,
                                         const Vector<T>& surpluses) const {
  std::vector<Member> members = newest_;
  const Index count = std::min<Index>(64, std::ssize(members));
  std::partial_sort(members.begin(), members.begin() + count, members.end(),
                    [&](Member a, Member b) { return abs(surpluses_[a]) > abs(surpluses_[b]); });
  members.resize(count);
  const Vector<T> values = grid_.values(indices, surpluses, grid_.points(this->indices(), members));
  T error = 0;
  for (Index i = 0; i < count; ++i) {
    error = std::max<T>(error, abs(node_values_[snapshot_.numbers[members[i]]] - values[i]));
  }
  return error;
}

template <Real T>
Expansion<T> GrowingInterpolant<T>::expansion(const IndexSet& indices,
                                              const Vector<T>& surpluses) const {
  return {indices, grid_.coefficients(indices, surpluses), box_.value()};
}

template <Real T>
std::vector<Entry> missing_index(GrowingInterpolant<T>& interpolant, Matrix<T> point,
                                 const T& error, Index max_samples) {
  std::vector<Entry> entries;
  for (int axis = 0; axis < point.cols(); ++axis) {
    const int reach = std::min(2 * interpolant.indices().max_degree(axis) + 8,
                               interpolant.grid().highest_degree());
    const Vector<T> nodes = interpolant.grid().nodes(axis, reach + 1);
    int best = 0;
    T most_kept = 0;
    for (int k = 0, count = 0; k <= reach && most_kept < error / 8; k += count) {
      // The first few nodes usually serve. Beyond them, batches are far faster.
      count = std::min(k < 16 ? 1 : k / 2, reach + 1 - k);
      if ((max_samples -= count) < 0) return entries;
      Matrix<T> moved = point.replicate(count, 1);
      moved.col(axis) = nodes.segment(k, count);
      int row = 0;
      const T kept =
          (interpolant.sample(moved) - interpolant.values(moved)).cwiseAbs().maxCoeff(&row);
      if (kept > most_kept) best = k + row;
      most_kept = std::max(most_kept, kept);
    }
    point(0, axis) = nodes[best];
    if (best > 0) {
      entries.push_back({static_cast<std::uint16_t>(axis), static_cast<std::uint16_t>(best)});
    }
  }
  return entries;
}

#define INSTANTIATE(T)                  \
  template class GrowingInterpolant<T>; \
  template std::vector<Entry> missing_index(GrowingInterpolant<T>&, Matrix<T>, const T&, Index);
HYPERCHEB_FOR_EACH_REAL(INSTANTIATE)

}  // namespace hypercheb
