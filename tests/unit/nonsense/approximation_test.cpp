#include "hypercheb/approximation/adaptive.hpp"
#include "hypercheb/approximation/fit.hpp"
#include "hypercheb/approximation/projection.hpp"
#include "hypercheb/approximation/rule.hpp"
#include "hypercheb/approximation/samples.hpp"
#include "hypercheb/io/expansion_file.hpp"
#include "hypercheb/io/solution_file.hpp"
#include "nonsense.hpp"

namespace hypercheb::test {

TEST_CASE("expansions, solutions and their files refuse nonsense", "[nonsense]") {
  const IndexSet set = IndexSet::total(2, 2);
  CHECK_REFUSED("5 coefficients", Expansion<double>(set, list_of(5), Box<double>(2)));
  CHECK_REFUSED("box in 3", Expansion<double>(set, list_of(6), Box<double>(3)));
  const Expansion<double> f(set, list_of(6, 1), Box<double>(2));
  const Solution<double> u(f);
  for (const Vector<double>& x :
       {list_of(0), list_of(3), list_of(2, 2), list_of(2, not_a_number)}) {
    CHECK_REFUSED("box", f(x));
    CHECK_REFUSED("box", f.gradient(x));
    CHECK_REFUSED("box", u(x));
    CHECK_REFUSED("box", u.gradients(x.transpose()));
  }
  CHECK(f.values(filled(0, 2)).size() == 0);
  CHECK(f.gradients(filled(0, 2)).size() == 0);
  CHECK_THROWS_AS(save("", f), FileError);
  CHECK_THROWS_AS(load_expansion<double>(""), FileError);
  CHECK_THROWS_AS(load_solution<double>("."), FileError);
}

TEST_CASE("rules refuse nonsense", "[nonsense]") {
  const IndexSet set = IndexSet::total(2, 2);
  CHECK_REFUSED("method", Rule<double>(nullptr));
  CHECK_REFUSED("tensor", interpolation_rule<double>(set, PointKind::gauss));
  CHECK_REFUSED("halton", interpolation_rule<double>(set, PointKind::halton));
  CHECK_REFUSED("leja", least_squares_rule<double>(set, {.points = PointKind::leja}));
  for (const double oversampling : {0.5, not_a_number, infinite}) {
    CHECK_REFUSED("oversampling", make_rule<double>(set, {.oversampling = oversampling}));
  }
  for (const Rule<double>& rule :
       {least_squares_rule<double>(set), interpolation_rule<double>(set)}) {
    CHECK_REFUSED("no run", rule.points(-1, 1));
    CHECK_REFUSED("no run", rule.points(0, -1));
    CHECK_REFUSED("no run", rule.points(1, most_index));
    CHECK_REFUSED("values", rule.coefficients(list_of(1)));
    CHECK_REFUSED("rows", rule.weights(filled(1, 1)));
    CHECK_REFUSED("axes", fit(rule, 1.0, Box<double>(3)));
    CHECK_REFUSED("finite", fit(rule, not_a_number));
    CHECK_REFUSED("axes", integral_weights(rule, Box<double>(1)));
    CHECK_TOO_LARGE(integral_weights(rule, Box<double>(2, 0, 1e200)));
  }
}

TEST_CASE("fits refuse nonsense", "[nonsense]") {
  const Box<double> box(2);
  for (const double tolerance : {-1.0, 1e-30, 2.0, not_a_number}) {
    CHECK_REFUSED("tolerance", fit_adaptive(1.0, box, {.tolerance = tolerance}));
  }
  CHECK_REFUSED("samples", fit_adaptive(1.0, box, {.max_samples = -1}));
  CHECK_REFUSED("coordinates", fit_adaptive(1.0, box, {.check_points = filled(1, 3)}));
  CHECK_REFUSED("outside", fit_adaptive(1.0, box, {.check_points = filled(1, 2, 5)}));

  const Matrix<double> points = random_matrix<double>(20, 2, 1);
  CHECK_REFUSED("value", fit_samples(points, list_of(19), box));
  CHECK_REFUSED("finite", fit_samples(points, list_of(20, not_a_number), box));
  CHECK_REFUSED("point", fit_samples(filled(0, 2), list_of(0), box));
  CHECK_REFUSED("coordinates", fit_samples(filled(20, 1), list_of(20), box));
  CHECK_REFUSED("outside", fit_samples(filled(20, 2, not_a_number), list_of(20), box));
  CHECK_REFUSED("tolerance", fit_samples(points, list_of(20), box, {.tolerance = -1}));
  CHECK_REFUSED("dimension", fit_samples(points, list_of(20), box, {IndexSet::total(3, 1)}));
}

TEST_CASE("trains refuse nonsense", "[nonsense]") {
  const Box<double> box(2);
  const FitMethod train = FitMethod::train;
  CHECK_REFUSED("method", parse_fit_method(""));
  CHECK_REFUSED("cover", parse_cover("all"));
  CHECK_REFUSED("samples", fit(1.0, box, {.max_samples = -1, .method = train}));
  CHECK_REFUSED("outside", fit(1.0, box, {.check_points = filled(1, 2, 5), .method = train}));
  CHECK_REFUSED("finite", fit(not_a_number, box, {.method = train}));
  CHECK_REFUSED("axis", fit(1.0, box, {.breakpoints = {{2, 0}}}));
  CHECK_REFUSED("outside", fit(1.0, box, {.breakpoints = {{0, not_a_number}}}));

  const Field<double> f = fit(1.0, box, {.method = train});
  for (const Vector<double>& x : {list_of(3), list_of(2, 2), list_of(2, not_a_number)}) {
    CHECK_REFUSED("box", f(x));
    CHECK_REFUSED("box", f.gradient(x));
  }
  CHECK(f.values(filled(0, 2)).size() == 0);
  CHECK(f.gradients(filled(0, 2)).size() == 0);
  CHECK_FALSE(train_shape(expanded(fit(1.0, box, {.method = FitMethod::sparse}))));
}

TEST_CASE("projections refuse nonsense", "[nonsense]") {
  const Box<double> box(2);
  CHECK_REFUSED("each axis", project(1.0, box, {1}, Basis::legendre));
  CHECK_REFUSED("degree", project(1.0, box, {1, -1}, Basis::legendre));
  for (const int nodes : {-1, 1, most_int}) {
    CHECK_REFUSED("nodes", project(1.0, box, {1, 1}, Basis::chebyshev, nodes));
  }
  const Expansion<double> f = project(1.0, box, {1, 1}, Basis::legendre);
  CHECK_REFUSED("coordinates", values_on_grid(f, {list_of(2)}));
  CHECK_REFUSED("outside", values_on_grid(f, {list_of(2), list_of(2, not_a_number)}));
  CHECK_TOO_LARGE(grid_points(std::vector(100, list_of(2))));
}

}  // namespace hypercheb::test
