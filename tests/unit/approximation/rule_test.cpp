#include "hypercheb/approximation/rule.hpp"

#include "approximation/rules/least_squares.hpp"
#include "blas/dense.hpp"
#include "hypercheb/polynomial/gauss.hpp"
#include "polynomials.hpp"

namespace hypercheb::test {
namespace {

template <Real T>
T reproduction_error(const IndexSet& indices, const RuleOptions& options) {
  const auto f = random_expansion(indices, uneven_box<T>(indices.dim()), 5);
  const auto sampled = Function<T>::from_batch([&](const Matrix<T>& x) { return f.values(x); });
  return distance(fit(make_rule<T>(indices, options), sampled, f.box()).coefficients(),
                  f.coefficients());
}

}  // namespace

TEMPLATE_LIST_TEST_CASE("every rule reproduces its polynomials", "[approximation]", Reals) {
  using T = TestType;
  const T rounding = 3000 * epsilon<T>();
  for (int dim = 1; dim <= 5; ++dim) {
    CAPTURE(dim);
    for (const PointKind points : {PointKind::halton, PointKind::sobol, PointKind::leja}) {
      CHECK(reproduction_error<T>(IndexSet::cross(dim, 4), {points}) < rounding);
    }
    for (const PointKind points : {PointKind::gauss, PointKind::lobatto}) {
      CHECK(reproduction_error<T>(IndexSet::tensor(dim, 2), {points}) < rounding);
    }
  }
  for (const PointKind points : {PointKind::random, PointKind::quantized, PointKind::hybrid}) {
    CHECK(reproduction_error<T>(IndexSet::total(3, 4), {points}) < rounding);
  }
}

TEST_CASE("interpolation holds at high degree and in high dimension", "[approximation]") {
  CHECK(reproduction_error<double>(IndexSet::total(1, 200), {PointKind::leja}) < 1e-10);
  CHECK(reproduction_error<double>(IndexSet::hyperbolic(2, 61), {PointKind::leja}) < 1e-11);
  CHECK(reproduction_error<double>(IndexSet::total(2, 150), {PointKind::leja}) < 1e-10);
  CHECK(reproduction_error<double>(IndexSet::total(50, 2), {PointKind::leja}) < 1e-10);
  CHECK(reproduction_error<double>(IndexSet::tensor(1, 300), {PointKind::gauss}) < 1e-11);
  CHECK(reproduction_error<double>(IndexSet::tensor(1, 300), {PointKind::lobatto}) < 1e-11);
}

TEST_CASE("the weights of long lines integrate a polynomial of the set", "[approximation]") {
  const auto f = random_expansion(IndexSet::total(2, 150), uneven_box<double>(2), 5);
  const auto rule = interpolation_rule<double>(f.indices());
  const Vector<double> values = f.values(f.box().from_reference(rule.points()));
  CHECK(near(integral_weights(rule, f.box()).dot(values), f.integral(), 1e-10));
}

TEST_CASE("the explicit weights do what the rule does", "[approximation]") {
  const auto f = [](const auto& x) { return exp(x[0] - x[1] / 2); };
  const GaussRule<double> gauss = gauss_legendre<double>(6);
  for (const PointKind points : {PointKind::halton, PointKind::leja, PointKind::gauss}) {
    const IndexSet indices =
        points == PointKind::gauss ? IndexSet::tensor(2, 4) : IndexSet::cross(2, 5);
    const auto rule = make_rule<double>(indices, {points});
    const auto fitted = fit(rule, f);
    const Vector<double> values = Function<double>(f).values(rule.points());
    const auto apply = [&](const Matrix<double>& weights) {
      return dense::product<double>(weights, values, dense::Use::transposed);
    };
    CHECK(distance(apply(coefficient_weights(rule)), fitted.coefficients()) < 1e-13);
    CHECK(near(apply(integral_weights(rule, fitted.box()))(0), fitted.integral(), 1e-13));

    Vector<double> load = Vector<double>::Zero(indices.size());
    for (int node = 0; node < 36; ++node) {
      const Vector<double> x{{gauss.nodes[node / 6], gauss.nodes[node % 6]}};
      for (Member k = 0; k < indices.size(); ++k) {
        const std::vector<int> m = indices.multi_index(k);
        load[k] += gauss.weights[node / 6] * gauss.weights[node % 6] * fitted(x) *
                   cos(m[0] * acos(x[0])) * cos(m[1] * acos(x[1]));
      }
    }
    CHECK(distance(apply(load_weights(rule)), load) < 1e-13);
  }
}

TEST_CASE("the Gram matrix from moments is the one from panels", "[approximation]") {
  const SetDefinition weighted{
      .shape = Shape::total, .dim = 4, .level = 12, .weights = {1, 2, 1, 1.5}};
  for (const IndexSet& indices :
       {IndexSet::cross(5, 7), IndexSet::tensor(3, 7), IndexSet(weighted)}) {
    const Matrix<double> points = random_matrix<double>(333, indices.dim(), 6);
    const Matrix<double> lower =
        gram_by_moments(indices, points).value().triangularView<Eigen::Lower>();
    CHECK(distance(lower, gram_by_panels(indices, points)) < 1e-11);
  }
}

TEST_CASE("kappa(B) is that of the dense spectrum", "[approximation]") {
  const IndexSet indices = IndexSet::cross(3, 15);
  const auto rule = least_squares_rule<double>(indices);
  const Vector<double> scales = gram_scales<double>(indices);
  const Matrix<double> gram =
      scales.asDiagonal() * gram_by_panels(indices, rule.points()) * scales.asDiagonal();
  const Vector<double> spectrum = dense::symmetric_spectrum(gram, dense::Want::values).values;
  CHECK(rule.size() == 690);
  CHECK(near(rule.gram_kappa() * spectrum[0] / spectrum[275], 1.0, 1e-3));
}

#if HYPERCHEB_HAS_QUAD
TEST_CASE("quad factors in quad where double cannot refine", "[approximation]") {
  const auto f = random_expansion(IndexSet::total(1, 12), Box<quad>(1), 8);
  const Matrix<quad> crowded = random_matrix<quad>(30, 1, 9) / quad(3);
  const LeastSquares<quad> rule(f.indices(), crowded);
  CHECK(!rule.factor().is_coarse());
  CHECK(rule.gram_kappa() > 1e16);
  CHECK(distance(rule.coefficients(f.values(crowded)), f.coefficients()) < 1e-22);
}
#endif

TEST_CASE("a rule that has no meaning is refused", "[approximation]") {
  const IndexSet cross = IndexSet::cross(2, 4);
  CHECK(throws<InputError>([&] { make_rule<double>(cross, {PointKind::gauss}); }, "tensor"));
  CHECK(
      throws<InputError>([&] { make_rule<double>(cross, {.oversampling = 0.5}); }, "oversampling"));
  CHECK(throws<LimitError>([] { least_squares_rule<double>(IndexSet::total(20, 7)); }, "leja"));
}

}  // namespace hypercheb::test
