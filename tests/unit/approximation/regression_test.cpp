#include "approximation/samples/regression/regression.hpp"

#include <random>

#include "hypercheb/approximation/fit_data.hpp"
#include "test.hpp"

namespace hypercheb::test {
namespace {

/// He_k / √(k!), which are orthonormal for the standard normal law.
template <Real T>
std::vector<Recurrence<T>> hermite(int dim, int degree) {
  std::vector<typename Recurrence<T>::Step> steps;
  steps.reserve(degree);
  for (int k = 0; k < degree; ++k)
    steps.push_back({1 / sqrt(T(k + 1)), T(0), sqrt(T(k) / T(k + 1))});
  return std::vector(dim, Recurrence<T>(steps));
}

Matrix<double> normal_points(Index count, int dim, unsigned seed) {
  std::mt19937_64 random(seed);
  std::normal_distribution<double> normal;
  return Matrix<double>::NullaryExpr(count, dim, [&] { return normal(random); });
}

template <Real T>
T coefficient(const Regression<T>& found, const std::vector<int>& index) {
  return found.series.coefficients[found.series.indices.find(index).value()];
}

}  // namespace

TEMPLATE_LIST_TEST_CASE("a regression finds a sparse polynomial in its own basis",
                        "[approximation]", Reals) {
  using T = TestType;
  // 35 samples are too few for the 56 terms of total degree 3.
  const Matrix<T> x = normal_points(35, 5, 1).cast<T>();
  const Vector<T> y = x.col(0).array().cube() + 2 * x.col(3).array();
  const Regression<T> found = regress<T>(hermite<T>(5, 20), x, y, {});
  CHECK(near(coefficient(found, {3, 0, 0, 0, 0}), sqrt(T(6)), 1000 * epsilon<T>()));
  CHECK(near(coefficient(found, {1, 0, 0, 0, 0}), T(3), 1000 * epsilon<T>()));
  CHECK(near(coefficient(found, {0, 0, 0, 1, 0}), T(2), 1000 * epsilon<T>()));
  CHECK(found.limited_by == Limit::rounding);
}

TEST_CASE("a regression in Hermite polynomials gives lognormal moments", "[approximation]") {
  const Matrix<double> x = normal_points(100, 4, 2);
  const Vector<double> rates{{0.4, 0.2, 0.1, 0.05}};
  const auto found = regress<double>(hermite<double>(4, 20), x, (x * rates).array().exp(), {});
  CHECK(near(found.series.coefficients[0], exp(rates.squaredNorm() / 2), 1e-4));
  CHECK(near(found.series.coefficients.squaredNorm(), exp(2 * rates.squaredNorm()), 1e-3));
  CHECK(found.limited_by == Limit::samples);
}

TEST_CASE("no fold predicts noise, though every point is given twice", "[approximation]") {
  const Matrix<double> x = normal_points(40, 6, 3).replicate(2, 1);
  const Vector<double> y = normal_points(40, 1, 4).replicate(2, 1);
  const auto found = regress<double>(hermite<double>(6, 20), x, y, {});
  CHECK(found.rms_error > 0.85 * sqrt((y.array() - y.mean()).square().mean()));
  REQUIRE(found.held_out.rows() == 80);
  CHECK(found.held_out.col(0) == Vector<double>(y(found.held_out_rows)));
  const Vector<double> errors = found.held_out.col(1) - found.held_out.col(0);
  CHECK(near(found.rms_error, errors.norm() / sqrt(80.0), 1e-12));
}

TEST_CASE("more rows than the preconditioner has all count", "[approximation]") {
  const Index rows = 60'000;
  const Matrix<double> x = normal_points(rows, 2, 5);
  const Vector<double> y = x.col(0) + normal_points(rows, 1, 6);
  const auto found = regress<double>(hermite<double>(2, 1), x, y, {.max_degree = 1});
  // The residual of least squares is orthogonal to the terms. Chance alone gives 1/√rows.
  const Vector<double> residuals = y - coefficient(found, {1, 0}) * x.col(0);
  CHECK(abs(residuals.dot(x.col(0))) / rows < 0.3 / sqrt(double(rows)));
  CHECK(near(found.rms_error, 1.0, 0.05));
}

TEST_CASE("several outputs are fitted each by itself", "[approximation]") {
  const Matrix<double> points = 3 * random_matrix<double>(40, 2, 1);
  Matrix<double> values(40, 2);
  values << points.col(0).cwiseAbs2(), points.col(1).array().sin();
  const Box<double> box = default_box(points);
  CHECK(box.upper()[1] == points.col(1).maxCoeff());
  const Field<double> both = fit_data<double>({points, values, box});
  const Field<double> alone = fit_data<double>({points, values.col(1), box});
  CHECK(both.output("y2").accuracy().held_out == alone.accuracy().held_out);
  CHECK(both.output("y1").error_estimate() < 1e-12);
}

}  // namespace hypercheb::test
