#include "approximation/validation.hpp"

#include "approximation/doubts.hpp"
#include "approximation/train/pool.hpp"
#include "base/instantiate.hpp"
#include "base/largest.hpp"
#include "base/stable_norm.hpp"
#include "base/stacked.hpp"
#include "expansion/variation.hpp"
#include "field/doubts.hpp"
#include "field/witnesses.hpp"
#include "hypercheb/sampling/points.hpp"

namespace hypercheb {
namespace {

/// Row i follows the Chebyshev density if looks_outward(i), and is otherwise uniform.
template <class Choice>
Matrix<double> shifted_sobol_points(int dim, Index first, Index count,
                                    const Choice& looks_outward) {
  // Sobol points are dyadic, and sin(64πx) vanishes on many; a random shift removes that.
  const Matrix<double> shift = uniform_points<double>(PointKind::random, dim, 1, 1);
  Matrix<double> points = uniform_points<double>(PointKind::sobol, dim, count, first);
  for (Index q = 0; q < dim; ++q) {
    for (Index i = 0; i < count; ++i) {
      const double shifted = points(i, q) + shift(q), u = shifted < 1 ? shifted : shifted - 1;
      points(i, q) = looks_outward(i) ? -cos(pi<double>() * u) : 2 * u - 1;
    }
  }
  return points;
}

}  // namespace

template <Real T>
Matrix<T> validation_points(int dim, Index first, Index count) {
  const auto is_in_first_quarter = [&](Index i) { return 4 * i < count; };
  return shifted_sobol_points(dim, first, count, is_in_first_quarter).template cast<T>();
}

template <Real T>
Matrix<T> costly_check_points(int dim, Index first, Index count, Cover cover) {
  // A stride of 3 meets every dyadic cell of the Sobol sequence, which one of 2 or 4 would not.
  const bool covers_box = cover == Cover::box;
  const auto looks_outward = [&](Index i) { return covers_box && i % 3 == 1; };
  Matrix<double> points = shifted_sobol_points(dim, 0, first + count, looks_outward);
  if (covers_box && dim > 1) {
    Random random(1);
    const Index tilted = points.rows() / 3;
    points(Eigen::seqN(2, tilted, 3), Eigen::all) =
        train::tilted_points(Box<double>(dim, -1, 1), tilted, random);
  }
  return points.bottomRows(count).cast<T>();
}

template <Real T>
FitErrors<T> measure_errors(const Expansion<T>& expansion, const Matrix<T>& points,
                            const Vector<T>& values, const formula::Witnesses<T>& witnesses) {
  const Vector<T> errors = values - expansion.values(points);
  FitErrors<T> found{largest(errors), witnesses.misfits(expansion.values(witnesses.points))};
  found.greatest = std::max(found.sampled, largest(found.misfits));
  found.statistical = std::min<T>(found.sampled, 3 * stable_norm(errors) / sqrt(T(errors.size())));
  const Box<T>& box = expansion.box();
  for (Index k = 0; k < witnesses.size(); ++k) {
    // A witness speaks for a slab at most, whose share of the box is its thickness over the width.
    const T share = std::min<T>(witnesses.reach[k] / (box.upper() - box.lower()).minCoeff(), 1);
    found.statistical = std::max<T>(found.statistical, found.misfits[k] * sqrt(share));
  }
  return found;
}

template <Real T>
Validation<T> measure_fit(const Expansion<T>& expansion, const Function<T>& f,
                          const Matrix<T>& more, bool is_costly) {
  const int dim = expansion.dim(), degree = expansion.indices().max_degree();
  const Matrix<T> checks =
      is_costly ? costly_check_points<T>(dim, 0, costly_checks(expansion.indices().size(), degree),
                                         Cover::box)
                : validation_points<T>(dim, 0, std::max(1024, 2 * degree));
  const Matrix<T> points = stacked(expansion.box().from_reference(checks), more);
  const Vector<T> values = f.values(points);
  const auto witnesses = witnesses_of(f, expansion.box().lower(), expansion.box().upper());
  const FitErrors<T> errors = measure_errors(expansion, points, values, witnesses);
  const T magnitude = std::max(largest(values), witnesses.magnitude());
  const bool is_flat =
      (values.array() == values[0]).all() && is_rounding(errors.greatest, magnitude);
  Validation<T> result{
      errors.greatest * T(is_costly ? few_checks_allowance(checks.rows(), degree) : 1),
      errors.statistical,
      magnitude,
      points.rows(),
      sampling_doubts(f, witnesses, magnitude, is_flat),
      witnesses.highest()};
  append_all(result.doubts, statistics_doubts<T>({expansion.mean(), standard_deviation(expansion)},
                                                 errors.greatest, errors.statistical));
  return result;
}

#define INSTANTIATE(T)                                                                          \
  template Matrix<T> validation_points(int, Index, Index);                                      \
  template Matrix<T> costly_check_points(int, Index, Index, Cover);                             \
  template FitErrors<T> measure_errors(const Expansion<T>&, const Matrix<T>&, const Vector<T>&, \
                                       const formula::Witnesses<T>&);                           \
  template Validation<T> measure_fit(const Expansion<T>&, const Function<T>&, const Matrix<T>&, \
                                     bool);
HYPERCHEB_FOR_EACH_REAL(INSTANTIATE)

}  // namespace hypercheb
