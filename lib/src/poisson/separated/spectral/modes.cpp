// The eigenvalues run from near 0 to degree⁴, so a symmetric eigensolver would lose the small or
// the large ones. A singular value decomposition in double sees only the square root of that range.
// Newton's method then finishes each pair: its residuals are in a wide type, and cost O(degree) as
// both forms are sparse; its corrections are matrix products in double.
#include "poisson/separated/spectral/modes.hpp"

#include <type_traits>
#include <vector>

#include "base/instantiate.hpp"
#include "blas/dense.hpp"
#include "blas/lapack.hpp"
#include "hypercheb/core/error.hpp"
#include "machine/parallel.hpp"

namespace hypercheb::separated {
namespace {

using dense::Use;

/// The two forms in the basis (1 − x)/2, (1 + x)/2 and (P_(k−2) − P_k)/√(2k − 1), k ≥ 2. The
/// first two coefficients are the end values, and the other functions have orthonormal derivatives.
template <class W>
class Forms {
 public:
  template <Real T>
  Forms(const Ends<T>& ends, int degree) : root_(degree + 1), scale_(degree + 1) {
    for (int k = 0; k <= degree; ++k) root_[k] = sqrt(W(k < 2 ? 1 : 2 * k - 1));
    for (int k = 0; k <= degree; ++k) scale_[k] = 1 / W(2 * k + 1);
    inverse_root_ = root_.cwiseInverse();
    const W tau = W(degree) * W(degree + 1) + 1;
    for (int end = 0; end < 2; ++end) {
      const W alpha = ends[end].alpha, beta = ends[end].beta, blend = alpha + tau * beta;
      // A stiff Robin end takes the form of Juntunen and Stenberg, whose limit is Nitsche's.
      weights_[end] = alpha > tau * beta ? EndWeights{tau / blend, 1 / blend, alpha, beta}
                                         : EndWeights{1 / beta, W(0), alpha, beta};
    }
  }

  /// The load of g = 1 at an end, tested with z.
  W end_load(const Vector<W>& z, int end) const {
    return (weights_[end].of_value * z[end] - weights_[end].of_slope * outward(z)[end]) / 2;
  }

  /// ∫ z′v′ dx/2 + ½ Σ_ends [(alpha z + beta ∂z)(of_value v − of_slope ∂v) − ∂z v], for each v.
  Vector<W> stiffness(const Vector<W>& z) const {
    const std::array<W, 2> slopes = outward(z);
    std::array<W, 2> with_slope;
    Vector<W> result = z;
    for (int end = 0; end < 2; ++end) {
      const auto& [of_value, of_slope, alpha, beta] = weights_[end];
      // This uses beta·of_value + alpha·of_slope = 1, so that nothing cancels.
      result[end] =
          (z[end] - z[1 - end]) / 4 + alpha * (of_value * z[end] - of_slope * slopes[end]) / 2;
      with_slope[end] = -of_slope * (alpha * z[end] + beta * slopes[end]) / 2;
    }
    result[0] += (with_slope[0] - with_slope[1]) / 2;
    result[1] += (with_slope[1] - with_slope[0]) / 2;
    const std::array<W, 2> by_parity{with_slope[1] + with_slope[0], with_slope[1] - with_slope[0]};
    for (Index k = 2; k < z.size(); ++k) result[k] -= root_[k] * by_parity[k % 2];
    return result;
  }

  /// ∫ z v dx/2, for each v.
  Vector<W> mass(const Vector<W>& z) const {
    const Vector<W> moments = legendre(z).cwiseProduct(scale_);
    Vector<W> result(z.size());
    result[0] = (moments[0] - moments[1]) / 2;
    result[1] = (moments[0] + moments[1]) / 2;
    for (Index k = 2; k < z.size(); ++k) {
      result[k] = (moments[k - 2] - moments[k]) * inverse_root_[k];
    }
    return result;
  }

  /// The coefficients of z in P_0, P_1, ….
  Vector<W> legendre(const Vector<W>& z) const {
    Vector<W> result(z.size());
    result[0] = (z[1] + z[0]) / 2;
    result[1] = (z[1] - z[0]) / 2;
    for (Index k = 2; k < z.size(); ++k) {
      result[k] = -z[k] * inverse_root_[k];
      result[k - 2] -= result[k];
    }
    return result;
  }

 private:
  struct EndWeights {
    W of_value, of_slope, alpha, beta;
  };

  std::array<W, 2> outward(const Vector<W>& z) const {
    std::array<W, 2> by_parity{W(0), (z[0] - z[1]) / 2};
    for (Index k = 2; k < z.size(); ++k) by_parity[k % 2] += root_[k] * z[k];
    return {by_parity[1] - by_parity[0], -by_parity[1] - by_parity[0]};
  }

  Vector<W> root_, inverse_root_, scale_;
  std::array<EndWeights, 2> weights_;
};

/// All polynomials, or those of one parity, which do not mix between equal ends.
struct Subspace {
  int degree;
  int first;
  int stride;

  Index size() const { return (degree - first) / stride + 1; }

  template <class W>
  Vector<W> embed(const Vector<double>& coordinates) const {
    Vector<W> z = Vector<W>::Zero(degree + 1);
    for (Index i = 0; i < size(); ++i) z[first + i * stride] = W(coordinates[i]);
    if (stride == 2) z[1 - first] = first == 0 ? z[0] : W(-z[1]);
    return z;
  }

  template <class W>
  Vector<double> entries(const Vector<W>& full) const {
    Vector<double> part(size());
    for (Index i = 0; i < size(); ++i) part[i] = static_cast<double>(full[first + i * stride]);
    return part;
  }

