#include "axis/spectrum.hpp"

#include <numeric>
#include <random>

#include "base/instantiate.hpp"
#include "base/report_progress.hpp"
#include "base/require.hpp"
#include "base/stable_norm.hpp"
#include "blas/dense.hpp"
#include "hypercheb/core/error.hpp"

namespace hypercheb::axis {
namespace {

using dense::Use;

/// As many shifts as cost no more than one, and cut an interval into 8 parts or 2.
template <Real T>
constexpr Index trials = std::is_floating_point_v<T> ? 7 : 1;

/// The same on every run.
template <Real T>
Matrix<T> random_matrix(Index rows, Index cols) {
  std::minstd_rand random;
  return Matrix<T>::NullaryExpr(rows, cols,
                                [&] { return T(static_cast<int>(random() % 2001) - 1000); });
}

/// How many of the ascending `bounds` are below every eigenvalue.
template <Real T>
Index count_below(const Elements<T>& elements, const Vector<T>& bounds) {
  Shifts<T> shifts = Shifts<T>::Zero(bounds.size(), 2);
  shifts.col(0) = -bounds;
  const Vector<int> is_definite = elements.solve(shifts, {}).is_definite;
  return std::ranges::find(is_definite, 0) - is_definite.begin();
}

template <Real T>
bool is_below(const Elements<T>& elements, const T& bound) {
  return count_below<T>(elements, Vector<T>::Constant(1, bound)) == 1;
}

/// A number safely below every eigenvalue: 0 if it can be.
template <Real T>
T floor_of_spectrum(const Elements<T>& elements) {
  if (elements.equation().reaction->least >= 0) return 0;
  T floor = -elements.diffusion_rate();
  while (!is_below(elements, floor) && floor > -elements.greatest_rate()) floor *= 2;
  return 2 * floor;
}

/// The Krylov space of the symmetric operator √M (zM + K)⁻¹ √M, on the values at the Gauss points.
/// It grows from a block of vectors, so it finds eigenvalues of up to that multiplicity.
template <Real T>
class Lanczos {
 public:
  Lanczos(const Elements<T>& elements, const T& shift, Index block)
      : elements_(elements),
        shift_(shift),
        block_(block),
        roots_(elements.masses().cwiseSqrt().reshaped()),
        basis_(roots_.size(), 0) {
    images_ = apply(random_matrix<T>(roots_.size(), block));
  }

  /// Rows of coefficients.
  Matrix<T> solutions(const Matrix<T>& vectors) const {
    std::vector<Load<T>> loads;
    for (const auto& vector : vectors.colwise()) {
      const Matrix<T>& points = elements_.points();
      loads.push_back(
          elements_.load(vector.cwiseQuotient(roots_).reshaped(points.rows(), points.cols())));
    }
    return elements_.solve(shift_, loads);
  }

  /// Ritz vectors for the `count` largest eigenvalues, or as many as there are.
  Matrix<T> run(Index count) {
    const Index most = elements_.space().elements() * elements_.space().degree - 1;
    for (Index size = 2 * count + 8 * block_;; size += size / 3) {
      report_progress("finding modes", fraction(basis_.cols(), size));
      grow(std::min(size, most));
      const Index kept = std::min(count, basis_.cols());
      const auto [values, vectors] = dense::symmetric_spectrum<T>(
          dense::product<T>(basis_, images_.rightCols(basis_.cols()), Use::transposed),
          dense::Want::vectors);
      // Only the images of the last block leave the space.
      const Matrix<T> wanted = vectors.rightCols(kept).rowwise().reverse();
      const T residual = wanted.bottomRows(std::min(block_, wanted.rows())).cwiseAbs().maxCoeff();
      const T noise = 16 * epsilon<T>() * values.maxCoeff() / values[values.size() - kept];
      if (residual <= noise || size >= most) return dense::product<T>(basis_, wanted);
    }
  }

 private:
  Matrix<T> apply(const Matrix<T>& vectors) const {
    const Matrix<T> series = solutions(vectors);
    Matrix<T> result(vectors.rows(), vectors.cols());
    for (Index k = 0; k < result.cols(); ++k) {
      result.col(k) =
          elements_.at_points(series.row(k).transpose()).reshaped().cwiseProduct(roots_);
    }
    return result;
  }

  /// Vector k of the basis comes from image k, and has the image k + block.
  void grow(Index size) {
    require_memory(4.0 * sizeof(T) * static_cast<double>(roots_.size() * size), "the modes",
                   "ask for fewer");
    Index done = basis_.cols();
    basis_.conservativeResize(Eigen::NoChange, size);
    images_.conservativeResize(Eigen::NoChange, size + block_);
    for (Index first = done; done < size; first = done) {
      Matrix<T> block = images_.middleCols(first, std::min(block_, size - first));
      for (int pass = 0; pass < 2; ++pass) {
        const auto earlier = basis_.leftCols(first);
        if (first > 0)
          block -= dense::product<T>(earlier, dense::product<T>(earlier, block, Use::transposed));
        for (Index k = 0; k < block.cols(); ++k) {
          block.col(k) -= block.leftCols(k) * (block.leftCols(k).transpose() * block.col(k));
          block.col(k).stableNormalize();
        }
      }
      basis_.middleCols(first, block.cols()) = block;
      done += block.cols();
      images_.middleCols(first + block_, done - first) =
          apply(basis_.middleCols(first, done - first));
    }
  }

