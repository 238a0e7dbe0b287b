#pragma once

#include <memory>
#include <optional>
#include <utility>

#include "hypercheb/core/function.hpp"
#include "hypercheb/formula/formula.hpp"

namespace hypercheb {

/// A source or boundary function: a number, a Formula, a Field or any callable. It remembers which,
/// since the first three can often be split into products, and a callable can only be sampled.
template <Real T>
class Datum : public Function<T> {
 public:
  using Function<T>::Function;
  Datum(const T& value = T(0)) : Function<T>(value), constant_(value) {}
  Datum(Function<T> function) : Function<T>(std::move(function)) {}
  Datum(const Formula& formula)
      : Function<T>(formula.function<T>()),
        formula_(std::make_shared<const Formula>(formula)),
        has_time_(formula.scope().has_time) {}

  /// For heat(): a function of points that have the time as one more coordinate, the last.
  static Datum in_time(Function<T> function) {
    Datum datum(std::move(function));
    datum.has_time_ = true;
    return datum;
  }

  bool has_time() const { return has_time_; }

  const std::optional<T>& constant() const { return constant_; }

  /// Null unless it was made from one.
  const Formula* formula() const { return formula_.get(); }

 private:
  std::optional<T> constant_;
  std::shared_ptr<const Formula> formula_;
  bool has_time_ = false;
};

}  // namespace hypercheb
