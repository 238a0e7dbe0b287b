// The Galerkin projection of a formula: its errors, its coefficients, and its values on a grid.
#include "hypercheb/approximation/projection.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include "base/precision.hpp"
#include "cli/options.hpp"
#include "experiments/experiments.hpp"
#include "hypercheb/formula/formula.hpp"
#include "hypercheb/polynomial/gauss.hpp"

namespace hypercheb::pipeline {
namespace {

template <Real T>
struct Projected {
  explicit Projected(const Settings& settings)
      : box(read_box<T>(settings, read_dim(settings, 1))),
        exact(Formula(settings.text("function"), box.dim(), read_scope(settings)).function<T>()),
        expansion(project(exact, box, std::vector<int>(box.dim(), settings.integer("degree")),
                          read_basis(settings), settings.integer("nodes", 0))) {}

  /// The same reference coordinates on every axis.
  std::vector<Vector<T>> axes(const Vector<T>& reference) const {
    const Matrix<T> mapped = box.from_reference(reference.replicate(1, box.dim()));
    return {mapped.colwise().begin(), mapped.colwise().end()};
  }

  Vector<T> errors(const std::vector<Vector<T>>& grid) const {
    return (values_on_grid(expansion, grid) - exact.values(grid_points(grid))).cwiseAbs();
  }

  Box<T> box;
  Function<T> exact;
  Expansion<T> expansion;
};

/// Both norms of the error, on a Gauss grid much finer than the degree.
template <Real T>
void add_norms(const Settings& settings, const Projected<T>& found, Measurements& measurements) {
  const GaussRule<T> rule = gauss_legendre<T>(3 * settings.integer("degree") + 40);
  const Vector<T> errors = found.errors(found.axes(rule.nodes));
  const Vector<T> weights =
      grid_points(std::vector<Vector<T>>(found.box.dim(), rule.weights / 2)).rowwise().prod();
  // Neither the squares nor the volume need be in range.
  const T largest = errors.maxCoeff(), unit = largest > 0 ? largest : T(1);
  const T root_mean_square = unit * sqrt(weights.dot((errors / unit).cwiseAbs2()));
  const Box<T> roots(Vector<T>::Zero(found.box.dim()),
                     (found.box.upper() - found.box.lower()).cwiseSqrt());
  measurements.add<T>("l2_error", roots.times_volume(root_mean_square));
  measurements.add<T>("max_error", largest);
}

template <Real T>
void add_coefficients(const Projected<T>& found, Measurements& measurements) {
  for (Member k = 0; k < found.expansion.indices().size(); ++k) {
    const std::string row =
        fmt::format("k={}", fmt::join(found.expansion.indices().multi_index(k), ","));
    measurements.add("coefficient", found.expansion.coefficients()[k], row);
    measurements.add<T>("magnitude", abs(found.expansion.coefficients()[k]), row);
  }
}

template <Real T>
void add_grid(const Settings& settings, const Projected<T>& found, Measurements& measurements) {
  const std::vector<Vector<T>> grid =
      found.axes(Vector<T>::LinSpaced(settings.integer("grid"), -1, 1));
  const Matrix<T> points = grid_points(grid);
  const Vector<T> values = values_on_grid(found.expansion, grid), errors = found.errors(grid);
  for (Index i = 0; i < points.rows(); ++i) {
    std::string row;
    for (Index q = 0; q < points.cols(); ++q) {
      row +=
          fmt::format("{}x{}={:.6g}", q > 0 ? " " : "", q + 1, static_cast<double>(points(i, q)));
    }
    measurements.add("value", values[i], row);
    measurements.add("error", errors[i], row);
  }
}

void check_projection(const Settings& settings) {
  const Box<double> box = read_box<double>(settings, read_dim(settings, 1));
  Formula(settings.text("function"), box.dim(), read_scope(settings)).function<double>();
  read_basis(settings);
  read_precision(settings);
  if (settings.integer("degree") < 0) settings.refuse("degree", "cannot be negative");
  const int grid = settings.integer("grid", 2);
  if (grid < 2 || std::pow(grid, box.dim()) > 1e6) {
    settings.refuse("grid", "must give from 2 to a million points");
  }
}

std::vector<std::string> prepare_projection(const Settings& settings, Plan& /*plan*/) {
  check_projection(settings);
  return {};
}

Measurements measure_projection(const Settings& settings, const Inputs& /*inputs*/) {
  check_projection(settings);
  Measurements measurements;
  with_precision(read_precision(settings), [&]<Real T>() {
    const Projected<T> found(settings);
    add_norms(settings, found, measurements);
    add_coefficients(found, measurements);
    if (settings.has("grid")) add_grid(settings, found, measurements);
  });
  return measurements;
}

Yield projection_yield(const Settings& settings) {
  Yield yield{{"l2_error", "max_error", "coefficient", "magnitude"}, {"k"}};
  if (!settings.has("grid")) return yield;
  yield.quantities.insert(yield.quantities.end(), {"value", "error"});
  for (int axis = 1; axis <= read_dim(settings, 1); ++axis)
    yield.row_keys.push_back(fmt::format("x{}", axis));
  return yield;
}

}  // namespace

std::vector<Experiment> projection_experiments() {
  return {{"projection",
           {"function", "let", "dim", "box", "basis", "degree", "nodes", "grid", "precision"},
           prepare_projection,
           measure_projection,
           projection_yield}};
}

}  // namespace hypercheb::pipeline
