#include "approximation/train/axis_basis.hpp"

#include <algorithm>
#include <utility>

#include "approximation/train/leja_table.hpp"
#include "axis/profile.hpp"
#include "base/instantiate.hpp"
#include "base/largest.hpp"

namespace hypercheb::train {
namespace {

constexpr Index first_count = 3;

/// The checked point lies on one piece only, so the others need more nodes to show their tails.
constexpr Index first_count_of_pieces = 5;

/// Σ series[k] P_k(s).
template <Real T>
T legendre_sum(const Vector<T>& series, const T& s) {
  T before = 0, current = 1, sum = 0;
  for (Index k = 0; k < series.size(); ++k) {
    sum += series[k] * current;
    before = std::exchange(current, (T(2 * k + 1) * s * current - T(k) * before) / T(k + 1));
  }
  return sum;
}

template <Real T>
T place_in(const axis::Space<T>& space, Index piece, const T& x) {
  return ((x - space.nodes[piece]) - (space.nodes[piece + 1] - x)) / space.width(piece);
}

/// The root mean square of a tail that is small and does not fall, as that of noise; or else 0.
template <Real T>
T plateau_of(const Vector<T>& series, const T& size) {
  const Index n = series.size();
  if (n < 32) return 0;
  const auto quarter = [&](Index q) -> T {
    const Index first = q * n / 4, count = n / 4;
    return (series.segment(first, count) / size).norm() / sqrt(T(2 * first + count));
  };
  return quarter(1) < 3 * quarter(3) && quarter(3) < T(1e-4) ? quarter(3) : T(0);
}

}  // namespace

template <Real T>
AxisBasis<T>::AxisBasis(axis::Nodes<T> panels, const Measure<T>* measure)
    : space_{std::move(panels), 0}, measure_(measure) {
  counts_.assign(space_.elements(), space_.elements() == 1 ? first_count : first_count_of_pieces);
  space_.degree = static_cast<int>(counts_[0]) - 1;
  series_.resize(0, space_.size());
  depths_.assign(space_.elements(), T(0));
  const T likeliest = measure ? measure->quantile(0.5) : T(0);
  for (Index piece = 0; measure && piece < space_.elements(); ++piece) {
    depths_[piece] =
        measure->depth(std::clamp(likeliest, space_.nodes[piece], space_.nodes[piece + 1]));
  }
}

template <Real T>
T AxisBasis<T>::coordinate(const Node& node) const {
  const Vector<T> s = LejaTable<T>::of(node.number + 1).nodes().segment(node.number, 1);
  return axis::points_within(s, space_.nodes[node.piece], space_.nodes[node.piece + 1],
                             space_.length())[0];
}

template <Real T>
std::vector<T> AxisBasis<T>::nodes() const {
  std::vector<T> x(nodes_.size());
  std::ranges::transform(nodes_, x.begin(), [&](const Node& node) { return coordinate(node); });
  return x;
}

template <Real T>
std::vector<T> AxisBasis<T>::wanted() const {
  std::vector<T> x(wanted_.size());
  std::ranges::transform(wanted_, x.begin(), [&](const Node& node) { return coordinate(node); });
  return x;
}

template <Real T>
void AxisBasis<T>::examine(const Fibre<T>& fibre) {
  fibre_ = fibre;
  is_stuck_ = false;
  spanned_.resize(0);
  reached_ = counts_;
  values_.clear();
  for (const Index count : counts_) {
    values_.push_back(Vector<T>::Constant(count, std::numeric_limits<T>::quiet_NaN()));
  }
  wanted_ = nodes_;
  if (wanted_.empty()) receive({});
}

template <Real T>
void AxisBasis<T>::want(Index piece, Index count) {
  Vector<T>& values = values_[piece];
  if (count > values.size()) {
    values.conservativeResizeLike(Vector<T>::Constant(count, std::numeric_limits<T>::quiet_NaN()));
  }
  reached_[piece] = count;
  for (Index number = 0; number < count; ++number) {
    if (isnan(values[number])) wanted_.push_back({piece, number});
  }
}

template <Real T>
bool AxisBasis<T>::is_spanned() {
  Vector<T> at_nodes(size());
  for (Index j = 0; j < size(); ++j) at_nodes[j] = values_[nodes_[j].piece][nodes_[j].number];
  spanned_ = series_.transpose() * at_nodes;
  const Index piece = space_.element_of(fibre_.x);
  const T found = legendre_sum<T>(on_piece(spanned_, piece), place_in(space_, piece, fibre_.x));
  const T size = space_.elements() == 1 ? largest(at_nodes) : abs(fibre_.value);
  const T noise = std::max(fibre_.noise, 5 * noise_) * size;
  return !nodes_.empty() &&
         abs(found - fibre_.value) <= std::max<T>(2 * fibre_.threshold * fibre_.weight, noise);
}

template <Real T>
void AxisBasis<T>::receive(const Vector<T>& samples) {
  for (Index k = 0; k < samples.size(); ++k)
    values_[wanted_[k].piece][wanted_[k].number] = samples[k];
  wanted_.clear();
  if (spanned_.size() == 0) {
    if (is_spanned()) return;
    for (Index piece = 0; piece < space_.elements(); ++piece) want(piece, counts_[piece]);
    if (!wanted_.empty()) return;
  }
  for (Index piece = 0; piece < space_.elements(); ++piece) refine(piece);
  if (wanted_.empty()) add_function();
}

/// The series of the fibre on a piece, less its part in the span.
template <Real T>
Vector<T> AxisBasis<T>::rest_on(Index piece) const {
  Vector<T> rest = LejaTable<T>::of(reached_[piece]).series(values_[piece].head(reached_[piece]));
  rest.head(counts_[piece]) -= on_piece(spanned_, piece);
  return rest;
}

/// The size that an error at some depth of a piece is measured against. It grows where f is less
/// likely than on the piece of the fibre's point.
template <Real T>
T AxisBasis<T>::weight_on(Index piece, const T& depth) const {
  const T deeper = depth - depths_[space_.element_of(fibre_.x)];
  const T weight =
      deeper > 0 ? fibre_.weight * exp(std::min<T>(deeper / 2, -log(epsilon<T>()))) : fibre_.weight;
  return std::max<T>(weight, values_[piece].head(reached_[piece]).cwiseAbs().minCoeff());
}

/// No less than the rounding of the values, and that of the nodes.
template <Real T>
T AxisBasis<T>::allowed_on(Index piece) const {
  const auto values = values_[piece].head(reached_[piece]);
  const T outer = std::max<T>(abs(space_.nodes[piece]), abs(space_.nodes[piece + 1]));
  const T grain = axis::spacing(outer, space_.length()) / space_.width(piece);
  return std::max<T>({fibre_.threshold * weight_on(piece, depths_[piece]) / 5,
                      std::max(fibre_.noise, 5 * noise_) * values.cwiseAbs().maxCoeff(),
                      8 * grain * (values.maxCoeff() - values.minCoeff())});
}

/// Wants a sixth more nodes, unless the last two coefficients and the miss at the point are small.
template <Real T>
void AxisBasis<T>::refine(Index piece) {
  const Index n = reached_[piece];
  Vector<T> series = rest_on(piece);
  T miss = largest<T>(series.tail(2)) / sqrt(T(2 * n - 1));
  series.head(counts_[piece]) += on_piece(spanned_, piece);
  if (piece == space_.element_of(fibre_.x)) {
    const T found = legendre_sum(series, place_in(space_, piece, fibre_.x));
    miss = std::max<T>(miss, abs(found - fibre_.value));
  }
  if (miss <= allowed_on(piece)) return;
  if (const T plateau = plateau_of(series, largest<T>(values_[piece].head(n))); plateau > 0) {
    noise_ = std::max<T>(2 * noise_, 2 * plateau);
    // It starts again, content with that much. Those nodes have their samples.
    for (reached_[piece] = counts_[piece]; reached_[piece] < n; ++reached_[piece]) {
      if (largest<T>(rest_on(piece).tail(2)) <= allowed_on(piece)) break;
    }
    return;
  }
  is_stuck_ = is_stuck_ || n == most_leja_nodes;
  want(piece, std::min(most_leja_nodes, n + std::max<Index>(1, n / 6)));
}

/// Makes room in the series for the nodes that the fibre reached.
template <Real T>
void AxisBasis<T>::widen() {
  const Index before = space_.degree + 1, after = *std::ranges::max_element(reached_);
  counts_ = reached_;
  space_.degree = static_cast<int>(after) - 1;
  Matrix<T> wider = Matrix<T>::Zero(size(), space_.size());
  for (Index piece = 0; piece < space_.elements(); ++piece) {
    wider.middleCols(piece * after, before) = series_.middleCols(piece * before, before);
  }
  series_ = std::move(wider);
}

/// The rest is the new function, and its largest sample the node. Beside a pole that is judged
/// against the size of the piece, or rounding would win. Under a measure each sample counts by its
/// own depth: the bonds extrapolate to a node far out in a tail, and its rounding reaches the bulk.
template <Real T>
void AxisBasis<T>::add_function() {
  const Index stride = *std::ranges::max_element(reached_);
  const LejaTable<T>& table = LejaTable<T>::of(stride);
  Vector<T> rest = Vector<T>::Zero(stride * space_.elements());
  Node node{0, 0};
  T best = 0, height = 0;
  for (Index piece = 0; piece < space_.elements(); ++piece) {
    const Vector<T> own = rest.segment(piece * stride, reached_[piece]) = rest_on(piece);
    Vector<T> values = table.values(own);
    for (const Node& old : nodes_) {
      if (old.piece == piece) values[old.number] = 0;
    }
    for (Index number = 0; number < values.size(); ++number) {
      const T depth = measure_ ? measure_->depth(coordinate({piece, number})) : T(0);
      const T score = abs(values[number]) / weight_on(piece, depth);
      if (score > best)
        std::tie(best, height, node) = std::tuple(score, values[number], Node{piece, number});
    }
  }
  if (best == 0 && size() > 0) return;
  widen();
  // A core needs a function, so a fibre that is 0 at every node gives the constant.
  if (best == 0) rest(Eigen::seqN(0, space_.elements(), stride)).setConstant(height = 1);
  const Vector<T> at_node =
      series_.middleCols(node.piece * stride, stride) * table.legendre_at(node.number, stride);
  series_.conservativeResize(size() + 1, Eigen::NoChange);
  series_.row(size() - 1) = rest / height;
  series_.topRows(size() - 1) -= at_node * (rest / height).transpose();
  surplus_.resize(size());
  surplus_ << -at_node, T(1);
  nodes_.push_back(node);
}

#define INSTANTIATE(T) template class AxisBasis<T>;
HYPERCHEB_FOR_EACH_REAL(INSTANTIATE)

}  // namespace hypercheb::train
