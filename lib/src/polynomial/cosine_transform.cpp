// Both directions are one cosine sum, y_i = Σ_j w_j x_j cos θ(i, j), where w_j is 2, or 1 at an
// end that FFTW's REDFT transforms count once. Nodes are in descending order inside this file.
#include "hypercheb/polynomial/cosine_transform.hpp"

#include <fmt/format.h>

#include <mutex>

#include "base/instantiate.hpp"
#include "base/require.hpp"
#include "blas/dense.hpp"

#if HYPERCHEB_HAS_FFTW
#include <fftw3.h>

// What fftw_make_planner_thread_safe calls. That function itself does nothing in a program that
// links FFTW's OpenMP library.
extern "C" void fftw_set_planner_hooks(void (*before)(), void (*after)());
#endif

namespace hypercheb {
namespace {

enum class Sum { gauss_analysis, gauss_synthesis, lobatto };

template <Real T>
Matrix<T> cosine_matrix(Sum sum, Index n) {
  require_memory(std::pow(n, 2) * sizeof(T), fmt::format("a cosine transform of length {}", n),
                 "lower the degree");
  const Index half_turn = sum == Sum::lobatto ? n - 1 : 2 * n;
  Vector<T> cosines(2 * half_turn);
  for (Index k = 0; k <= half_turn; ++k) {
    cosines[k] = sin(pi<T>() * T(half_turn - 2 * k) / T(2 * half_turn));
    cosines[(2 * half_turn - k) % (2 * half_turn)] = cosines[k];
  }
  Matrix<T> matrix(n, n);
  for (Index j = 0; j < n; ++j) {
    const bool once = sum != Sum::gauss_analysis && (j == 0 || (sum == Sum::lobatto && j == n - 1));
    for (Index i = 0; i < n; ++i) {
      const Index angle = i * j + (sum == Sum::lobatto          ? 0
                                   : sum == Sum::gauss_analysis ? i * j + i
                                                                : i * j + j);
      matrix(i, j) = T(once ? 1 : 2) * cosines[angle % cosines.size()];
    }
  }
  return matrix;
}

#if HYPERCHEB_HAS_FFTW
std::mutex planner_mutex;

/// FFTW has one planner for the whole process, which is not thread-safe, and a host program may
/// plan too. So all planning is put under a lock, as soon as the library is loaded.
[[gnu::constructor]] void lock_the_planner() {
  fftw_set_planner_hooks([] { planner_mutex.lock(); }, [] { planner_mutex.unlock(); });
}

/// No plan is kept, because a host's fftw_cleanup() would leave it undefined.
Matrix<double> fast_cosine_sum(Sum sum, Matrix<double> x) {
  const fftw_r2r_kind kind = sum == Sum::lobatto          ? FFTW_REDFT00
                             : sum == Sum::gauss_analysis ? FFTW_REDFT10
                                                          : FFTW_REDFT01;
  fftw_plan plan = fftw_plan_r2r_1d(static_cast<int>(x.rows()), x.data(), x.data(), kind,
                                    FFTW_ESTIMATE | FFTW_UNALIGNED);
  for (Index j = 0; j < x.cols(); ++j) fftw_execute_r2r(plan, &x(0, j), &x(0, j));
  fftw_destroy_plan(plan);
  return x;
}
#endif

template <Real T>
Matrix<T> cosine_sum(Sum sum, const Matrix<T>& x) {
#if HYPERCHEB_HAS_FFTW
  if constexpr (std::same_as<T, double>) {
    if (x.rows() > 64 && x.cols() > 0) return fast_cosine_sum(sum, x);
  }
#endif
  return dense::product<T>(cosine_matrix<T>(sum, x.rows()), x);
}

/// Multiplies the rows that a sum counts once by `factor`.
template <Real T>
void scale_ends(Matrix<T>& x, ChebyshevNodes nodes, const T& factor) {
  x.row(0) *= factor;
  if (nodes == ChebyshevNodes::lobatto) x.row(x.rows() - 1) *= factor;
}

}  // namespace

template <Real T>
Matrix<T> chebyshev_coefficients(ChebyshevNodes nodes, Matrix<T> values) {
  if (values.rows() < 2 || values.cols() == 0) return values;
  const bool gauss = nodes == ChebyshevNodes::gauss;
  values.colwise().reverseInPlace();
  Matrix<T> coefficients = cosine_sum(gauss ? Sum::gauss_analysis : Sum::lobatto, values);
  coefficients /= T(gauss ? values.rows() : values.rows() - 1);
  scale_ends(coefficients, nodes, T(1) / 2);
  return coefficients;
}

template <Real T>
Matrix<T> chebyshev_values(ChebyshevNodes nodes, Matrix<T> coefficients) {
  if (coefficients.rows() < 2 || coefficients.cols() == 0) return coefficients;
  const bool gauss = nodes == ChebyshevNodes::gauss;
  coefficients /= T(2);
  scale_ends(coefficients, nodes, T(2));
  Matrix<T> values = cosine_sum(gauss ? Sum::gauss_synthesis : Sum::lobatto, coefficients);
  values.colwise().reverseInPlace();
  return values;
}

#define INSTANTIATE(T)                                                  \
  template Matrix<T> chebyshev_coefficients(ChebyshevNodes, Matrix<T>); \
  template Matrix<T> chebyshev_values(ChebyshevNodes, Matrix<T>);
HYPERCHEB_FOR_EACH_REAL(INSTANTIATE)

}  // namespace hypercheb
