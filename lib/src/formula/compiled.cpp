#include "formula/compiled.hpp"

#include <fmt/format.h>

#include "base/instantiate.hpp"
#include "formula/limit.hpp"
#include "hypercheb/core/error.hpp"

namespace hypercheb::formula {

template <Real T>
Vector<T> Compiled<T>::operator()(const Matrix<T>& points) const {
  if (points.cols() != dim) {
    throw InputError(fmt::format("a formula in dimension {} was given points of dimension {}", dim,
                                 points.cols()));
  }
  Vector<T> values = program->values(points);
  for (Index k = 0; domain && k < values.size(); ++k) {
    if (!isnan(values[k])) continue;
    const std::optional<T> limit = limit_at<T>(*this, *domain, points.row(k));
    if (!limit) break;
    values[k] = *limit;
  }
  return values;
}

template <Real T>
T Compiled<T>::noise_at(const Vector<T>& point) const {
  const Point x = point(expression->axes()).template cast<double>();
  return T(expression->rounding_error(x, static_cast<double>(epsilon<T>())));
}

template <Real T>
Function<T> with_limits(const Function<T>& f, const Box<T>& box) {
  if (!formula_of(f) || formula_of(f)->dim != box.dim()) return f;
  Compiled<T> compiled = *formula_of(f);
  compiled.domain = std::make_shared<const Box<T>>(box);
  return Function<T>::from_batch(compiled, Threads::many);
}

template <Real T>
Function<T> compile(const Graph<T>& graph, NodeId root, int dim,
                    std::shared_ptr<const Formula> source) {
  const Compiled<T> compiled{std::make_shared<const Program<T>>(graph, std::vector{root}),
                             std::make_shared<const Expression>(graph, root), dim,
                             std::move(source)};
  return Function<T>::from_batch(compiled, Threads::many);
}

#define INSTANTIATE(T)                                                 \
  template Function<T> with_limits(const Function<T>&, const Box<T>&); \
  template struct Compiled<T>;                                         \
  template Function<T> compile(const Graph<T>&, NodeId, int, std::shared_ptr<const Formula>);
HYPERCHEB_FOR_EACH_REAL(INSTANTIATE)

}  // namespace hypercheb::formula
