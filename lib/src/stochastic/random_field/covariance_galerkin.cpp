#include "stochastic/random_field/covariance_galerkin.hpp"

#include <algorithm>
#include <array>
#include <cmath>

#include "base/require.hpp"
#include "blas/dense.hpp"
#include "hypercheb/core/error.hpp"
#include "hypercheb/polynomial/gauss.hpp"
#include "stochastic/random_field/tensor_grid.hpp"

namespace hypercheb::stochastic {
namespace {

using dense::Use;

constexpr int galerkin_degree_limit = 161;

/// One side of the rectangle. Its polynomials of one parity are numbered by a: i = 2a + parity.
struct Side {
  double half_width;
  Index half;                              ///< The number of polynomials of each parity.
  Vector<double> distances;                ///< h z / ℓ at the nodes z of the graded rule.
  std::array<Matrix<double>, 2> overlaps;  ///< [parity](node, a + half·b) = 2 h w R_ab(z).
};

/// An odd degree that resolves the first `count` modes along a side. They fill a quarter disc of
/// wave numbers, or for the Gaussian kernel as little as a triangle; a short ℓ adds edge layers.
int resolving_degree(const Covariance& covariance, double half_width, double other, int count) {
  const bool gaussian = covariance.kernel == Kernel::gaussian;
  const double waves =
      std::min<double>(count, sqrt((gaussian ? 2 : 1.3) * count * half_width / other));
  const double layers = std::min(3 * sqrt(half_width / covariance.correlation_length), 30.0);
  const double degree = 1.6 * waves + layers + (gaussian ? 20 : 14);
  if (degree > galerkin_degree_limit) {
    throw LimitError(
        "the modes oscillate too fast along so thin a box, measured in correlation lengths; use "
        "fewer modes");
  }
  return static_cast<int>(degree) | 1;
}

/// Gauss rules on panels of [0, 2] that shrink fourfold towards 0, down to `smallest`.
GaussRule<double> graded_rule(int count, double smallest) {
  const GaussRule<double> gauss = gauss_legendre<double>(count);
  const auto panels = static_cast<Index>(std::ceil(std::log2(2 / smallest) / 2)) + 1;
  GaussRule<double> rule{Vector<double>(panels * count), Vector<double>(panels * count)};
  double upper = 2;
  for (Index panel = 0; panel < panels; ++panel, upper /= 4) {
    const double radius = (panel + 1 == panels ? upper : 0.75 * upper) / 2;
    rule.nodes.segment(panel * count, count) = upper + radius * (gauss.nodes.array() - 1);
    rule.weights.segment(panel * count, count) = radius * gauss.weights;
  }
  return rule;
}

Side make_side(const Covariance& covariance, double half_width, double other, int count) {
  const int degree = resolving_degree(covariance, half_width, other, count);
  const double scale = std::min({half_width, other, covariance.correlation_length}) / half_width;
  const GaussRule<double> rule = graded_rule(degree + 12, 1e-4 * scale);
  const Index half = (degree + 1) / 2, nodes = rule.nodes.size();
  require_memory(64.0 * static_cast<double>(nodes * (half * half + nodes)),
                 "the Karhunen-Loeve expansion", "use fewer modes");
  Side side{half_width, half, rule.nodes * (half_width / covariance.correlation_length)};
  side.overlaps.fill(Matrix<double>(nodes, half * half));
  const GaussRule<double> exact = gauss_legendre<double>(degree + 1);
  for (Index node = 0; node < nodes; ++node) {
    const double z = rule.nodes[node], radius = 1 - z / 2;
    const Vector<double> x = radius * exact.nodes.array() - z / 2;
    const Matrix<double> overlap = dense::product<double>(
        exact.weights.asDiagonal() * orthonormal_legendre(x, degree),
        orthonormal_legendre(x.array() + z, degree), Use::transposed, Use::plain);
    const double weight = 2 * half_width * rule.weights[node] * radius;
    for (Index k = 0; k <= degree; ++k) {
      for (Index i = k % 2; i <= degree; i += 2) {
        side.overlaps[k % 2](node, i / 2 + half * (k / 2)) = weight * overlap(i, k);
      }
    }
  }
  return side;
}

/// The pairs of a block of K, descending, each with the sign that is positive at (1, 1/2).
/// Unknown a + half₁·b of the block is the coefficient of p_(2a + parity₁) p_(2b + parity₂).
void append_pairs(const dense::Spectrum<double>& spectrum, std::array<Index, 2> shape,
                  std::array<int, 2> parity, int count, std::vector<Eigenpair>& pairs) {
  const Matrix<double> at_one = orthonormal_legendre(Vector<double>::Ones(1), shape[0] - 1);
  const Matrix<double> at_half = orthonormal_legendre(Vector<double>::Ones(1) / 2, shape[1] - 1);
  const Index size = spectrum.values.size(), half = shape[0] / 2;
  for (Index n = size - 1; n >= std::max<Index>(size - count, 0); --n) {
    Matrix<double> coefficients = Matrix<double>::Zero(shape[0], shape[1]);
    for (Index k = 0; k < spectrum.vectors.rows(); ++k) {
      coefficients(2 * (k % half) + parity[0], 2 * (k / half) + parity[1]) = spectrum.vectors(k, n);
    }
    if (tensor_values(at_one, coefficients, at_half)(0, 0) < 0) coefficients *= -1;
    pairs.push_back({std::max(spectrum.values[n], 0.0), std::move(coefficients)});
  }
}

/// Ties keep their order.
void keep_leading(std::vector<Eigenpair>& pairs, int count) {
  std::stable_sort(pairs.begin(), pairs.end(),
                   [](const Eigenpair& a, const Eigenpair& b) { return a.value > b.value; });
  if (std::ssize(pairs) > count) pairs.resize(count);
}

/// The pairs of exp(−r²/ℓ²) on one side; their coefficients are a column.
std::vector<Eigenpair> gaussian_factors(const Side& side, int count) {
  const Vector<double> kernel = (-side.distances.array().square()).exp();
  std::vector<Eigenpair> pairs;
  for (const int parity : {0, 1}) {
    Matrix<double> block = dense::product<double>(side.overlaps[parity], kernel, Use::transposed);
    block.resize(side.half, side.half);
    append_pairs(dense::symmetric_spectrum(block, dense::Want::vectors), {2 * side.half, 1},
                 {parity, 0}, count, pairs);
  }
  keep_leading(pairs, count);
  return pairs;
}

/// The kernel separates, so each pair is a product of pairs of the sides.
std::vector<Eigenpair> gaussian_pairs(const Side& side1, const Side& side2, int count) {
  const std::vector<Eigenpair> first = gaussian_factors(side1, count);
  const std::vector<Eigenpair> second = gaussian_factors(side2, count);
  std::vector<Eigenpair> pairs;
  for (Index i = std::ssize(first) - 1; i >= 0; --i) {
    // (i + 1)(j + 1) products are at least as large as this one.
    for (Index j = 0; j < std::ssize(second) && (i + 1) * (j + 1) <= count; ++j) {
      pairs.push_back({first[i].value * second[j].value,
                       dense::product<double>(first[i].coefficients, second[j].coefficients,
                                              Use::plain, Use::transposed)});
    }
    keep_leading(pairs, count);
  }
  return pairs;
}

/// The block of K for one parity in each variable, given C at the nodes of both graded rules.
Matrix<double> parity_block(const Side& side1, const Side& side2, const Matrix<double>& kernel,
                            std::array<int, 2> parity) {
  const Matrix<double> by_side = dense::product<double>(
      side1.overlaps[parity[0]], dense::product<double>(kernel, side2.overlaps[parity[1]]),
      Use::transposed);
  const Index n1 = side1.half, n2 = side2.half;
  Matrix<double> block(n1 * n2, n1 * n2);
  for (Index column = 0; column < block.cols(); ++column) {
    for (Index row = 0; row < block.rows(); ++row) {
      block(row, column) = by_side(row % n1 + n1 * (column % n1), row / n1 + n2 * (column / n1));
    }
  }
  return block;
}

/// The spectrum on the functions that swapping x₁ and x₂ multiplies by `sign`.
dense::Spectrum<double> swap_class_spectrum(const Matrix<double>& block, Index half, int sign) {
  Matrix<double> basis = Matrix<double>::Zero(half * half, half * (half + sign) / 2);
  Index column = 0;
  for (Index a = 0; a < half; ++a) {
    for (Index b = 0; b < a; ++b, ++column) {
      basis(a + half * b, column) = sqrt(0.5);
      basis(b + half * a, column) = sign * sqrt(0.5);
    }
    if (sign > 0) basis(a + half * a, column++) = 1;
  }
  dense::Spectrum<double> spectrum = dense::symmetric_spectrum(
      dense::product<double>(basis, dense::product<double>(block, basis), Use::transposed),
      dense::Want::vectors);
  spectrum.vectors = dense::product<double>(basis, spectrum.vectors);
  return spectrum;
}

/// Each symmetry class is solved alone, so that rounding cannot rotate an eigenspace.
std::vector<Eigenpair> exponential_pairs(const Side& side1, const Side& side2, int count) {
  Matrix<double> kernel(side1.distances.size(), side2.distances.size());
  for (Index j = 0; j < kernel.cols(); ++j) {
    kernel.col(j) =
        (-(side1.distances.array().square() + std::pow(side2.distances[j], 2)).sqrt()).exp();
  }
  const bool square = side1.half_width == side2.half_width;
  const std::array shape{2 * side1.half, 2 * side2.half};
  std::vector<Eigenpair> pairs;
  for (const std::array<int, 2> parity : {std::array{1, 0}, {0, 1}, {0, 0}, {1, 1}}) {
    if (square && parity == std::array{0, 1}) {
      // All pairs so far are odd in x₁ and even in x₂.
      for (std::size_t n = 0, size = pairs.size(); n < size; ++n) {
        pairs.push_back({pairs[n].value, pairs[n].coefficients.transpose()});
      }
      continue;
    }
    const Matrix<double> block = parity_block(side1, side2, kernel, parity);
    if (square && parity[0] == parity[1]) {
      append_pairs(swap_class_spectrum(block, side1.half, 1), shape, parity, count, pairs);
      append_pairs(swap_class_spectrum(block, side1.half, -1), shape, parity, count, pairs);
    } else {
      append_pairs(dense::symmetric_spectrum(block, dense::Want::vectors), shape, parity, count,
                   pairs);
    }
  }
  return pairs;
}

}  // namespace

/// Stretching x₂ by ℓ₁/ℓ₂ makes the covariance isotropic. That multiplies the eigenvalues by the
/// same factor, and leaves the functions on [−1, 1]² as they are.
std::vector<Eigenpair> leading_eigenpairs(const Covariance& covariance, const Box<double>& box,
                                          int count) {
  const Covariance isotropic{covariance.kernel, covariance.length_along(0)};
  const double stretch = covariance.length_along(0) / covariance.length_along(1);
  const double h1 = box.half_width(0), h2 = stretch * box.half_width(1);
  const bool square = abs(h1 - h2) <= 1e-12 * h1;
  const Side side1 = make_side(isotropic, h1, h2, count);
  const Side side2 = square ? side1 : make_side(isotropic, h2, h1, count);
  const bool gaussian = covariance.kernel == Kernel::gaussian;
  // The candidates of up to six classes, and a few blocks of K.
  const auto block = static_cast<double>(side1.half * side2.half);
  require_memory(8 * block * (gaussian ? 8.0 * count : 24.0 * count + 6 * block),
                 "the Karhunen-Loeve expansion", "use fewer modes");
  std::vector<Eigenpair> pairs =
      gaussian ? gaussian_pairs(side1, side2, count) : exponential_pairs(side1, side2, count);
  keep_leading(pairs, count);
  for (Eigenpair& pair : pairs) pair.value /= stretch;
  return pairs;
}

}  // namespace hypercheb::stochastic
