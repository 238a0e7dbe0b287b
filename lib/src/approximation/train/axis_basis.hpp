// A few piecewise polynomials that span the fibres of f along one axis. Each is 1 at its own node
// and 0 at the others' (empirical interpolation; Barrault et al. 2004), so a core needs f only
// there.
#pragma once

#include <optional>
#include <vector>

#include "axis/space.hpp"
#include "polynomial/measure.hpp"

namespace hypercheb::train {

/// f along the axis through a pool point.
template <Real T>
struct Fibre {
  int point;
  T x, value;   ///< Of that point, where the interpolant is checked.
  T weight;     ///< The size that its error is measured against.
  T threshold;  ///< Relative to that.
  T noise;      ///< Of the values, relative to the largest on a piece.
};

template <Real T>
class AxisBasis {
 public:
  /// It starts with no function. Each panel takes its own Leja nodes. Under a measure, an error
  /// counts by the root of the density.
  AxisBasis(axis::Nodes<T> panels, const Measure<T>* measure);

  const axis::Space<T>& space() const { return space_; }
  const Matrix<T>& series() const { return series_; }
  Index size() const { return series_.rows(); }
  std::vector<T> nodes() const;

  /// The weights of the values at the nodes in the surplus of the newest function.
  const Vector<T>& surplus() const { return surplus_; }

  /// The relative noise that stalled a fibre, if any did.
  const T& noise() const { return noise_; }

  /// Whether the last fibre ran out of nodes.
  bool is_stuck() const { return is_stuck_; }

  /// Starts to test a fibre, and to add a function if it is not in the span. That goes on by
  /// receive() for as long as samples are wanted, so that all axes can share their batches.
  void examine(const Fibre<T>& fibre);
  std::vector<T> wanted() const;
  void receive(const Vector<T>& samples);

 private:
  /// A Leja node of a piece.
  struct Node {
    Index piece, number;
  };

  T coordinate(const Node& node) const;
  auto on_piece(const Vector<T>& series, Index piece) const {
    return series.segment(piece * (space_.degree + 1), counts_[piece]);
  }

  bool is_spanned();
  void want(Index piece, Index count);
  Vector<T> rest_on(Index piece) const;
  T weight_on(Index piece, const T& depth) const;
  T allowed_on(Index piece) const;
  void refine(Index piece);
  void widen();
  void add_function();

  axis::Space<T> space_;
  const Measure<T>* measure_;
  std::vector<Index> counts_;  ///< Of the Leja nodes in use on each piece.
  std::vector<T> depths_;      ///< The least on each piece.
  Matrix<T> series_;
  std::vector<Node> nodes_;
  Vector<T> surplus_;
  T noise_ = 0;
  bool is_stuck_ = false;

  Fibre<T> fibre_{};
  Vector<T> spanned_;              ///< The series of its part in the span, once that is known.
  std::vector<Index> reached_;     ///< Its count of nodes on each piece.
  std::vector<Vector<T>> values_;  ///< At the nodes of each piece; NaN where it was not sampled.
  std::vector<Node> wanted_;
};

}  // namespace hypercheb::train
