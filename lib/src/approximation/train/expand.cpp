// The members form a tree. A node has fixed the degrees up to some core, and holds the product v of
// those slices. With R a factor of the Gram matrix of the later cores, ‖v Rᵀ‖ is the norm of all
// the terms below it, so a whole branch is dropped by one test.
#include "approximation/train/expand.hpp"

#include <algorithm>
#include <utility>

#include "approximation/adaptive/growth.hpp"
#include "axis/projection.hpp"
#include "base/instantiate.hpp"
#include "base/largest.hpp"
#include "base/report_progress.hpp"
#include "base/stable_norm.hpp"
#include "base/stacked.hpp"
#include "blas/dense.hpp"
#include "indices/builder.hpp"
#include "linalg/qr.hpp"
#include "sampling/random.hpp"

namespace hypercheb::train {
namespace {

using dense::Use;

constexpr Member most_members = 2'000'000;
constexpr Member few_members = 5'000;
constexpr int descents = 400;
constexpr int most_tries = 10;

/// The Legendre series of f on its whole axis, if that ends within the highest degree. Beside a
/// break the coefficients fall as a power of the degree, which tells early whether they will.
template <Real T>
std::optional<Vector<T>> whole_series(const axis::Profile<T>& f, bool has_break,
                                      const T& tolerance) {
  T before = std::numeric_limits<T>::infinity();
  for (int degree = 64; degree <= max_adaptive_degree; degree *= 2) {
    Vector<T> series = axis::project(f, f.panels.front(), f.panels.back(), degree);
    const T tail = 16 * largest<T>(series.tail(degree / 16)) / sqrt(T(degree)) / f.magnitude;
    if (!(tail > tolerance)) return series;
    const T last_tail = tail * exp(log(tail / std::exchange(before, tail)) *
                                   T(std::log2(max_adaptive_degree / degree)));
    if (has_break && degree > 128 && last_tail > 4 * tolerance) break;
  }
  return std::nullopt;
}

/// Makes the functions of a core single polynomials, if they all can be.
template <Real T>
bool join_pieces(tensor::Core<T>& core, bool has_break, const T& tolerance) {
  if (core.space.elements() == 1) return true;
  const T lower = core.space.nodes.front(), upper = core.space.nodes.back();
  Matrix<T> joined = Matrix<T>::Zero(core.functions(), max_adaptive_degree + 1);
  Index length = 0;
  for (Index j = 0; j < core.functions(); ++j) {
    const auto f = axis::polynomial_profile<T>(core.space, core.series.row(j), lower, upper);
    const std::optional<Vector<T>> series = whole_series(f, has_break, tolerance);
    if (!series) return false;
    joined.row(j).head(series->size()) = *series;
    length = std::max(length, series->size());
  }
  core.space = {{lower, upper}, static_cast<int>(length) - 1};
  core.series = joined.leftCols(length);
  return true;
}

template <Real T>
class Tree {
 public:
  explicit Tree(const tensor::DenseTrain<T>& train) : train_(train), places_(train.size() + 1) {
    for (Index k = std::ssize(train) - 1; k >= 0; --k)
      describe(train[k], places_[k + 1], places_[k]);
  }

  T norm() const { return stable_norm(places_[0].whole); }

  /// Knuth's estimate of the number of nodes above the threshold, from random descents.
  double estimated_size(const T& threshold) const {
    Random random;
    double sum = 0;
    for (int descent = 0; descent < descents && sum < 1e3 * descents * most_members; ++descent) {
      double width = 1;
      for (std::vector<Node> level{root()}; !level.empty();
           width *= static_cast<double>(level.size())) {
        sum += width;
        level = children(level[random.below(level.size())], threshold);
      }
    }
    return sum / descents;
  }

  std::optional<Expansion<T>> terms(const Box<T>& box, const T& threshold) const {
    LowerSetBuilder set(box.dim());
    std::vector<T> coefficients;
    for (std::vector<Node> pending{root()}; !pending.empty();) {
      Node node = std::move(pending.back());
      pending.pop_back();
      for (Node& child : children(node, threshold)) pending.push_back(std::move(child));
      std::ranges::sort(node.entries);
      const Member number = set.insert(node.entries, most_members);
      if (number < 0) return std::nullopt;
      T coefficient = node.product.dot(places_[node.place].constant);
      for (const Entry& entry : node.entries) coefficient *= sqrt(T(2 * entry.degree + 1));
      coefficients.resize(set.size(), T(0));
      coefficients[number] = coefficient;
      break_silence(fraction(set.size(), most_members));
    }
    auto [indices, numbers] = set.snapshot();
    Vector<T> ordered = Eigen::Map<const Vector<T>>(coefficients.data(), set.size())(numbers);
    return Expansion<T>(std::move(indices), std::move(ordered), box, Basis::legendre);
  }

