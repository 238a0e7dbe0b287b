// A sum of products with one factor on every axis, as a sparse tensor train: the sum, over all
// paths through the layers, of the product of weight × factor along the path. Formulas, sparse
// expansions and boundary terms all take this form, and so do solutions.
#pragma once

#include <functional>
#include <vector>

#include "tensor/diagram.hpp"

namespace hypercheb::tensor {

template <Real T>
struct Link {
  int from;    ///< A node of this layer.
  int to;      ///< A node of the next; after the last layer there is only node 0.
  int factor;  ///< Among those of this axis.
  T weight;
};

template <Real T>
struct Layer {
  int width = 0;               ///< The number of nodes; the first layer has one.
  std::vector<Link<T>> links;  ///< By ascending `from`.
};

/// One layer for each axis.
template <Real T>
using Train = std::vector<Layer<T>>;

template <Real T>
Index link_count(const Train<T>& train) {
  Index count = 0;
  for (const Layer<T>& layer : train) count += std::ssize(layer.links);
  return count;
}

/// The train of the zero function.
template <Real T>
Train<T> empty_train(int dim);

/// Adds a term of a diagram. place(axis, factor) numbers the diagram's factor among those of the
/// axis; it is asked for the unit factor wherever a path skips an axis.
template <Real T>
void append(Train<T>& train, const Diagram<T>& diagram, const Term<T>& term,
            const std::function<int(int, int)>& place);

/// Merges nodes whose paths to either end are proportional. The 2·dim faces of one product then
/// take a few links an axis, and not a few for each face.
template <Real T>
void compress(Train<T>& train);

/// The value of the train when factor f of axis q is the number factors[q][f].
template <Real T>
T contract(const Train<T>& train, const std::vector<Vector<T>>& factors);

/// All entries of the tensor, the last axis fastest, when that factor is factors[q].col(f).
template <Real T>
Vector<T> multiply_out(const Train<T>& train, const std::vector<Matrix<T>>& factors);

/// A train is evaluated for a multiple of this many sets of factors at once.
inline constexpr Index lanes = 16;

/// A row for each of those, and a column for each node.
template <Real T>
using LaneValues = Matrix<T>;

enum class Direction { backward, forward };

/// Carries the values of nodes across a layer: out[from] += weight · factor · in[to], or forward
/// with the two exchanged. The rows of factor f start at factors[f · stride].
template <Real T>
void carry(const Layer<T>& layer, Direction direction, const T* factors, Index stride,
           const LaneValues<T>& in, LaneValues<T>& out);

/// The values of the nodes of each layer, with ones after the last.
template <Real T>
std::vector<LaneValues<T>> node_values(const Train<T>& train, Index rows = lanes) {
  std::vector<LaneValues<T>> values;
  values.reserve(train.size() + 1);
  for (const Layer<T>& layer : train) values.emplace_back(rows, layer.width);
  values.push_back(LaneValues<T>::Ones(rows, 1));
  return values;
}

}  // namespace hypercheb::tensor
