// Between two neighbouring nodes, ℓ(x) = Σ ln|x − z| is concave and has one maximum. Each gap keeps
// ℓ and ℓ′ at a probe, which bound that maximum; only a gap that may win is searched again.
#include "hypercheb/polynomial/leja.hpp"

#include <algorithm>
#include <mutex>
#include <span>
#include <vector>

#include "base/instantiate.hpp"
#include "polynomial/node_count.hpp"

namespace hypercheb {
namespace {

/// −ℓ′/ℓ″ at x.
template <Real T>
T newton_step(std::span<const T> nodes, const T& x) {
  T slope = 0, curvature = 0;
  for (const T& node : nodes) {
    const T inverse = 1 / (x - node);
    slope += inverse;
    curvature += inverse * inverse;
  }
  return slope / curvature;
}

class Gap {
 public:
  Gap(double left, double right, std::span<const double> nodes)
      : left_(left), right_(right), probe_((left + right) / 2) {
    search(nodes);
  }

  double left() const { return left_; }
  double right() const { return right_; }
  double probe() const { return probe_; }
  bool at_maximum() const { return at_maximum_; }

  /// The two ends alone give ℓ″ ≤ −8/width². The last term settles a tie.
  double bound() const {
    const double reach = slope_ * (right_ - left_);
    return height_ + reach * reach / 16 + 1e-12 * probe_;
  }

  void add_node(double node) {
    height_ += log(abs(probe_ - node));
    slope_ += 1 / (probe_ - node);
    at_maximum_ = false;
  }

  void search(std::span<const double> nodes) {
    for (int pass = 0; pass < 50; ++pass) {
      const double step = newton_step(nodes, probe_);
      probe_ = std::clamp(probe_ + step, (left_ + probe_) / 2, (probe_ + right_) / 2);
      if (abs(step) < 1e-7 * (right_ - left_)) break;
    }
    height_ = slope_ = 0;
    for (const double node : nodes) add_node(node);
    at_maximum_ = true;
  }

 private:
  double left_, right_, probe_;
  double height_ = 0, slope_ = 0;
  bool at_maximum_ = false;
};

/// The sequence to about the precision of double, extended on demand.
class RoughSequence {
 public:
  double operator[](std::size_t k) {
    while (nodes_.size() <= k) extend();
    return nodes_[k];
  }

 private:
  void extend() {
    const auto lower = [](const Gap& a, const Gap& b) { return a.bound() < b.bound(); };
    const auto best = [&] { return std::max_element(gaps_.begin(), gaps_.end(), lower); };
    auto winner = best();
    for (; !winner->at_maximum(); winner = best()) winner->search(nodes_);
    const Gap split = *winner;
    gaps_.erase(winner);
    nodes_.push_back(split.probe());
    for (Gap& gap : gaps_) gap.add_node(split.probe());
    gaps_.emplace_back(split.left(), split.probe(), nodes_);
    gaps_.emplace_back(split.probe(), split.right(), nodes_);
  }

  std::vector<double> nodes_{0, 1, -1};
  std::vector<Gap> gaps_{Gap(-1, 0, nodes_), Gap(0, 1, nodes_)};
};

}  // namespace

template <Real T>
Vector<T> leja_nodes(int count) {
  require_node_count(count);
  static std::mutex mutex;
  static RoughSequence rough;
  static std::vector<T> nodes{T(0), T(1), T(-1)};
  const std::scoped_lock lock(mutex);
  while (std::ssize(nodes) < count) {
    T x = static_cast<T>(rough[nodes.size()]);
    if constexpr (precision_of<T> != Precision::binary32) {
      for (int pass = 0; pass < 3; ++pass) x += newton_step<T>(nodes, x);
    }
    nodes.push_back(x);
  }
  return Eigen::Map<const Vector<T>>(nodes.data(), count);
}

#define INSTANTIATE(T) template Vector<T> leja_nodes(int);
HYPERCHEB_FOR_EACH_REAL(INSTANTIATE)

}  // namespace hypercheb
