#pragma once

#include <map>

#include "poisson/separated/data/right_side.hpp"
#include "poisson/separated/spectral/modal_system.hpp"

namespace hypercheb::separated {

/// The factors of a right side as Legendre series.
template <Real T>
struct SideSeries {
  std::map<const Profile<T>*, Vector<T>> series;
  int degree = 0;  ///< The highest that matters in any of them.

  /// [k]: on u, of the source's terms of degree k, which a lower one omits.
  Vector<T> tail_effects;

  T omitted_effect(int solution_degree) const {
    return tail_effects.tail(std::max<Index>(tail_effects.size() - solution_degree - 1, 0)).sum();
  }
};

/// A coefficient matters if it is above `tolerance` times its factor's size.
template <Real T>
SideSeries<T> side_series(const Problem<T>& problem, const RightSide<T>& side, int highest_degree,
                          const T& tolerance);

/// The equations for polynomials of this degree on each axis.
template <Real T>
ModalSystem<T> modal_system(const Problem<T>& problem, const RightSide<T>& side,
                            const SideSeries<T>& series, int degree);

}  // namespace hypercheb::separated
