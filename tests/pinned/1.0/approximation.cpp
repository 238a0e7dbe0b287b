// The topic approximation, and its files.
#include <hypercheb/approximation/adaptive.hpp>
#include <hypercheb/approximation/expansion.hpp>
#include <hypercheb/approximation/projection.hpp>
#include <hypercheb/approximation/rule.hpp>
#include <hypercheb/approximation/samples.hpp>
#include <hypercheb/approximation/statistics.hpp>
#include <hypercheb/formula/formula.hpp>
#include <hypercheb/io/expansion_file.hpp>

#include "client.hpp"

using namespace hypercheb;

namespace client {
namespace {

/// On [0, 2]² it has the mean 7/3.
template <Real T>
T cubic(const Vector<T>& x) {
  return x[0] * x[0] * x[1] + x[1];
}

template <Real T>
Box<T> square() {
  return Box<T>(2, T(0), T(2));
}

template <Real T>
bool is_cubic(const Expansion<T>& f) {
  const double tolerance = 1e4 * static_cast<double>(epsilon<T>());
  return close_to(f(vector_of<T>({0.5, 1.5})), 1.875, tolerance) &&
         close_to(f.mean(), T(7) / 3, tolerance);
}

template <Real T>
void expansions() {
  // 1 + 2T₁(ξ) + 3T₂(ξ), with ξ = x/2 − 1.
  const IndexSet set = IndexSet::total(1, 2);
  const Expansion<T> f(set, vector_of<T>({1, 2, 3}), Box<T>(1, T(0), T(4)));
  CHECK(f.dim() == 1 && f.indices() == set && f.coefficients()[2] == 3);
  CHECK(f.box().upper()[0] == 4 && f.basis() == Basis::chebyshev);
  CHECK(close_to(f(vector_of<T>({3})), 0.5) && close_to(f.gradient(vector_of<T>({3}))[0], 4));
  CHECK(close_to(f.values(row_of<T>({4}))[0], 6) && close_to(f.gradients(row_of<T>({4}))(0, 0), 7));
  CHECK(close_to(f.mean(), 0) && close_to(f.integral(), 0));
  const Expansion<T> g = f.in_basis(Basis::legendre);
  CHECK(g.basis() == Basis::legendre && close_to(g.coefficients()[2], 4));
  CHECK(
      close_to(Expansion<T>(set, vector_of<T>({1, 2, 3}), f.box(), Basis::legendre).integral(), 4));
  CHECK_THROWS(InputError, f(vector_of<T>({5})));

  save(scratch() / "f.h5", g);
  const Expansion<T> loaded = load_expansion<T>(scratch() / "f.h5");
  CHECK(loaded.basis() == Basis::legendre && loaded.coefficients() == g.coefficients());
  CHECK_THROWS(FileError, load_expansion<T>(scratch() / "absent.h5"));
}

template <Real T>
void rules() {
  const IndexSet set = IndexSet::total(2, 3), tensor = IndexSet::tensor(2, 2);
  const Rule<T> scattered = least_squares_rule<T>(set), grid = interpolation_rule<T>(set);
  CHECK(scattered.indices() == set && scattered.size() == 25 && scattered.gram_kappa() > 1);
  CHECK(grid.size() == 10 && grid.gram_kappa() == 1);
  const RuleOptions options{.points = PointKind::sobol, .oversampling = 4, .seed = 3};
  for (const Rule<T>& rule :
       {scattered, grid, least_squares_rule<T>(set, options), make_rule<T>(set, options),
        make_rule<T>(tensor, {.points = PointKind::gauss}),
        interpolation_rule<T>(tensor, PointKind::lobatto)}) {
    CHECK(is_cubic(fit(rule, cubic<T>, square<T>())));
  }
  CHECK(close_to(fit(grid, [](const auto& x) { return x[0] * x[0]; }).integral(), T(4) / 3));

  const Matrix<T> points = grid.points();
  CHECK(grid.points(3, 2).rows() == 2 && grid.points(3, 2)(1, 1) == points(4, 1));
  const Vector<T> values = Function<T>(cubic<T>).values(points);
  // x²y + y = (3/2)·T₁(y) + (1/2)·T₂(x)T₁(y)
  const Member linear = set.find(std::vector{0, 1}).value();
  const auto applied = [&](const Matrix<T>& weights, Index column) {
    return values.dot(Vector<T>(weights.col(column)));
  };
  CHECK(close_to(grid.coefficients(values)[linear], 1.5));
  CHECK(close_to(applied(grid.weights(Matrix<T>::Ones(10, 1)), 0), 2));
  CHECK(close_to(applied(coefficient_weights(grid), linear), 1.5));
  CHECK(close_to(applied(load_weights(grid), linear), T(16) / 9));
  CHECK(close_to(integral_weights(grid, Box<T>(2, T(0), T(3))).sum(), 9));
}

template <Real T>
void adaptive_fits() {
  const auto f = [](const Vector<T>& x) { return exp(T(x[0] + x[1] / 2)); };
  const Box<T> box(2, T(0), T(1));
  const double tolerance = precision_of<T> == Precision::binary128 ? 1e-20 : default_tolerance<T>;
  const AdaptiveOptions<T> options{.tolerance = tolerance,
                                   .absolute_tolerance = 0,
                                   .max_samples = 100'000,
                                   .check_points = row_of<T>({1, 0.5})};
  const AdaptiveFit<T> found = fit_adaptive(f, box, options);
  const Expansion<T>& expansion = found.expansion;
  CHECK(found.converged && found.stop == Stop::converged);
  CHECK(found.magnitude > 3 && found.magnitude < 5 && found.error_estimate <= 10 * tolerance);
  CHECK(found.validation_samples >= 0 && found.validation_samples < found.samples);
  CHECK(close_to(expansion(vector_of<T>({1, 0.5})), exp(T(1.25)), 10 * tolerance));
  CHECK(close_to(expansion.integral(), 2 * (exp(T(1)) - 1) * (exp(T(0.5)) - 1), 10 * tolerance));
  CHECK(fit_adaptive(cubic<T>, square<T>()).converged);
  const Function<T> typed = Formula("x^2*y + y", 2).function<T>();
  CHECK(is_cubic(fit_adaptive(typed, square<T>(), {.tolerance = 1e-4}).expansion));
}

void a_fit_that_stops_short() {
  const auto rough = [](const auto& x) { return std::sin(1e6 * x[0] * x[1]); };
  const auto found = fit_adaptive(rough, Box<double>(2), {.max_samples = 5000});
  const std::vector<std::string> warnings = found.warnings();
  CHECK(!found.converged && !warnings.empty() && found.error_estimate > 0.1);
  CHECK(found.stop == Stop::budget || found.stop == Stop::plateau || found.stop == Stop::degree);
  const auto tiny = [](const auto& x) { return 1e-9 * std::abs(x[0] - x[1]); };
  CHECK(fit_adaptive(tiny, Box<double>(2), {.absolute_tolerance = 1e-6}).converged);
  CHECK_THROWS(InputError, fit_adaptive(rough, Box<double>(2), {.tolerance = 1e-30}));
}

template <Real T>
void sample_fits() {
  const Box<T> box = square<T>();
  const Function<T> f = cubic<T>;
  const Matrix<T> points = box.from_reference(chebyshev_points<T>(PointKind::halton, 2, 60));
  const SampleFit<T> chosen = fit_samples(points, f.values(points), box);
  CHECK(is_cubic(chosen.expansion) && !chosen.interpolates);
  CHECK(chosen.error_at_samples < 0.01 && chosen.error_estimate < 0.01);
  const std::optional<int> level = chosen.level;
  CHECK(level.value_or(3) >= 2);
  const IndexSet set = IndexSet::total(2, 3);
  const SampleOptions options{.indices = set, .shape = Shape::total};
  const SampleFit<T> given = fit_samples(points, f.values(points), box, options);
  CHECK(is_cubic(given.expansion) && given.expansion.indices() == set);
  CHECK(is_cubic(fit_samples(points, f.values(points), box, {.shape = Shape::cross}).expansion));

  const Matrix<T> grid = box.from_reference(interpolation_rule<T>(IndexSet::total(2, 5)).points());
  const SampleFit<T> interpolant = fit_samples(grid, f.values(grid), box);
  CHECK(is_cubic(interpolant.expansion) && interpolant.interpolates);
}

template <Real T>
void projections_and_statistics() {
  const Expansion<T> f = project(cubic<T>, square<T>(), {2, 1}, Basis::legendre);
  CHECK(is_cubic(f) && is_cubic(project(cubic<T>, square<T>(), {3, 3}, Basis::chebyshev, 6)));
  const std::vector<Vector<T>> axes{vector_of<T>({0.5, 1}), vector_of<T>({1.5, 2})};
  CHECK(grid_points(axes)(1, 0) == 1 && grid_points(axes)(1, 1) == 1.5);
  CHECK(close_to(values_on_grid(f, axes)[1], 3));

  // On [−1, 1]², x, 2y and 3xy have the variances 1/3, 4/3 and 1.
  const auto mixed = [](const Vector<T>& x) { return 5 + x[0] + 2 * x[1] + 3 * x[0] * x[1]; };
  const Expansion<T> g = project(mixed, Box<T>(2), {1, 1}, Basis::chebyshev);
  const Statistics<T> found = statistics(g);
  CHECK(close_to(found.mean, 5) && close_to(found.variance, T(8) / 3));
  CHECK(close_to(found.sobol_first[0], 0.125) && close_to(found.sobol_total[1], 0.875));
  const auto [mean, variance, first, total] = statistics(g);
  CHECK(mean == found.mean && variance == found.variance);
  CHECK(close_to(first[1], 0.5) && close_to(total[0], 0.5));
}

}  // namespace

void check_approximation() {
  IN_EACH_PRECISION(expansions);
  IN_EACH_PRECISION(rules);
  IN_EACH_PRECISION(adaptive_fits);
  IN_EACH_PRECISION(sample_fits);
  IN_EACH_PRECISION(projections_and_statistics);
  a_fit_that_stops_short();
}

}  // namespace client
