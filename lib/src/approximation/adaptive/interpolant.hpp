#pragma once

#include <span>
#include <utility>
#include <vector>

#include "approximation/rules/newton_grid.hpp"
#include "hypercheb/approximation/expansion.hpp"
#include "hypercheb/core/function.hpp"
#include "indices/builder.hpp"

namespace hypercheb {

/// The Leja interpolant of f on a set that grows, in Newton form. No node is sampled twice.
/// On a box, points here are in [−1, 1]^dim; under measures they are those of f.
template <Real T>
class GrowingInterpolant {
 public:
  GrowingInterpolant(const Function<T>& f, const Box<T>& box);
  GrowingInterpolant(const Function<T>& f, const Measures<T>& measures);

  /// Add to it, and then call update().
  LowerSetBuilder& set() { return set_; }
  void update();

  const NewtonGrid<T>& grid() const { return grid_; }
  const IndexSet& indices() const { return snapshot_.indices; }
  const Vector<T>& surpluses() const { return surpluses_; }
  Vector<T> values(const Matrix<T>& points) const;

  /// The size of each member's term, and of those that the last update added.
  const Vector<T>& sizes() const { return sizes_; }
  Vector<T> newest_sizes() const { return sizes_(newest_); }

  /// The nodes (size × dim), and f at them.
  std::pair<Matrix<T>, Vector<T>> nodes() const;

  /// f itself, away from the nodes.
  Vector<T> sample(const Matrix<T>& points);

  Index samples() const { return std::ssize(node_values_) + other_samples_; }
  Index other_samples() const { return other_samples_; }
  const T& largest_value() const { return largest_value_; }

  /// The largest error of an earlier state at some of the newest nodes: those of largest surplus.
  T error_at_newest(const IndexSet& indices, const Vector<T>& surpluses) const;

  /// Of this or of an earlier state, on a box.
  Expansion<T> expansion(const IndexSet& indices, const Vector<T>& surpluses) const;

 private:
  Vector<T> values_at_nodes() const;
  Matrix<T> placed(Matrix<T> points) const;

  const Function<T>& f_;
  std::optional<Box<T>> box_;
  LowerSetBuilder set_;
  LowerSetBuilder::Snapshot snapshot_;
  NewtonGrid<T> grid_;
  std::vector<T> node_values_;  ///< By the builder's numbers.
  std::vector<Member> newest_;
  Vector<T> surpluses_, sizes_;
  Index other_samples_ = 0;
  T largest_value_ = 0;
};

/// Finds an index that the interpolant lacks, from a point where it is wrong by `error`. Each
/// coordinate in turn moves to the first node that keeps much of the error. The interpolant is
/// exact on its own nodes, so the walk ends outside its set. It takes at most `max_samples`
/// samples.
template <Real T>
std::vector<Entry> missing_index(GrowingInterpolant<T>& interpolant, Matrix<T> point,
                                 const T& error, Index max_samples);

}  // namespace hypercheb
