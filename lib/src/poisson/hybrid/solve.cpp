#include <algorithm>
#include <optional>
#include <utility>

#include "base/instantiate.hpp"
#include "base/report_progress.hpp"
#include "blas/dense.hpp"
#include "hypercheb/core/error.hpp"
#include "hypercheb/poisson/hybrid.hpp"
#include "machine/parallel.hpp"

namespace hypercheb {
namespace {

template <Real T>
struct BlockSolution {
  Vector<T> x;
  T least;     ///< The smallest |eigenvalue|; 0 if the block is singular.
  T greatest;  ///< The largest.
};

template <Real T>
BlockSolution<T> solve_directly(const Matrix<T>& matrix, const Vector<T>& load) {
  const Vector<T> sizes = dense::symmetric_spectrum(matrix, dense::Want::values).values.cwiseAbs();
  const dense::Lu<T> lu = dense::lu(matrix);
  if (lu.singular) return {load, T(0), sizes.maxCoeff()};
  // An eigenvalue far below ε·‖A‖ can come out as 0 although the factorisation succeeds.
  const T least = sizes.minCoeff() > 0 ? sizes.minCoeff() : epsilon<T>() * sizes.maxCoeff();
  return {dense::solve(lu, load), least, sizes.maxCoeff()};
}

/// |vᵀA v / vᵀv|, whose error is the square of the error in the eigenvector v.
template <Real T>
T rayleigh_size(const Matrix<T>& matrix, const Vector<double>& eigenvector) {
  const Vector<T> v = eigenvector.cast<T>();
  return abs(v.dot(dense::symmetric_product(matrix, v)) / v.dot(v));
}

/// For quad: factor in double, and refine with residuals in quad. Nothing if that would stall.
template <Real T>
std::optional<BlockSolution<T>> solve_by_refinement(const Matrix<T>& matrix,
                                                    const Vector<T>& load) {
  const Matrix<double> coarse = matrix.template cast<double>();
  if (!coarse.allFinite()) return {};
  const auto spectrum = dense::symmetric_spectrum(coarse, dense::Want::vectors);
  Index least = 0, greatest = 0;
  const Vector<double> sizes = spectrum.values.cwiseAbs();
  const double kappa = sizes.maxCoeff(&greatest) / sizes.minCoeff(&least);
  if (!(kappa < 1e10)) return {};

  const dense::Lu<double> lu = dense::lu(coarse);
  Vector<T> x = Vector<T>::Zero(load.size()), residual = load;
  T size = residual.cwiseAbs().maxCoeff();
  for (T before = 4 * size; size > 0 && size < before / 2;) {
    const Vector<double> step = dense::solve<double>(lu, (residual / size).template cast<double>());
    x += step.cast<T>() * size;
    residual = load - dense::symmetric_product(matrix, x);
    before = std::exchange(size, residual.cwiseAbs().maxCoeff());
  }
  if (!(size <= 100 * epsilon<T>() * T(sizes[greatest]) * x.cwiseAbs().maxCoeff())) return {};
  return BlockSolution<T>{x, rayleigh_size(matrix, spectrum.vectors.col(least)),
                          rayleigh_size(matrix, spectrum.vectors.col(greatest))};
}

template <Real T>
BlockSolution<T> solve_block(const Matrix<T>& matrix, const Vector<T>& load) {
  if constexpr (precision_of<T> == Precision::binary128) {
    if (auto refined = solve_by_refinement(matrix, load)) return *refined;
  }
  return solve_directly(matrix, load);
}

template <Real T>
HybridSolution<T> unsolved(const HybridSystem<T>& system, const T& kappa) {
  const T nan = std::numeric_limits<T>::quiet_NaN();
  return {
      {system.indices, Vector<T>::Constant(system.indices.size(), nan), system.box, system.basis},
      {kappa, system.gram_kappa, nan, system.integral_error}};
}

template <Real T>
bool overflowed(const HybridSystem<T>& system) {
  return !system.load.allFinite() ||
         std::any_of(system.blocks.begin(), system.blocks.end(),
                     [](const Block<T>& block) { return !block.matrix.allFinite(); });
}

template <Real T>
void require_consistent(const HybridSystem<T>& system) {
  const auto is_member = [&](Member k) { return k >= 0 && k < system.indices.size(); };
  const auto fits = [&](const Block<T>& block) {
    const Index size = std::ssize(block.members);
    return size > 0 && block.matrix.rows() == size && block.matrix.cols() == size &&
           std::ranges::all_of(block.members, is_member);
  };
  if (system.load.size() == system.indices.size() && std::ranges::all_of(system.blocks, fits)) {
    return;
  }
  throw InputError("a system needs a load for each member, and square blocks of its members");
}

}  // namespace

template <Real T>
HybridSolution<T> solve(const HybridSystem<T>& system) {
  require_consistent(system);
  if (overflowed(system)) return unsolved(system, std::numeric_limits<T>::quiet_NaN());
  const Index count = std::ssize(system.blocks);
  Vector<T> coefficients = Vector<T>::Zero(system.indices.size()), residual = coefficients;
  Vector<T> least(count), greatest(count);
  // A few blocks are large ones, and then the threads serve better inside LAPACK.
  parallel_for(count, count >= 4, [&](Index b) {
    report_progress("solving", fraction(b, count));
    const Block<T>& block = system.blocks[b];
    const Vector<T> load = system.load(block.members);
    const BlockSolution<T> solved = solve_block(block.matrix, load);
    coefficients(block.members) = solved.x;
    residual(block.members) = load - dense::symmetric_product(block.matrix, solved.x);
    least[b] = solved.least;
    greatest[b] = solved.greatest;
  });
  if (count > 0 && least.minCoeff() == 0) {
    return unsolved(system, std::numeric_limits<T>::infinity());
  }
  if (!coefficients.allFinite()) return unsolved(system, std::numeric_limits<T>::quiet_NaN());

  if (system.zero_mean) {
    coefficients[0] = -Expansion<T>(system.indices, coefficients, system.box, system.basis).mean();
  }
  const T scale = std::max(system.load.cwiseAbs().maxCoeff(), std::numeric_limits<T>::min());
  return {{system.indices, coefficients, system.box, system.basis},
          {count > 0 ? greatest.maxCoeff() / least.minCoeff() : T(1), system.gram_kappa,
           residual.cwiseAbs().maxCoeff() / scale, system.integral_error}};
}

#define INSTANTIATE(T) template HybridSolution<T> solve(const HybridSystem<T>&);
HYPERCHEB_FOR_EACH_REAL(INSTANTIATE)

}  // namespace hypercheb
