#include "stochastic/fem/mesh_form.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>
#include <utility>

#include "base/largest.hpp"
#include "expansion/variation.hpp"
#include "hypercheb/polynomial/gauss.hpp"
#include "stochastic/fem/location.hpp"

namespace hypercheb::stochastic {
namespace {

/// The mean square of the mean of u over the other axis, which is quadratic in each cell. Rows of u
/// are the vertices along the axis.
double marginal_mean_square(const Matrix<double>& u) {
  const Index cells = u.rows() - 1, across = u.cols() - 1;
  const Vector<double> below = u.leftCols(across).rowwise().mean();
  const Vector<double> above = u.rightCols(across).rowwise().mean();
  const GaussRule<double> rule = gauss_legendre<double>(3);
  double sum = 0;
  for (Index k = 0; k < rule.nodes.size(); ++k) {
    // Across a cell, u is linear from the lower edge to the diagonal, and on to the upper edge.
    const double s = (rule.nodes[k] + 1) / 2;
    const Vector<double> lower = (1 - s) * below.head(cells) + s * below.tail(cells);
    const Vector<double> diagonal = (1 - s) * below.head(cells) + s * above.tail(cells);
    const Vector<double> upper = (1 - s) * above.head(cells) + s * above.tail(cells);
    sum += rule.weights[k] / 2 * ((s * lower + diagonal + (1 - s) * upper) / 2).squaredNorm();
  }
  return sum / static_cast<double>(cells);
}

}  // namespace

MeshForm::MeshForm(Mesh mesh, Vector<double> u) : mesh_(std::move(mesh)), u_(std::move(u)) {
  require_values(mesh_, u_);
}

Matrix<double> MeshForm::gradients(const Matrix<double>& points) const {
  const Matrix<double> reference = box().to_reference(points);
  Matrix<double> result(points.rows(), mesh_.dim());
  for (Index row = 0; row < points.rows(); ++row) {
    const auto [first, second, last, axis, large, small] = locate(mesh_, reference, row);
    result(row, axis) = (u_[second] - u_[first]) / mesh_.width(axis);
    if (mesh_.dim() == 2) result(row, 1 - axis) = (u_[last] - u_[second]) / mesh_.width(1 - axis);
  }
  return result;
}

/// The vertices with the largest second differences.
Matrix<double> MeshForm::features() const {
  Vector<double> bends = Vector<double>::Zero(u_.size());
  for (int axis = 0; axis < mesh_.dim(); ++axis) {
    const Index stride = axis == 0 ? 1 : mesh_.cells(0) + 1, cells = mesh_.cells(axis);
    for (Index k = 0; k < u_.size() && cells > 1; ++k) {
      const Index place = k / stride % (cells + 1);
      const Index inner = k + stride * (std::clamp<Index>(place, 1, cells - 1) - place);
      bends[k] += abs(u_[inner - stride] - 2 * u_[inner] + u_[inner + stride]);
    }
  }
  std::vector<Index> order(u_.size());
  std::iota(order.begin(), order.end(), 0);
  const Index count = std::min<Index>(16, u_.size());
  std::ranges::partial_sort(order, order.begin() + count, std::greater(),
                            [&](Index k) { return bends[k]; });
  order.resize(count);
  return mesh_.points()(order, Eigen::all);
}

double MeshForm::mean() const { return integral(mesh_, u_) / box().volume(); }

hypercheb::Statistics<double> MeshForm::statistics() const {
  const double centre = mean();
  Vector<double> offsets = u_.array() - centre;
  const double unit = std::max(largest(offsets), std::numeric_limits<double>::min());
  offsets /= unit;
  const double whole = std::pow(l2_norm(mesh_, offsets), 2) / box().volume();
  Vector<double> first = Vector<double>::Constant(mesh_.dim(), whole), total = first;
  if (mesh_.dim() == 2) {
    const Matrix<double> grid = offsets.reshaped(mesh_.cells(0) + 1, mesh_.cells(1) + 1);
    first << marginal_mean_square(grid), marginal_mean_square(grid.transpose());
    total = (total - first.reverse()).cwiseMax(0.0);
  }
  return statistics_of<double>(centre, {unit, whole, first, total});
}

Field<double> mesh_field(Mesh mesh, Vector<double> u, Accuracy<double> accuracy) {
  return Field<double>(std::make_shared<const MeshForm>(std::move(mesh), std::move(u)),
                       std::move(accuracy));
}

}  // namespace hypercheb::stochastic
