#pragma once

#include <vector>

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

}  // namespace hypercheb
