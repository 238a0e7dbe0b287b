#include "hypercheb/stochastic/karhunen_loeve.hpp"

#include <fmt/format.h>

#include <array>

#include "base/names.hpp"
#include "base/require.hpp"
#include "hypercheb/core/error.hpp"
#include "hypercheb/core/limits.hpp"
#include "stochastic/random_field/covariance_galerkin.hpp"
#include "stochastic/random_field/tensor_grid.hpp"

namespace hypercheb::stochastic {
namespace {

constexpr std::array<std::string_view, 2> kernel_names{"exponential", "gaussian"};

constexpr double widest_ratio = 1e9;

void check_lengths(const Covariance& covariance, const Box<double>& box) {
  for (const int axis : {0, 1}) {
    // Below this the leading eigenvalues are too close for their functions to be told apart.
    const double shortest =
        2e-4 * (covariance.correlation_lengths ? box.half_width(axis)
                                               : std::max(box.half_width(0), box.half_width(1)));
    const double length = covariance.length_along(axis);
    if (!(length >= shortest && isfinite(length))) {
      throw InputError(fmt::format(
          "the correlation length{} must be finite, and on this box at least {:g}, not {}",
          covariance.correlation_lengths ? fmt::format(" along x{}", axis + 1) : "", shortest,
          length));
    }
  }
  const double ratio = covariance.length_along(0) / covariance.length_along(1);
  if (std::max(ratio, 1 / ratio) > widest_ratio) {
    throw InputError(
        fmt::format("one correlation length may be at most {:g} times the other", widest_ratio));
  }
}

void check(const Covariance& covariance, const Box<double>& box, int modes) {
  if (box.dim() != 2) {
    throw InputError(fmt::format("a random field needs a rectangle, not {}", box.text()));
  }
  require_between("the number of modes", modes, 1, max_dim);
  check_lengths(covariance, box);
  if (!(covariance.variance >= 0 && isfinite(covariance.variance))) {
    throw InputError(
        fmt::format("the variance must be finite and at least 0, not {}", covariance.variance));
  }
}

/// The polynomials of unit norm on a side of the box.
Matrix<double> side_basis(const Box<double>& box, int axis, const Vector<double>& x, Index size) {
  const double half_width = box.half_width(axis);
  // A polynomial says nothing outside its side, so such a point is refused.
  Matrix<double> points = box.lower().transpose().replicate(x.size(), 1);
  points.col(axis) = x;
  box.to_reference(points);
  return orthonormal_legendre((x.array() - box.centre(axis)) / half_width, size - 1) /
         sqrt(half_width);
}

}  // namespace

std::string_view name(Kernel kernel) { return kernel_names.at(static_cast<std::size_t>(kernel)); }

Kernel parse_kernel(std::string_view text) {
  return parse_name<Kernel>("covariance", text, kernel_names);
}

double Covariance::length_along(int axis) const {
  require_axis(axis, 2);
  return correlation_lengths ? (*correlation_lengths)[axis] : correlation_length;
}

KarhunenLoeve::KarhunenLoeve(const Covariance& covariance, const Box<double>& box, int modes)
    : box_(box) {
  check(covariance, box, modes);
  std::vector<Eigenpair> pairs = leading_eigenpairs(covariance, box, modes + 1);
  const double next = pairs.at(modes).value;
  splits_pair_ = next == pairs[modes - 1].value && next > 1e-12 * pairs[0].value;
  eigenvalues_.resize(modes);
  for (int m = 0; m < modes; ++m) {
    eigenvalues_[m] = covariance.variance * pairs[m].value;
    captured_variance_ += pairs[m].value / box.volume();
    coefficients_.push_back(std::move(pairs[m].coefficients));
  }
}

Matrix<double> KarhunenLoeve::eigenfunction(int mode, const Vector<double>& x1,
                                            const Vector<double>& x2) const {
  require_between("the mode", mode, 0, size() - 1);
  const Matrix<double>& coefficients = coefficients_[mode];
  return tensor_values(side_basis(box_, 0, x1, coefficients.rows()), coefficients,
                       side_basis(box_, 1, x2, coefficients.cols()));
}

double KarhunenLoeve::sup_norm(int mode) const {
  const GridFunction depth = [&](const Vector<double>& x1, const Vector<double>& x2) {
    return Matrix<double>(-eigenfunction(mode, x1, x2).cwiseAbs());
  };
  return -find_minimum(depth, box_).value;
}

}  // namespace hypercheb::stochastic
