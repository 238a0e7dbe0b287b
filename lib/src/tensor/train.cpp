#include "tensor/train.hpp"

#include <algorithm>
#include <cstring>
#include <map>
#include <span>
#include <tuple>
#include <utility>

#include "base/instantiate.hpp"
#include "blas/dense.hpp"
#include "core/simd.hpp"

namespace hypercheb::tensor {
namespace {

constexpr Index links_per_product = 64;

template <Real T>
struct CarryKernel {
  std::span<const Link<T>> links;
  Direction direction;
  const T* factors;
  Index stride;
  Index rows;
  const T* in;
  T* out;

  template <simd::Width W>
  void run() const {
    for (Index row = 0; row < rows; row += lanes) run_lanes<W>(row);
  }

  /// Neighbouring links mostly share their target, whose sum then stays in registers.
  template <simd::Width W>
  void run_lanes(Index row) const {
    using Pack = simd::Pack<T, W>;
    constexpr Index pack_size = simd::pack_size<T, W>;
    constexpr Index packs = lanes / pack_size;
    const bool forward = direction == Direction::forward;
    const auto target = forward ? &Link<T>::to : &Link<T>::from;
    const auto source = forward ? &Link<T>::from : &Link<T>::to;
    for (auto link = links.begin(); link != links.end();) {
      const int node = (*link).*target;
      Pack sums[packs], factor, value;
#pragma GCC unroll 16
      for (Index k = 0; k < packs; ++k)
        simd::load<T, W>(sums[k], out + row + rows * node + k * pack_size);
      for (; link != links.end() && (*link).*target == node; ++link) {
#pragma GCC unroll 16
        for (Index k = 0; k < packs; ++k) {
          simd::load<T, W>(factor, factors + row + link->factor * stride + k * pack_size);
          simd::load<T, W>(value, in + row + rows * ((*link).*source) + k * pack_size);
          sums[k] += link->weight * factor * value;
        }
      }
      std::copy_n(reinterpret_cast<const T*>(sums), lanes, out + row + rows * node);
    }
  }
};

/// The tensor, over this axis and the later ones, of the paths from a node.
template <Real T>
Matrix<T> tensor_from(const Train<T>& train, const std::vector<Matrix<T>>& factors, int axis,
                      int node) {
  Index later_size = 1;
  for (std::size_t q = axis + 1; q < train.size(); ++q) later_size *= factors[q].rows();
  const std::span<const Link<T>> links(
      std::ranges::lower_bound(train[axis].links, node, {}, &Link<T>::from),
      std::ranges::upper_bound(train[axis].links, node, {}, &Link<T>::from));
  Matrix<T> tensor = Matrix<T>::Zero(later_size, factors[axis].rows());
  for (Index first = 0; first < std::ssize(links); first += links_per_product) {
    const Index count = std::min(links_per_product, std::ssize(links) - first);
    Matrix<T> later = Matrix<T>::Ones(later_size, count), own(tensor.cols(), count);
    for (Index k = 0; k < count; ++k) {
      const Link<T>& link = links[first + k];
      own.col(k) = link.weight * factors[axis].col(link.factor);
      if (axis + 1 < std::ssize(train)) {
        later.col(k) = tensor_from(train, factors, axis + 1, link.to).reshaped();
      }
    }
    dense::add_product<T>(tensor, later, dense::Use::plain, own, dense::Use::transposed);
  }
  return tensor;
}

/// Sorts links, and adds up those that differ only in weight.
template <Real T>
void tidy(std::vector<Link<T>>& links) {
  const auto key = [](const Link<T>& link) { return std::tuple(link.from, link.to, link.factor); };
  std::ranges::sort(links, {}, key);
  for (std::size_t k = 1; k < links.size(); ++k) {
    if (key(links[k - 1]) == key(links[k])) {
      links[k].weight += std::exchange(links[k - 1].weight, T(0));
    }
  }
  std::erase_if(links, [](const Link<T>& link) { return link.weight == 0; });
}

/// Keeps one of each class of nodes with proportional links, and points the layer before at it.
template <Real T>
void merge_nodes(Layer<T>& before, Layer<T>& layer) {
  tidy(layer.links);
  std::map<std::vector<std::tuple<int, int, T>>, int> classes;
  std::vector<int> class_of(layer.width, 0);
  std::vector<T> scales(layer.width, T(0));
  std::vector<Link<T>> kept;
  for (auto link = layer.links.begin(); link != layer.links.end();) {
    const int node = link->from;
    std::vector<std::tuple<int, int, T>> links;
    for (; link != layer.links.end() && link->from == node; ++link) {
      links.emplace_back(link->to, link->factor, link->weight);
      if (abs(link->weight) > abs(scales[node])) scales[node] = link->weight;
    }
    for (auto& [to, factor, weight] : links) weight /= scales[node];
    const auto [entry, is_new] = classes.try_emplace(links, static_cast<int>(classes.size()));
    class_of[node] = entry->second;
    if (!is_new) continue;
    for (const auto& [to, factor, weight] : links) {
      kept.push_back({entry->second, to, factor, weight});
    }
  }
  layer = {static_cast<int>(classes.size()), std::move(kept)};
  for (Link<T>& link : before.links) {
    link.weight *= scales[link.to];
    link.to = class_of[link.to];
  }
}

/// The same sum, with the axes in the opposite order.
template <Real T>
void reverse(Train<T>& train) {
  for (std::size_t axis = 0; axis < train.size(); ++axis) {
    train[axis].width = axis + 1 < train.size() ? train[axis + 1].width : 1;
    for (Link<T>& link : train[axis].links) std::swap(link.from, link.to);
  }
  std::ranges::reverse(train);
}

}  // namespace

template <Real T>
void compress(Train<T>& train) {
  for (int pass = 0; pass < 2; ++pass) {
    reverse(train);
    for (std::size_t axis = train.size() - 1; axis > 0; --axis) {
      merge_nodes(train[axis - 1], train[axis]);
    }
    tidy(train[0].links);
  }
}

template <Real T>
Train<T> empty_train(int dim) {
  Train<T> train(dim);
  train[0].width = 1;
  return train;
}

template <Real T>
void append(Train<T>& train, const Diagram<T>& diagram, const Term<T>& term,
            const std::function<int(int, int)>& place) {
  if (term.weight == 0) return;
  constexpr int absent = -1;
  std::vector<int> position(diagram.size(), absent);
  std::vector<int> nodes{term.node};
  for (int axis = 0; axis < std::ssize(train); ++axis) {
    std::vector<int> next_nodes;
    const auto link = [&](int from, int factor, const Term<T>& rest) {
      if (position[rest.node] == absent) {
        position[rest.node] = axis + 1 < std::ssize(train) ? train[axis + 1].width++ : 0;
        next_nodes.push_back(rest.node);
      }
      const T weight = axis == 0 ? term.weight * rest.weight : rest.weight;
      train[axis].links.push_back({from, position[rest.node], place(axis, factor), weight});
    };
    int from = train[axis].width - static_cast<int>(nodes.size());
    for (const int node : nodes) {
      if (diagram.axis(node) > axis) {
        link(from, unit_factor, {T(1), node});
      } else {
        for (const auto& edge : diagram.edges(node)) link(from, edge.factor, edge.rest);
      }
      ++from;
    }
    nodes = std::move(next_nodes);
    for (const int node : nodes) position[node] = absent;
  }
}

template <Real T>
T contract(const Train<T>& train, const std::vector<Vector<T>>& factors) {
  std::vector<T> later{T(1)};
  for (Index axis = std::ssize(train) - 1; axis >= 0; --axis) {
    std::vector<T> values(train[axis].width, T(0));
    for (const Link<T>& link : train[axis].links) {
      values[link.from] += link.weight * factors[axis][link.factor] * later[link.to];
    }
    later = std::move(values);
  }
  return later[0];
}

template <Real T>
Vector<T> multiply_out(const Train<T>& train, const std::vector<Matrix<T>>& factors) {
  return tensor_from(train, factors, 0, 0).reshaped();
}

template <Real T>
void carry(const Layer<T>& layer, Direction direction, const T* factors, Index stride,
           const LaneValues<T>& in, LaneValues<T>& out) {
  out.setZero();
  simd::dispatch<T>(
      CarryKernel<T>{layer.links, direction, factors, stride, in.rows(), in.data(), out.data()});
}

#define INSTANTIATE(T)                                                                   \
  template Train<T> empty_train<T>(int);                                                 \
  template void append(Train<T>&, const Diagram<T>&, const Term<T>&,                     \
                       const std::function<int(int, int)>&);                             \
  template void compress(Train<T>&);                                                     \
  template T contract(const Train<T>&, const std::vector<Vector<T>>&);                   \
  template Vector<T> multiply_out(const Train<T>&, const std::vector<Matrix<T>>&);       \
  template void carry(const Layer<T>&, Direction, const T*, Index, const LaneValues<T>&, \
                      LaneValues<T>&);
HYPERCHEB_FOR_EACH_REAL(INSTANTIATE)

}  // namespace hypercheb::tensor