  const Elements<T>& elements_;
  T shift_;
  Index block_;
  Vector<T> roots_;
  Matrix<T> basis_, images_;
};

template <Real T>
Modes<T> sorted_modes(const Elements<T>& elements, Matrix<T> series) {
  Vector<T> eigenvalues(series.rows());
  for (Index k = 0; k < series.rows(); ++k) {
    const Matrix<T> values = elements.at_points(series.row(k).transpose());
    series.row(k) /= stable_norm(values.cwiseProduct(elements.masses().cwiseSqrt()));
    eigenvalues[k] = elements.rayleigh_quotient(series.row(k).transpose());
  }
  std::vector<Index> order(series.rows());
  std::iota(order.begin(), order.end(), 0);
  std::ranges::stable_sort(order, {}, [&](Index k) { return eigenvalues[k]; });
  Modes<T> modes{eigenvalues(order), series(order, Eigen::all)};
  if (elements.equation().keeps_constants()) modes.eigenvalues[0] = 0;
  return modes;
}

}  // namespace

/// With r = max (L − floor)⁻¹1, the least eigenvalue is at least floor + 1/r.
template <Real T>
Decay<T> decay(const Elements<T>& elements, double reach, double precision) {
  const T unbounded = std::numeric_limits<T>::infinity();
  if (elements.equation().keeps_constants()) return {T(0), true, unbounded};
  const T floor = floor_of_spectrum(elements);
  const Load<T> unit =
      elements.load(Matrix<T>::Ones(elements.points().rows(), elements.points().cols()));
  const T response =
      elements.at_points(elements.solve(-floor, {&unit, 1}).transpose()).cwiseAbs().maxCoeff();
  T lower = floor + T(0.5) / response, upper = floor + 2 / response;
  const T cap = elements.equation().has_drift() ? floor + T(reach) / response : unbounded;
  for (; is_below(elements, upper); upper = std::min<T>(cap, 2 * upper - floor)) {
    if (upper >= cap) return {upper, false, floor == 0 ? response : unbounded};
    lower = upper;
  }
  while (upper - lower > std::max<T>(4 * epsilon<T>(), T(precision)) * (upper - 2 * floor)) {
    // Every precision takes an eighth, so that all arrive at the same number.
    for (Index parts = 1; parts < 8; parts *= trials<T> + 1) {
      const Vector<T> bounds = Vector<T>::LinSpaced(trials<T> + 2, lower, upper);
      const Index below = count_below<T>(elements, bounds.segment(1, trials<T>));
      lower = bounds[below];
      upper = bounds[below + 1];
    }
  }
  return {lower, true, floor == 0 ? response : unbounded};
}

template <Real T>
T distance_to_spectrum(const Elements<T>& elements, const T& x) {
  Matrix<T> values = random_matrix<T>(elements.points().rows(), elements.points().cols());
  T growth = 0;
  for (int step = 0; step < 6; ++step) {
    const Load<T> load = elements.load(values);
    values = elements.at_points(elements.solve(-x, {&load, 1}).transpose());
    growth = stable_norm(values.cwiseProduct(elements.masses().cwiseSqrt()));
    values /= growth;
  }
  return isfinite(growth) ? 1 / growth : T(0);
}

template <Real T>
Modes<T> lowest_modes(const Elements<T>& elements, Index count) {
  const T least = decay(elements, std::numeric_limits<double>::infinity(), 1e-6).rate;
  const T gap = std::max<T>(elements.diffusion_rate(), abs(least) / 100);
  for (Index block = elements.equation().is_periodic ? 3 : 2;; block *= 2) {
    Lanczos<T> lanczos(elements, gap - least, block);
    Modes<T> modes = sorted_modes(elements, lanczos.solutions(lanczos.run(count)));
    // A cluster as large as the block may have more members.
    const Vector<T>& found = modes.eigenvalues;
    const Index runs = found.size() - block + 1;
    if (runs < 1 || (found.tail(runs) - found.head(runs)).minCoeff() > sqrt(epsilon<T>()) * gap) {
      return modes;
    }
  }
}

#define INSTANTIATE(T)                                           \
  template Decay<T> decay(const Elements<T>&, double, double);   \
  template T distance_to_spectrum(const Elements<T>&, const T&); \
  template Modes<T> lowest_modes(const Elements<T>&, Index);
HYPERCHEB_FOR_EACH_REAL(INSTANTIATE)

}  // namespace hypercheb::axis
