#pragma once

#include "hypercheb/approximation/rule.hpp"

namespace hypercheb {

/// The interpolation that a set gets unless the user chooses a rule.
inline RuleOptions usual_rule(Shape shape) {
  return {shape == Shape::tensor ? PointKind::gauss : PointKind::leja};
}

}  // namespace hypercheb
