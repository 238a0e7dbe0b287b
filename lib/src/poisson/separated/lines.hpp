// Coefficients as functions of one variable, along the lines through one point, the anchor.
#pragma once

#include <optional>
#include <vector>

#include "axis/survey.hpp"
#include "field/profiles.hpp"
#include "hypercheb/poisson/problem.hpp"

namespace hypercheb::separated {

/// The axes that f depends on; empty for a callable, which may depend on any.
template <Real T>
std::optional<std::vector<int>> variables_of(const Datum<T>& f);

template <Real T>
class Lines {
 public:
  Lines(const Problem<T>& problem, Profiles<T>& profiles);

  /// As one row.
  const Matrix<T>& anchor() const { return anchor_; }

  const Profile<T>* constant(const T& value, int q) {
    return profiles_.constant(value, interval_of(box_, q));
  }

  /// f along axis q.
  const Profile<T>* along(const Datum<T>& f, int q);

  /// (scale · f + offset) / w.
  const Profile<T>* quotient(const Profile<T>* f, const T& scale, const T& offset,
                             const Profile<T>* w, int q);

 private:
  /// An earlier profile if one is the same to rounding, so that alike axes stay alike.
  const Profile<T>* canonical(const Profile<T>* f, int q);

  const Profile<T>* surveyed(axis::Sampler<T> sample, int q, axis::Hints<T> hints);

  const Problem<T>& problem_;
  const Box<T>& box_;
  Profiles<T>& profiles_;
  Matrix<T> anchor_;
  std::vector<const Profile<T>*> distinct_;
};

}  // namespace hypercheb::separated
