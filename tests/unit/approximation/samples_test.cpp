#include "hypercheb/approximation/samples.hpp"

#include "hypercheb/approximation/rule.hpp"
#include "polynomials.hpp"

namespace hypercheb::test {

TEST_CASE("a grid is recognised in any order and after rounding", "[approximation]") {
  const Box<double> box = uneven_box<double>(3);
  for (const PointKind kind : {PointKind::leja, PointKind::gauss, PointKind::lobatto}) {
    const IndexSet indices =
        kind == PointKind::leja ? IndexSet::hyperbolic(3, 14) : IndexSet::tensor(3, 4);
    const auto f = random_expansion(indices, box, 1);
    const Matrix<double> points =
        box.from_reference(interpolation_rule<double>(indices, kind).points()).colwise().reverse();
    const Matrix<double> rounded = (points * 1e4).array().round() / 1e4;
    const SampleFit<double> fit = fit_samples(rounded, f.values(points), box);
    CHECK(fit.interpolates);
    CHECK(distance(fit.expansion.coefficients(), f.coefficients()) < 1e-12);
  }
}

TEMPLATE_LIST_TEST_CASE("cross-validation finds the degree of a polynomial", "[approximation]",
                        Reals) {
  using T = TestType;
  const auto f = random_expansion(IndexSet::total(2, 4), uneven_box<T>(2), 2);
  const Matrix<T> points = f.box().from_reference(random_matrix<T>(80, 2, 3));
  const SampleFit<T> fit = fit_samples(points, f.values(points), f.box());
  REQUIRE(fit.level == 4);
  CHECK(distance(fit.expansion.coefficients(), f.coefficients()) < 300 * epsilon<T>());
}

TEST_CASE("the estimate is the error of refitting without each sample", "[approximation]") {
  const Box<double> box(2);
  const Matrix<double> points = random_matrix<double>(30, 2, 4);
  const Vector<double> values = points.rowwise().sum().array().exp();
  const SampleOptions options{IndexSet::total(2, 3)};
  double largest = 0;
  for (Index out = 0; out < 30; ++out) {
    Matrix<double> others = points.topRows(29);
    if (out < 29) others.row(out) = points.row(29);
    const auto refit =
        fit_samples<double>(others, others.rowwise().sum().array().exp(), box, options);
    largest = std::max(largest, abs(refit.expansion(points.row(out).transpose()) - values[out]));
  }
  CHECK(near(fit_samples(points, values, box, options).error_at_samples, largest, 1e-12));
}

TEST_CASE("the estimate follows noise into a part of the box with no samples", "[approximation]") {
  Matrix<double> triangle = random_matrix<double>(300, 2, 6);
  for (auto point : triangle.rowwise()) point *= point.sum() > 0 ? -1 : 1;
  const auto f = random_expansion(IndexSet::total(2, 6), Box<double>(2), 8);
  const Vector<double> noisy = f.values(triangle) + 1e-6 * random_matrix<double>(300, 1, 9);
  const SampleFit<double> fit = fit_samples(triangle, noisy, f.box(), {f.indices()});
  const Matrix<double> everywhere = random_matrix<double>(1000, 2, 7);
  const double error = distance(fit.expansion.values(everywhere), f.values(everywhere));
  CHECK(error > 100 * fit.error_at_samples);
  CHECK(error < 5 * fit.error_estimate);
}

TEST_CASE("replicates are left out together", "[approximation]") {
  const Box<double> box(1);
  const Matrix<double> points =
      Vector<double>::LinSpaced(12, -1, 1).replicate(1, 3).reshaped<Eigen::RowMajor>();
  const Vector<double> values =
      points.array().exp() + 0.01 * random_matrix<double>(36, 1, 1).array();
  const SampleOptions options{IndexSet::total(1, 4)};
  double largest = 0;
  for (Index out = 0; out < 36; out += 3) {
    std::vector<Index> others;
    for (Index row = 0; row < 36; ++row) {
      if (row / 3 != out / 3) others.push_back(row);
    }
    const auto refit = fit_samples<double>(points.col(0)(others), values(others), box, options);
    largest = std::max(largest, distance(refit.expansion.values(points.middleRows(out, 3)),
                                         values.segment(out, 3)));
  }
  CHECK(near(fit_samples(points, values, box, options).error_at_samples, largest, 1e-12));
}

TEMPLATE_LIST_TEST_CASE("a fit says what its samples cannot show", "[approximation]", Reals) {
  using T = TestType;
  Matrix<T> points = random_matrix<T>(40, 2, 1);
  const auto fit = [&] { return fit_samples<T>(points, points.col(0), Box<T>(2)); };
  CHECK(fit().warnings().empty());
  points.col(1) = points.col(0);
  CHECK(fit().doubts.at(0).cause == SampleDoubt::Cause::tied_coordinates);
  for (Index row = 0; row < 40; ++row) points(row, 1) = row % 2 == 0 ? 1 : -1;
  CHECK(fit().doubts.at(0).cause == SampleDoubt::Cause::few_levels);
  CHECK(fit().warnings().size() == 1);

  const auto [f, estimate, at_samples, interpolates, level] = fit();
  CHECK((f.dim() == 2 && estimate > 1000 * at_samples && !interpolates && level == 1));
}

TEST_CASE("the scale of the values does not change the choice of level", "[approximation]") {
  const Matrix<double> points = random_matrix<double>(30, 1, 2);
  for (const double scale : {1e-170, 1e170}) {
    CHECK(fit_samples<double>(points, scale * points.cwiseAbs2(), Box<double>(1)).level == 2);
  }
}

TEST_CASE("samples that cannot determine the basis are refused", "[approximation]") {
  const Matrix<double> diagonal = random_matrix<double>(40, 1, 5).replicate(1, 2);
  const auto fit_level = [&](int level) {
    fit_samples<double>(diagonal, diagonal.col(0), Box<double>(2), {IndexSet::total(2, level)});
  };
  CHECK(throws<InputError>([&] { fit_level(2); }, "only 3 of 6"));
  CHECK(throws<InputError>([&] { fit_level(9); }, "too few samples"));
}

}  // namespace hypercheb::test
