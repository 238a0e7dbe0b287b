// The Legendre series of a function of one variable. Its integrals are taken on panels that are
// halved around each kink or jump, so a coefficient is right even where the series is slow.
#pragma once

#include <functional>
#include <vector>

#include "hypercheb/core/real.hpp"
#include "hypercheb/polynomial/gauss.hpp"

namespace hypercheb::separated {

template <Real T>
struct Series {
  Vector<T> coefficients;  ///< Of P_0, P_1, …, until they reach rounding or the highest degree.
  T magnitude;             ///< The largest |f|, but for spikes too narrow to count in an integral.
  T mean_magnitude;        ///< The mean of |f|.
  T error;                 ///< The mean |error| left on panels that could not be resolved.
};

/// P_degree itself.
template <Real T>
Series<T> legendre_series(int degree) {
  return {Vector<T>::Unit(degree + 1, degree), T(1), T(1), T(0)};
}

template <Real T>
class Projector {
 public:
  /// Takes points of [−1, 1], the ends among them, and returns finite values.
  using Sampler = std::function<Vector<T>(const Vector<T>&)>;

  explicit Projector(int highest_degree);

  /// Panels also end at `breaks`, which must surround each feature that is narrower than they are.
  Series<T> series(const Sampler& f, const std::vector<T>& breaks) const;

 private:
  struct Panel {
    T lower;
    T upper;
  };

  Series<T> project(const Sampler& f, std::vector<T> breaks, int degree) const;
  Vector<T> points(const std::vector<Panel>& panels) const;

  int highest_degree_;
  GaussRule<T> rule_;
  Matrix<T> defects_;  ///< From a panel's samples to numbers that vanish if they are resolved.
};

}  // namespace hypercheb::separated