 private:
  /// A core, with all those after it.
  struct Place {
    Vector<T> constant = Vector<T>::Ones(1);  ///< The product of their means.
    Matrix<T> varying = Matrix<T>::Zero(1, 1);  ///< ‖varying · v‖ is the norm of all other terms.
    Matrix<T> whole = Matrix<T>::Ones(1, 1);  ///< R.
    Matrix<T> series = {};  ///< Of the core's functions, orthonormal: degrees × functions.
  };

  struct Node {
    std::vector<Entry> entries;
    std::size_t place;
    Vector<T> product;
  };

  static Node root() { return {{}, 0, Vector<T>::Ones(1)}; }

  static void describe(const tensor::Core<T>& core, const Place& later, Place& place) {
    place.series = core.space.orthonormal(core.series);
    const Matrix<T> mean = core.combined(place.series.row(0));
    place.constant = mean * later.constant;
    Matrix<T> stack = dense::product<T>(later.varying, mean, Use::plain, Use::transposed);
    const Matrix<T> slices = dense::gram_factor<T>(place.series.bottomRows(core.space.degree));
    for (const auto& slice : slices.rowwise()) {
      stack = stacked(std::move(stack), dense::product<T>(later.whole, core.combined(slice),
                                                          Use::plain, Use::transposed));
    }
    place.varying = dense::gram_factor(std::move(stack));
    place.whole = stacked<Matrix<T>>(place.varying, place.constant.transpose());
  }

  /// Those with one more entry, at any later core.
  std::vector<Node> children(const Node& node, const T& threshold) const {
    std::vector<Node> found;
    Vector<T> product = node.product;
    for (std::size_t k = node.place; k < train_.size(); ++k) {
      if (!((places_[k].varying * product / threshold).squaredNorm() > 1)) break;
      const tensor::Core<T>& core = train_[k];
      const Vector<T> carried =
          dense::product<T>(core.weights.reshaped(core.left(), core.functions() * core.right()),
                            product, Use::transposed);
      const Matrix<T> by_degree =
          dense::product<T>(carried.reshaped(core.functions(), core.right()), places_[k].series,
                            Use::transposed, Use::transposed);
      const Matrix<T> below = dense::product<T>(places_[k + 1].whole, by_degree) / threshold;
      for (int degree = 1; degree <= core.space.degree; ++degree) {
        if (!(below.col(degree).squaredNorm() > 1)) continue;
        found.push_back({node.entries, k + 1, by_degree.col(degree)});
        found.back().entries.push_back(
            {static_cast<std::uint16_t>(core.axis), static_cast<std::uint16_t>(degree)});
      }
      product = by_degree.col(0);
    }
    return found;
  }

  const tensor::DenseTrain<T>& train_;
  std::vector<Place> places_;
};

}  // namespace

template <Real T>
std::optional<Expansion<T>> expand(const TrainForm<T>& form, const T& allowed, const T& tolerance,
                                   const std::function<bool(const Expansion<T>&)>& is_close) {
  tensor::DenseTrain<T> train = form.train();
  for (tensor::Core<T>& core : train) {
    const bool has_break = std::ranges::count(form.breaks(), core.axis, &Breakpoint<T>::axis) > 0;
    if (!join_pieces(core, has_break, tolerance)) return std::nullopt;
  }
  const Tree<T> tree(train);
  T threshold = std::max<T>(allowed / 16, std::numeric_limits<T>::min());
  // A small expansion keeps all that is above rounding.
  const T rounding = std::min<T>(threshold, 16 * epsilon<T>() * tree.norm());
  if (tree.estimated_size(rounding) <= few_members) threshold = rounding;
  Member last_size = 0;
  for (int attempt = 0; attempt < most_tries; ++attempt, threshold /= 6) {
    if (tree.estimated_size(threshold) > 1.5 * most_members) break;
    std::optional<Expansion<T>> found = tree.terms(form.box(), threshold);
    if (!found || is_close(*found)) return found;
    if (found->indices().size() == std::exchange(last_size, found->indices().size()) && attempt > 3)
      break;
  }
  return std::nullopt;
}

#define INSTANTIATE(T)                                                                 \
  template std::optional<Expansion<T>> expand(const TrainForm<T>&, const T&, const T&, \
                                              const std::function<bool(const Expansion<T>&)>&);
HYPERCHEB_FOR_EACH_REAL(INSTANTIATE)

}  // namespace hypercheb::train
