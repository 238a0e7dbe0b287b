#include "approximation/validation.hpp"

#include "core/instantiate.hpp"
#include "core/stacked.hpp"
#include "hypercheb/sampling/points.hpp"

namespace hypercheb {

template <Real T>
Matrix<T> validation_points(int dim, Index first, Index count) {
  // Sobol points are dyadic, and sin(64πx) vanishes on many; a random shift removes that.
  const Matrix<double> shift = uniform_points<double>(PointKind::random, dim, 1, 1);
  Matrix<double> points = uniform_points<double>(PointKind::sobol, dim, count, first);
  for (Index q = 0; q < dim; ++q) {
    for (Index i = 0; i < count; ++i) {
      const double shifted = points(i, q) + shift(q), u = shifted < 1 ? shifted : shifted - 1;
      points(i, q) = 4 * i < count ? -cos(pi<double>() * u) : 2 * u - 1;
    }
  }
  return points.cast<T>();
}

template <Real T>
Validation<T> validate(const Expansion<T>& expansion, const Function<T>& f, const Matrix<T>& more) {
  const Index count = std::max(1024, 2 * expansion.indices().max_degree());
  const Matrix<T> points = stacked(
      expansion.box().from_reference(validation_points<T>(expansion.dim(), 0, count)), more);
  const Vector<T> values = f.values(points);
  return {(values - expansion.values(points)).cwiseAbs().template maxCoeff<Eigen::PropagateNaN>(),
          values.cwiseAbs().maxCoeff(), points.rows()};
}

#define INSTANTIATE(T)                                     \
  template Matrix<T> validation_points(int, Index, Index); \
  template Validation<T> validate(const Expansion<T>&, const Function<T>&, const Matrix<T>&);
HYPERCHEB_FOR_EACH_REAL(INSTANTIATE)

}  // namespace hypercheb
