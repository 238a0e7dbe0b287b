#include "polynomial/tails.hpp"

#include <algorithm>
#include <boost/math/special_functions/beta.hpp>
#include <boost/math/special_functions/erf.hpp>
#include <boost/math/special_functions/gamma.hpp>
#include <cmath>
#include <numbers>

namespace hypercheb {
namespace {

namespace math = boost::math;
using math::policies::ignore_error;
constexpr math::policies::policy<math::policies::promote_double<false>,
                                 math::policies::overflow_error<ignore_error>,
                                 math::policies::evaluation_error<ignore_error>>
    plain;

using std::numbers::sqrt2;

}  // namespace

double StandardLaw::tail(double z, int side) const {
  const double inwards = side == 0 ? z : -z, share = std::clamp((1 + inwards) / 2, 0.0, 1.0);
  const double near = side == 0 ? alpha : beta, far = side == 0 ? beta : alpha;
  switch (family) {
    case Family::normal: return std::erfc(-inwards / sqrt2) / 2;
    case Family::gamma:
      if (z <= 0 || std::isinf(z)) return (z > 0) == (side == 0);
      return side == 0 ? math::gamma_p(alpha, z, plain) : math::gamma_q(alpha, z, plain);
    case Family::beta: return math::ibeta(near, far, share, plain);
    default:
      if (share < near) return share * share / near;
      return share == 1 ? 1 : 1 - (1 - share) * (1 - share) / far;
  }
}

double StandardLaw::from_tail(double probability, int side) const {
  const double inwards = side == 0 ? 1 : -1;
  const double near = side == 0 ? alpha : beta, far = side == 0 ? beta : alpha;
  switch (family) {
    case Family::normal: return -inwards * sqrt2 * math::erfc_inv(2 * probability, plain);
    case Family::gamma:
      return side == 0 ? math::gamma_p_inv(alpha, probability, plain)
                       : math::gamma_q_inv(alpha, probability, plain);
    case Family::beta: return inwards * (2 * math::ibeta_inv(near, far, probability, plain) - 1);
    default:
      return inwards * (probability < near ? 2 * std::sqrt(probability * near) - 1
                                           : 1 - 2 * std::sqrt((1 - probability) * far));
  }
}

}  // namespace hypercheb
