// The distribution functions of the standard laws. Each works from one end, so that a small
// probability keeps its digits.
#pragma once

namespace hypercheb {

enum class Family {
  normal,      ///< exp(−z²/2)
  gamma,       ///< z^(α−1) exp(−z), for z > 0
  beta,        ///< (1 + z)^(α−1) (1 − z)^(β−1), on [−1, 1]
  triangular,  ///< On [−1, 1], with the shares α below its mode and β above.
};

struct StandardLaw {
  Family family;
  double alpha, beta;

  /// The probability below z (side 0) or above it (side 1).
  double tail(double z, int side) const;

  /// The z with that tail, for 0 < probability < 1.
  double from_tail(double probability, int side) const;
};

}  // namespace hypercheb
