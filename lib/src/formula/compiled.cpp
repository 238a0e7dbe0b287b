#include "formula/compiled.hpp"

#include <fmt/format.h>

#include "base/instantiate.hpp"
#include "hypercheb/core/error.hpp"

namespace hypercheb::formula {

template <Real T>
Vector<T> Compiled<T>::operator()(const Matrix<T>& points) const {
  if (points.cols() != dim) {
    throw InputError(fmt::format("a formula in dimension {} was given points of dimension {}", dim,
                                 points.cols()));
  }
  return program->values(points);
}

template <Real T>
Function<T> compile(const Graph<T>& graph, NodeId root, int dim,
                    std::shared_ptr<const Formula> source) {
  const Compiled<T> compiled{std::make_shared<const Program<T>>(graph, std::vector{root}),
                             std::make_shared<const Expression>(graph, root), dim,
                             std::move(source)};
  return Function<T>::from_batch(compiled, Threads::many);
}

#define INSTANTIATE(T)         \
  template struct Compiled<T>; \
  template Function<T> compile(const Graph<T>&, NodeId, int, std::shared_ptr<const Formula>);
HYPERCHEB_FOR_EACH_REAL(INSTANTIATE)

}  // namespace hypercheb::formula
