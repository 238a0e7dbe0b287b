#include "hypercheb/core/function.hpp"

#include <fmt/format.h>

#include "base/instantiate.hpp"
#include "core/constant_batch.hpp"
#include "core/point_text.hpp"
#include "hypercheb/core/box.hpp"
#include "hypercheb/core/error.hpp"

namespace hypercheb {

template <Real T>
Function<T>::Function(const T& value) : batch_(ConstantBatch<T>{value}) {}

template <Real T>
Function<T> Function<T>::from_batch(Batch batch, Threads threads) {
  if (!batch) throw InputError("a function needs a batch that can be called, not an empty one");
  Function function;
  function.batch_ = std::move(batch);
  function.threads_ = threads;
  return function;
}

template <Real T>
Vector<T> Function<T>::values(const Matrix<T>& points) const {
  Vector<T> result = batch_(points);
  if (result.size() != points.rows()) {
    throw InputError(
        fmt::format("the function returned {} values for {} points", result.size(), points.rows()));
  }
  for (Index i = 0; i < result.size(); ++i) {
    if (isfinite(result[i])) continue;
    throw InputError(fmt::format(
        "the function is {} at the point {}; it must be finite on the whole box, boundary included",
        to_text(result[i]), point_text<T>(points.row(i).transpose())));
  }
  return result;
}

#define INSTANTIATE(T) template class Function<T>;
HYPERCHEB_FOR_EACH_REAL(INSTANTIATE)

}  // namespace hypercheb