  /// The transpose of embed, for a functional of this parity.
  template <class W>
  Vector<double> restrict(const Vector<W>& functional) const {
    Vector<double> part = entries(functional);
    part[0] *= stride;
    return part;
  }
};

/// With stiffness + mass = R Rᵀ, mass = CᵀC and R⁻¹Cᵀ = V Σ Uᵀ, the eigenvectors are R⁻ᵀ V Σ⁻¹.
template <class W>
Matrix<double> rough_eigenvectors(const Forms<W>& forms, const Subspace& space) {
  const int n = static_cast<int>(space.size());
  Matrix<double> factor(n, n), b(n, n);
  for (int j = 0; j < n; ++j) {
    const Vector<W> z = space.embed<W>(Vector<double>::Unit(n, j));
    factor.col(j) = space.restrict<W>(forms.stiffness(z) + forms.mass(z));
    b.row(j) = space.entries<W>(forms.legendre(z));
  }
  for (int k = 0; k < n; ++k) b.col(k) /= sqrt(2.0 * (space.first + k * space.stride) + 1);
  if (!dense::cholesky(factor)) throw ConvergenceError("the form of an axis is not positive");
  dense::solve_lower<double>(factor, Use::plain, b);
  Vector<double> sigma(n);
  Matrix<double> right(n, n);
  if (dense::guarded(LAPACKE_dgesdd)(LAPACK_COL_MAJOR, 'O', n, n, b.data(), n, sigma.data(),
                                     nullptr, n, right.data(), n) != 0) {
    throw ConvergenceError("the singular value decomposition of an axis did not converge");
  }
  dense::solve_lower<double>(factor, Use::transposed, b);
  for (int j = 0; j < n; ++j) b.col(j) /= sigma[j];
  return b;
}

/// z_j += Σ_(i≠j) z_i (z_iᵀ r_j)/(λ_j − λ_i), with r_j = (stiffness − λ_j mass) z_j.
template <class W>
void refine(const Forms<W>& forms, const Subspace& space, const Matrix<double>& rough,
            std::vector<Vector<W>>& vectors) {
  const Index n = space.size();
  Vector<double> eigenvalues(n);
  Matrix<double> residuals(n, n);
  parallel_for(n, n > 64, [&](Index j) {
    const Vector<W> stiffness = forms.stiffness(vectors[j]), mass = forms.mass(vectors[j]);
    const W quotient = vectors[j].dot(stiffness) / vectors[j].dot(mass);
    eigenvalues[j] = static_cast<double>(quotient);
    residuals.col(j) = space.restrict<W>(stiffness - quotient * mass);
  });
  Matrix<double> mixing = dense::product<double>(rough, residuals, Use::transposed);
  for (Index j = 0; j < n; ++j) {
    for (Index i = 0; i < n; ++i) {
      mixing(i, j) = i == j ? 0 : mixing(i, j) / (eigenvalues[j] - eigenvalues[i]);
    }
  }
  const Matrix<double> steps = dense::product<double>(rough, mixing);
  for (Index j = 0; j < n; ++j) vectors[j] += space.embed<W>(steps.col(j));
}

}  // namespace

template <Real T>
Modes<T> axis_modes(const Ends<T>& ends, int degree) {
  using W = std::conditional_t<std::is_floating_point_v<T>, long double, T>;
  constexpr int newton_steps = std::is_floating_point_v<T> ? 1 : 3;
  const Forms<W> forms(ends, degree);
  const Index size = degree + 1;
  Modes<T> modes{Vector<T>(size), Matrix<T>(size, size), Matrix<T>(size, 2)};
  const int stride = ends[0] == ends[1] ? 2 : 1;
  for (int first = 0; first < stride; ++first) {
    const Subspace space{degree, first, stride};
    const Matrix<double> rough = rough_eigenvectors(forms, space);
    std::vector<Vector<W>> vectors;
    for (Index j = 0; j < space.size(); ++j) vectors.push_back(space.embed<W>(rough.col(j)));
    for (int step = 0; step < newton_steps; ++step) refine(forms, space, rough, vectors);
    parallel_for(space.size(), space.size() > 64, [&](Index j) {
      const W norm = sqrt(vectors[j].dot(forms.mass(vectors[j])));
      const Vector<W> z = vectors[j] * ((vectors[j][1] < 0 ? -1 : 1) / norm);
      const Index mode = first + j * stride;
      modes.eigenvalues[mode] = static_cast<T>(z.dot(forms.stiffness(z)));
      modes.shapes.col(mode) = forms.legendre(z).template cast<T>();
      for (int end = 0; end < 2; ++end) {
        modes.end_loads(mode, end) = static_cast<T>(forms.end_load(z, end));
      }
    });
  }
  if (ends[0].alpha == 0 && ends[1].alpha == 0) modes.eigenvalues[0] = 0;
  return modes;
}

template <Real T>
Modes<T> periodic_modes(int degree) {
  const axis::End<T> neumann{0, 1}, dirichlet{1, 0};
  Modes<T> modes = axis_modes<T>({neumann, neumann}, degree);
  const Modes<T> fixed = axis_modes<T>({dirichlet, dirichlet}, degree);
  const auto odd = Eigen::seq(1, degree, 2);
  modes.eigenvalues(odd) = fixed.eigenvalues(odd);
  modes.shapes(Eigen::all, odd) = fixed.shapes(Eigen::all, odd);
  return modes;
}

#define INSTANTIATE(T)                      \
  template Modes<T> periodic_modes<T>(int); \
  template Modes<T> axis_modes(const Ends<T>&, int);
HYPERCHEB_FOR_EACH_REAL(INSTANTIATE)

}  // namespace hypercheb::separated
