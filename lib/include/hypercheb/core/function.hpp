#pragma once

#include <concepts>
#include <functional>
#include <type_traits>
#include <utility>

#include "hypercheb/core/real.hpp"

namespace hypercheb {

/// Whether the library may call a function from several threads at once.
enum class Threads { one, many };

template <Real T>
class Function;

namespace detail {

/// A Formula, an Expansion or a Field, which makes its own Function.
template <class Source, class T>
concept MakesFunction = requires(const Source& source) {
  { source.template function<T>() } -> std::same_as<Function<T>>;
};

}  // namespace detail

/// A real function of a point, evaluated on batches of points.
template <Real T>
class Function {
 public:
  /// Takes points (count × dim) and returns their values (count).
  using Batch = std::function<Vector<T>(const Matrix<T>&)>;

  /// The constant function.
  Function(const T& value = T(0));

  /// From any callable that takes one point as a `const Vector<T>&`.
  template <class Callable>
  requires(!std::same_as<Callable, Function> && !detail::MakesFunction<Callable, T> &&
           std::invocable<Callable&, const Vector<T>&>)
      Function(Callable callable, Threads threads = Threads::one)
      : batch_(pointwise(std::move(callable))), threads_(threads) {}

  /// From a Formula, an Expansion or a Field. The methods evaluate these in batches and on threads,
  /// and use what they are made of.
  template <detail::MakesFunction<T> Source>
  Function(const Source& source, Threads /*always_many*/ = Threads::many)
      : Function(source.template function<T>()) {}

  static Function from_batch(Batch batch, Threads threads = Threads::one);

  /// The values at points (count × dim). A NaN or an infinity is an InputError naming its point.
  Vector<T> values(const Matrix<T>& points) const;

  Threads threads() const { return threads_; }

  /// The object that was given to from_batch(), or null if it is not a `Callable`.
  template <class Callable>
  const Callable* target() const {
    return batch_.template target<Callable>();
  }

 private:
  template <class Callable>
  static Batch pointwise(Callable callable) {
    return [callable = std::move(callable)](const Matrix<T>& points) mutable {
      Vector<T> result(points.rows());
      Vector<T> point(points.cols());
      for (Index i = 0; i < points.rows(); ++i) {
        for (Index q = 0; q < points.cols(); ++q) point[q] = points(i, q);
        result[i] = static_cast<T>(callable(std::as_const(point)));
      }
      return result;
    };
  }

  Batch batch_;
  Threads threads_ = Threads::many;
};

/// A parameter of this type takes T from the other arguments, so a lambda can be passed for it.
template <Real T>
using FunctionArgument = std::type_identity_t<Function<T>>;

}  // namespace hypercheb
