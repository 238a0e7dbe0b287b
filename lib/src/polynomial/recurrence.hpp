#pragma once

#include <vector>

#include <type_traits>
#include "hypercheb/polynomial/basis.hpp"

namespace hypercheb {

/// The polynomials φ_0 = 1, φ_(k+1) = scale_k (x − shift_k) φ_k − previous_k φ_(k−1).
template <Real T>
class Recurrence {
 public:
  struct Step {
    T scale, shift, previous;
  };

  explicit Recurrence(std::vector<Step> steps) : steps_(std::move(steps)) {}

  Recurrence(Basis basis, int degree) {
    steps_.reserve(degree);
    for (int k = 0; k < degree; ++k) {
      if (basis == Basis::chebyshev) {
        steps_.push_back({T(k == 0 ? 1 : 2), T(0), T(k == 0 ? 0 : 1)});
      } else {
        steps_.push_back({T(2 * k + 1) / T(k + 1), T(0), T(k) / T(k + 1)});
      }
    }
  }

  /// The orthonormal ones, with x φ_k = b_k φ_(k+1) + a_k φ_k + b_(k−1) φ_(k−1).
  Recurrence(const Vector<T>& a, const Vector<T>& b) {
    for (Index k = 0; k < a.size(); ++k) {
      steps_.push_back({1 / b[k], a[k], k == 0 ? T(0) : b[k - 1] / b[k]});
    }
  }

  const Step& step(int k) const { return steps_[k]; }

  /// out[(k − 1)·count + i] = φ_k(x_i), for k = 1..degree.
  void values(const T* x, Index count, int degree, T* out) const {
    for (int k = 0; k < degree; ++k, out += count) {
      const auto [scale, shift, previous] = steps_[k];
      for (Index i = 0; i < count; ++i) {
        const T last = k > 0 ? out[i - count] : T(1);
        const T before = k > 1 ? out[i - 2 * count] : T(1);
        out[i] = scale * (x[i] - shift) * last - previous * before;
      }
    }
  }

  /// The same for φ_k′, given the output of values().
  void slopes(const T* x, Index count, int degree, const T* phi, T* out) const {
    for (int k = 0; k < degree; ++k, out += count, phi += count) {
      const auto [scale, shift, previous] = steps_[k];
      for (Index i = 0; i < count; ++i) {
        const T last = k > 0 ? phi[i - count] + (x[i] - shift) * out[i - count] : T(1);
        out[i] = scale * last - (k > 1 ? previous * out[i - 2 * count] : T(0));
      }
    }
  }

 private:
  std::vector<Step> steps_;
};

/// Refers to one family for all axes, or to one for each.
template <Real T>
class RecurrenceView {
 public:
  RecurrenceView(const Recurrence<T>& all) : first_(&all), stride_(0) {}
  RecurrenceView(const std::vector<Recurrence<T>>& each)
      : first_(each.data()), stride_(each.size() > 1 ? 1 : 0) {}

  const Recurrence<T>& operator[](Index axis) const { return first_[axis * stride_]; }

 private:
  const Recurrence<T>* first_;
  Index stride_;
};

/// A parameter of this type takes T from the other arguments.
template <Real T>
using Recurrences = std::type_identity_t<RecurrenceView<T>>;

}  // namespace hypercheb
