#include "stochastic/collocation/envelope.hpp"

#include <algorithm>

#include "approximation/validation.hpp"
#include "formula/compiled.hpp"
#include "machine/parallel.hpp"

namespace hypercheb::stochastic {
namespace {

using formula::Interval;

Matrix<double> on_grid(const Mesh& grid, const Vector<double>& values) {
  return values.reshaped(grid.cells(0) + 1, grid.cells(1) + 1);
}

/// Of f on the cell around each vertex: from enclosures for a formula, and else from more samples.
Envelope cell_ranges(const Function<double>& f, const Mesh& grid, const Envelope& samples) {
  const Box<double>& box = grid.box();
  const Matrix<double> centres = grid.points();
  const auto moved = [&](Index vertex, int axis, double part) {
    return std::clamp(centres(vertex, axis) + part * grid.width(axis), box.lower()[axis],
                      box.upper()[axis]);
  };
  Envelope ranges = samples;
  if (const auto* compiled = formula::formula_of(f)) {
    const formula::Expression& expression = *compiled->expression;
    parallel_runs(centres.rows(), 1024, true, [&](Index first, Index count) {
      for (Index k = first; k < first + count; ++k) {
        formula::Cell cell;
        for (const int q : expression.axes()) cell.push_back({moved(k, q, -0.5), moved(k, q, 0.5)});
        const Interval range = expression.enclosures(cell)[expression.root()];
        ranges.least(k) = std::min(ranges.least(k), range.lower);
        ranges.greatest(k) = std::max(ranges.greatest(k), range.upper);
      }
    });
    return ranges;
  }
  const Matrix<double> offsets = validation_points<double>(box.dim(), 0, 8) / 2;
  for (const auto& offset : offsets.rowwise()) {
    const Matrix<double> points = Matrix<double>::NullaryExpr(
        centres.rows(), centres.cols(),
        [&](Index k, Index q) { return moved(k, static_cast<int>(q), offset[q]); });
    const Matrix<double> values = on_grid(grid, f.values(points));
    ranges = {ranges.least.cwiseMin(values), ranges.greatest.cwiseMax(values)};
  }
  return ranges;
}

/// No sample is taken at a vertex of the mesh itself, so what is hidden around one goes to the
/// midpoint beside it.
void pass_to_midpoints(Envelope& cells, const Envelope& around) {
  for (Index j = 0; j < cells.least.cols(); j += 2) {
    for (Index i = 0; i < cells.least.rows(); i += 2) {
      const Index next = i > 0 ? i - 1 : 1;
      if (cells.least(i, j) < around.least(i, j)) {
        cells.least(next, j) = std::min(cells.least(next, j), cells.least(i, j));
      }
      if (cells.greatest(i, j) > around.greatest(i, j)) {
        cells.greatest(next, j) = std::max(cells.greatest(next, j), cells.greatest(i, j));
      }
    }
  }
}

}  // namespace

Envelope Envelope::widened(Index radius) const {
  Envelope result = *this;
  for (Index j = 0; j < least.cols(); ++j) {
    for (Index i = 0; i < least.rows(); ++i) {
      const auto rows =
          Eigen::seq(std::max<Index>(i - radius, 0), std::min(i + radius, least.rows() - 1));
      const auto cols =
          Eigen::seq(std::max<Index>(j - radius, 0), std::min(j + radius, least.cols() - 1));
      result.least(i, j) = least(rows, cols).minCoeff();
      result.greatest(i, j) = greatest(rows, cols).maxCoeff();
    }
  }
  return result;
}

Envelope bounding_data(const Function<double>& f, const Mesh& grid, const Vector<double>& samples,
                       const Interval& seen, Index spread) {
  const Envelope plain{on_grid(grid, samples), on_grid(grid, samples)};
  const Envelope around = plain.widened(3);
  Envelope cells = cell_ranges(f, grid, plain);
  pass_to_midpoints(cells, around);
  // A smooth function varies over one cell by a sixth of what it does over the samples around it.
  const Matrix<double> range = cells.greatest - cells.least;
  const auto is_rough = 2 * range.array() > (around.greatest - around.least).array();
  // Closing and opening remove a dip or a ridge of under five samples, but leave a plain jump.
  const Envelope near = plain.widened(2), broad = Envelope{near.greatest, near.least}.widened(3);
  const auto is_thin =
      4 * (broad.least - cells.least).cwiseMax(cells.greatest - broad.greatest).array() >
      range.array();
  const auto cells_where = [&](const auto& holds) {
    return Envelope{holds.select(cells.least.cwiseMax(seen.lower), seen.upper),
                    holds.select(cells.greatest.cwiseMin(seen.upper), seen.lower)};
  };
  const Envelope rough = cells_where(is_rough),
                 thin = cells_where(is_rough && is_thin).widened(spread);
  return {plain.least.cwiseMin(rough.least).cwiseMin(thin.least),
          plain.greatest.cwiseMax(rough.greatest).cwiseMax(thin.greatest)};
}

}  // namespace hypercheb::stochastic
