#include "tensor/sum_of_products.hpp"

#include "base/instantiate.hpp"

namespace hypercheb::tensor {
namespace {

template <Real T>
using Edges = std::vector<typename Diagram<T>::Edge>;

/// One term of the sum, without its weight.
template <Real T>
Term<T> add_term(Diagram<T>& diagram, const TrainSum<T>& sum, Index term) {
  std::vector<Term<T>> later{{T(1)}};
  for (int axis = sum.dim() - 1; axis >= 0; --axis) {
    std::vector<Edges<T>> edges(sum.train[axis].width);
    for (const auto& [from, to, factor, weight] : sum.train[axis].links) {
      edges[from].push_back({static_cast<int>(term + sum.terms() * factor),
                             {weight * later[to].weight, later[to].node}});
    }
    later.clear();
    for (Edges<T>& own : edges) later.push_back(diagram.node(axis, std::move(own)));
  }
  return later[0];
}

}  // namespace

template <Real T>
SumOfProducts<T> sum_of_products(const TrainSum<T>& sum) {
  SumOfProducts<T> result{.factors = &sum};
  std::vector<Term<T>> terms{{sum.constant}};
  for (Index t = 0; t < sum.terms(); ++t) {
    if (sum.weights[t] == 0) continue;
    terms.emplace_back(add_term(result.diagram, sum, t)).weight *= sum.weights[t];
  }
  result.term = result.diagram.sum(std::move(terms));
  return result;
}

template <Real T>
void fix_axis(SumOfProducts<T>& f, int axis, const Vector<T>& values) {
  const std::vector<bool> reached = f.diagram.reached(f.term);
  Diagram<T> fixed;
  std::vector<Term<T>> images(f.diagram.size(), {T(1)});
  const auto image = [&](const Term<T>& term) -> Term<T> {
    return {term.weight * images[term.node].weight, images[term.node].node};
  };
  for (int node = unit_node + 1; node < f.diagram.size(); ++node) {
    if (!reached[node]) continue;
    Edges<T> edges;
    for (const auto& [factor, rest] : f.diagram.edges(node)) {
      auto& edge = edges.emplace_back(typename Diagram<T>::Edge{factor, image(rest)});
      if (f.diagram.axis(node) != axis || factor == unit_factor) continue;
      edge.rest.weight *= values[factor];
      edge.factor = unit_factor;
    }
    images[node] = fixed.node(f.diagram.axis(node), std::move(edges));
  }
  f.term = image(f.term);
  f.diagram = std::move(fixed);
}

#define INSTANTIATE(T)                                           \
  template SumOfProducts<T> sum_of_products(const TrainSum<T>&); \
  template void fix_axis(SumOfProducts<T>&, int, const Vector<T>&);
HYPERCHEB_FOR_EACH_REAL(INSTANTIATE)

}  // namespace hypercheb::tensor
