#pragma once

#include <functional>
#include <utility>

#include "hypercheb/approximation/rule.hpp"

namespace hypercheb {

/// What each kind of rule implements. Rule has checked the sizes of the arguments.
template <Real T>
class Rule<T>::Method {
 public:
  explicit Method(IndexSet indices) : indices_(std::move(indices)) {}
  virtual ~Method() = default;

  const IndexSet& indices() const { return indices_; }
  virtual Index size() const { return indices_.size(); }
  virtual double gram_kappa() const { return 1; }
  virtual Matrix<T> points(Index first, Index count) const = 0;
  virtual Vector<T> coefficients(const Vector<T>& values) const = 0;
  virtual Matrix<T> weights(const Matrix<T>& functionals) const = 0;

 private:
  IndexSet indices_;
};

/// The values of f at `count` points, made a run at a time by points(first, length), so that they
/// are never all in memory.
template <Real T>
Vector<T> sample_in_runs(const Function<T>& f, Index count,
                         const std::function<Matrix<T>(Index, Index)>& points);

}  // namespace hypercheb
