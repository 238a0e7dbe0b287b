#include "graded/sector.hpp"

#include <fmt/format.h>

#include "base/require.hpp"
#include "hypercheb/core/error.hpp"

namespace hypercheb::graded {
namespace {

using dense::Use;

/// basisᵀ·matrix·basis.
Matrix<double> congruence(const Matrix<double>& matrix, const Matrix<double>& basis) {
  return dense::product<double>(basis, dense::product<double>(matrix, basis), Use::transposed);
}

/// The diagram's angular functions of one degree. They are made orthonormal, or the condition
/// numbers of the angular and the radial Bernstein bases would multiply.
Matrix<double> orthonormal_basis(const PrismaticSpace& space, const Diagram& diagram, int degree) {
  const int dim = space.mesh().dim();
  Matrix<double> basis = elevate(symmetry_basis(diagram, Labels::of_boundary(dim, degree)), dim,
                                 degree, space.element().order);
  if (basis.cols() == 0) return basis;
  Matrix<double> factor = congruence(space.mass().front().angular, basis);
  if (!dense::cholesky(factor)) {
    throw ConvergenceError("rounding has left the angular functions dependent; lower the order");
  }
  Matrix<double> transposed = basis.transpose();
  dense::solve_lower<double>(factor, Use::plain, transposed);
  return transposed.transpose();
}

}  // namespace

Sector::Sector(const PrismaticSpace& space, const Diagram& diagram)
    : radial_order_(space.element().radial_order), angular_basis_(std::ssize(space.labels()), 0) {
  Index count = 0;
  for (Index i = 0; i + 1 < space.radial_size(); ++i) {
    if (i == 0 || space.angular_degree(i) != space.angular_degree(i - 1)) {
      const Matrix<double> basis = orthonormal_basis(space, diagram, space.angular_degree(i));
      count = basis.cols();
      angular_basis_.conservativeResize(Eigen::NoChange, angular_basis_.cols() + count);
      angular_basis_.rightCols(count) = basis;
    }
    partners_.push_back({size_, angular_basis_.cols() - count, count});
    size_ += count;
  }
  add_terms(&Combination::stiffness, space.stiffness());
  add_terms(&Combination::mass, space.mass());
  add_terms(&Combination::coulomb, space.coulomb());
}

void Sector::add_terms(double Combination::*weight, const KroneckerSum& sum) {
  for (const auto& [radial, angular] : sum) {
    terms_.push_back({weight, &radial, congruence(angular, angular_basis_)});
  }
}

BandMatrix Sector::matrix(const Combination& weights) const {
  const Index diagonals = std::min((radial_order_ + 1) * partners_.back().count, size_);
  // A solver holds two such matrices at a time.
  require_memory(2 * 8 * static_cast<double>(size_) * static_cast<double>(diagonals),
                 fmt::format("a symmetry block of {} unknowns", size_),
                 "lower the order or the radial order, or take fewer layers");
  BandMatrix band(size_, std::max<Index>(diagonals - 1, 0));
  for (const Term& term : terms_) {
    for (Index j = 0; j < std::ssize(partners_); ++j) {
      for (Index i = j; i <= j + radial_order_ && i < std::ssize(partners_); ++i) {
        const double factor = weights.*term.weight * (*term.radial)(i, j);
        if (factor == 0) continue;
        const Partners &left = partners_[i], &right = partners_[j];
        for (Index b = 0; b < right.count; ++b) {
          for (Index a = i == j ? b : 0; a < left.count; ++a) {
            band(left.unknown + a, right.unknown + b) +=
                factor * term.angular(left.column + a, right.column + b);
          }
        }
      }
    }
  }
  return band;
}

Vector<double> Sector::restrict_load(const Matrix<double>& load) const {
  const Matrix<double> projected = dense::product<double>(load, angular_basis_);
  Vector<double> restricted(size_);
  for (Index i = 0; const auto& [unknown, column, count] : partners_) {
    restricted.segment(unknown, count) = projected.row(i++).segment(column, count);
  }
  return restricted;
}

Matrix<double> Sector::coefficients(const Vector<double>& unknowns) const {
  Matrix<double> spread = Matrix<double>::Zero(std::ssize(partners_) + 1, angular_basis_.cols());
  for (Index i = 0; const auto& [unknown, column, count] : partners_) {
    spread.row(i++).segment(column, count) = unknowns.segment(unknown, count);
  }
  return dense::product<double>(spread, angular_basis_, Use::plain, Use::transposed);
}

}  // namespace hypercheb::graded
