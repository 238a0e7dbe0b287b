#include "hypercheb/polynomial/gauss.hpp"

#include <algorithm>
#include <utility>

#include <fmt/format.h>
#include "base/instantiate.hpp"
#include "base/require.hpp"
#include "blas/dense.hpp"
#include "hypercheb/core/error.hpp"
#include "polynomial/jacobi_matrix.hpp"
#include "polynomial/node_count.hpp"

namespace hypercheb {
namespace {

/// Far below this, the outer weights underflow in every precision.
constexpr int most_hermite_nodes = 100'000;

/// Of the Jacobi weight. Its square is an int.
constexpr int max_exponent = 40'000;

template <Real T>
JacobiMatrix<T> jacobi_measure(int count, int alpha, int beta) {
  JacobiMatrix<T> matrix = jacobi_matrix(count, T(alpha), T(beta));
  matrix.total_mass = T(2) / T(alpha + 1);
  for (int i = 1; i <= alpha; ++i) matrix.total_mass *= 2;
  for (int i = 1; i <= beta; ++i) matrix.total_mass *= T(2 * i) / T(alpha + i + 1);
  return matrix;
}

template <Real T>
struct NewtonStep {
  T correction;  ///< p_n(x) / p_n′(x)
  T weight;      ///< The Christoffel function 1 / Σ_(k<n) p_k(x)².
};

template <Real T>
NewtonStep<T> newton_step(const JacobiMatrix<T>& matrix, const T& x) {
  T value = 1, slope = 0, value_before = 0, slope_before = 0, squares = 0;
  for (Index k = 0; k < matrix.a.size(); ++k) {
    squares += value * value;
    const T offset = x - matrix.a[k], b_before = k > 0 ? matrix.b[k - 1] : T(0);
    slope_before =
        std::exchange(slope, (value + offset * slope - b_before * slope_before) / matrix.b[k]);
    value_before = std::exchange(value, (offset * value - b_before * value_before) / matrix.b[k]);
  }
  return {value / slope, matrix.total_mass / squares};
}

/// Newton's method in the working precision, from a rough guess of each node.
template <Real T>
GaussRule<T> polish(const JacobiMatrix<T>& matrix, const Vector<double>& guesses) {
  const Index count = guesses.size();
  const bool symmetric = (matrix.a.array() == T(0)).all();
  GaussRule<T> rule{Vector<T>(count), Vector<T>(count)};
  for (Index i = 0; i < count; ++i) {
    const Index mirror = count - 1 - i;
    if (symmetric && mirror < i) {
      rule.nodes[i] = -rule.nodes[mirror];
      rule.weights[i] = rule.weights[mirror];
      continue;
    }
    T x = symmetric && mirror == i ? T(0) : static_cast<T>(guesses[i]);
    NewtonStep<T> step = newton_step(matrix, x);
    for (int pass = 0; pass < 10 && abs(step.correction) > epsilon<T>() * (1 + abs(x)) / 4;
         ++pass) {
      x -= step.correction;
      step = newton_step(matrix, x);
    }
    rule.nodes[i] = x - step.correction;
    rule.weights[i] = step.weight;
  }
  if (!rule.nodes.allFinite() || !rule.weights.allFinite()) {
    throw LimitError("this Gauss rule overflows; take fewer nodes, or a higher precision");
  }
  return rule;
}

/// sin(π(2i − count + 1) / (2·intervals)): the sine keeps the symmetry that the cosine loses.
template <Real T>
Vector<T> equal_angles(int count, int intervals) {
  require_between("the number of nodes", count, 1, std::numeric_limits<int>::max() / 2);
  require_memory(static_cast<double>(count) * sizeof(T), "the list of nodes", "take fewer");
  Vector<T> nodes(count);
  for (int i = 0; i < count; ++i) nodes[i] = sin(pi<T>() * T(2 * i - count + 1) / T(2 * intervals));
  return nodes;
}

}  // namespace

template <Real T>
GaussRule<T> gauss_rule(const JacobiMatrix<T>& matrix) {
  return polish(matrix, dense::tridiagonal_eigenvalues(matrix.a.template cast<double>(),
                                                       matrix.b.template cast<double>()));
}

template <Real T>
GaussRule<T> gauss_legendre(int count) {
  require_node_count(count);
  // Tricomi's approximation, which costs less than an eigenproblem.
  Vector<double> guesses(count);
  for (int i = 0; i < count; ++i) {
    guesses[i] = -(1 - 1 / (8.0 * count * count)) * cos(pi<double>() * (i + 0.75) / (count + 0.5));
  }
  return polish(jacobi_measure<T>(count, 0, 0), guesses);
}

template <Real T>
GaussRule<T> gauss_jacobi(int count, int alpha, int beta) {
  require_node_count(count);
  require_between("alpha", alpha, 0, max_exponent);
  require_between("beta", beta, 0, max_exponent);
  return gauss_rule(jacobi_measure<T>(count, alpha, beta));
}

template <Real T>
GaussRule<T> gauss_hermite(int count) {
  require_node_count(count);
  if (count > most_hermite_nodes) {
    throw LimitError(fmt::format("a Gauss-Hermite rule of {} nodes is over the limit of {}", count,
                                 most_hermite_nodes));
  }
  return gauss_rule(hermite_matrix<T>(count));
}

template <Real T>
Vector<T> chebyshev_gauss_nodes(int count) {
  return equal_angles<T>(count, count);
}

template <Real T>
Vector<T> chebyshev_lobatto_nodes(int count) {
  return equal_angles<T>(count, std::max(count, 2) - 1);
}

#define INSTANTIATE(T)                                      \
  template GaussRule<T> gauss_rule(const JacobiMatrix<T>&); \
  template GaussRule<T> gauss_legendre(int);                \
  template GaussRule<T> gauss_jacobi(int, int, int);        \
  template GaussRule<T> gauss_hermite(int);                 \
  template Vector<T> chebyshev_gauss_nodes(int);            \
  template Vector<T> chebyshev_lobatto_nodes(int);
HYPERCHEB_FOR_EACH_REAL(INSTANTIATE)

}  // namespace hypercheb
