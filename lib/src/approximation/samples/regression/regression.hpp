// Regression on scattered samples, in any orthonormal polynomials.
#pragma once

#include <functional>
#include <optional>
#include <vector>

#include "hypercheb/field/accuracy.hpp"
#include "hypercheb/indices/index_set.hpp"
#include "polynomial/recurrence.hpp"

namespace hypercheb {

/// Σ_m c_m ∏_q φ_(m_q)(x_q), with a coefficient for each member.
template <Real T>
struct OrthonormalSeries {
  IndexSet indices;
  Vector<T> coefficients;
};

template <Real T>
struct RegressionOptions {
  int max_degree = 20;         ///< Each recurrence has at least so many steps.
  Shape shape = Shape::total;  ///< That of the whole sets which are tried first.
  T goal = 0;                  ///< The search stops once its largest error is well below this.

  /// Points (count × dim) from all over the domain, for `errors_at_probes`.
  Matrix<T> probes = {};

  /// The largest error of a fit in a place that no fold can show, as between the levels of a grid,
  /// given its root mean square error at the samples. It counts against that fit.
  std::function<T(const OrthonormalSeries<T>&, const T&)> hidden_error = {};
};

template <Real T>
struct Regression {
  OrthonormalSeries<T> series;

  /// A row is a given value, and its prediction by a fit that has learnt nothing from it or from
  /// the rows at its point. `held_out_rows` has its place among the samples.
  Matrix<T> held_out;
  std::vector<Index> held_out_rows;
  T rms_error;      ///< Of those predictions.
  T largest_error;  ///< Of those, and of the series at all the samples.
  T misfit;         ///< The root mean square of the latter.

  /// For each probe, the standard error, or how far the fit is there from those of the folds and
  /// from others that predict the samples as well.
  Vector<T> errors_at_probes;

  Limit limited_by;
  std::optional<int> level;  ///< If a whole set of the shape predicted best.
};

/// Fits finite values at two or more separate points (count × dim). The polynomials of each axis
/// are orthonormal with φ_0 = 1, best for the law of the points, which are in their own coordinate.
/// An axis whose coordinate takes k values gets a degree below k.
template <Real T>
Regression<T> regress(const std::vector<Recurrence<T>>& polynomials, const Matrix<T>& points,
                      const Vector<T>& values, const RegressionOptions<T>& options);

}  // namespace hypercheb
