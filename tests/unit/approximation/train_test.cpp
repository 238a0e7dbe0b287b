#include "hypercheb/approximation/train.hpp"

#include <atomic>

#include "hypercheb/approximation/adaptive.hpp"
#include "hypercheb/approximation/fit.hpp"
#include "hypercheb/formula/formula.hpp"
#include "test.hpp"

namespace hypercheb::test {
namespace {

constexpr FitMethod train = FitMethod::train;

int largest_rank(const Field<double>& f) {
  const std::vector<int> ranks = train_shape(f).value().ranks;
  return *std::ranges::max_element(ranks);
}

/// The mean of exp(−k (x − c)²) on [0, 1].
double gaussian_mean(double k, double c) {
  return sqrt(pi<double>() / k) / 2 * (std::erf(sqrt(k) * (1 - c)) + std::erf(sqrt(k) * c));
}

/// The mean of 1/(1 + Σx) on [0, 1]^dim is ∫ exp(−t) ((1 − exp(−t))/t)^dim dt; here by steps in ln
/// t.
double reciprocal_mean(int dim) {
  double sum = 0;
  for (int k = -400; k < 40; ++k) {
    const double t = exp(k / 10.0);
    sum += t * exp(-t) * std::pow(-std::expm1(-t) / t, dim) / 10;
  }
  return sum;
}

const auto reciprocal = [](const Vector<double>& x) { return 1 / (1 + x.sum()); };

}  // namespace

TEMPLATE_LIST_TEST_CASE("a train has the values, slopes and moments of a wave", "[approximation]",
                        Reals) {
  using T = TestType;
  const int dim = 5;
  const Vector<T> rates = Vector<T>::LinSpaced(dim, T(1), T(2));
  const auto wave = [&](const Vector<T>& x) -> T { return cos(rates.dot(x)); };
  const T tolerance = 10'000 * epsilon<T>();
  const Field<T> f =
      fit(wave, Box<T>(dim), {.tolerance = static_cast<double>(tolerance), .method = train});
  REQUIRE(f.accuracy().converged());
  CHECK(train_shape(f).value().ranks == std::vector<int>(dim - 1, 2));

  const Matrix<T> points = random_matrix<T>(37, dim, 1);
  const Vector<T> angles = points * rates;
  CHECK(distance(f.values(points), angles.array().cos().matrix()) <= tolerance);
  CHECK(distance(f.gradients(points), -angles.array().sin().matrix() * rates.transpose()) <=
        100 * tolerance);

  // With s and d the means of cos(a x) and cos(2a x) on each axis, E f = ∏ s and E f² = (1 + ∏
  // d)/2.
  const Vector<T> s = rates.array().sin() / rates.array();
  const Vector<T> d = (2 * rates.array()).sin() / (2 * rates.array());
  const T mean = s.prod(), square = (1 + d.prod()) / 2, variance = square - mean * mean;
  const Statistics<T> found = statistics(f);
  CHECK(near(found.mean, mean, f.accuracy().mean_error_estimate.value() * 3));
  CHECK(near(found.variance, variance, tolerance));
  for (int q = 0; q < dim; ++q) {
    const T alone = (1 + d[q]) / 2 * mean * mean / (s[q] * s[q]) - mean * mean;
    CHECK(near(found.sobol_first[q], alone / variance, tolerance));
    CHECK(near(found.sobol_total[q], (square - s[q] * s[q] * (1 + d.prod() / d[q]) / 2) / variance,
               tolerance));
  }
}

TEST_CASE("a train is right at the corners, or says that it covers only the bulk",
          "[approximation]") {
  const Box<double> box(30, 0, 1);
  const Matrix<double> corner = Matrix<double>::Zero(1, 30);
  const Field<double> whole = fit(reciprocal, box, {.tolerance = 1e-8});
  REQUIRE(whole.accuracy().converged());
  CHECK(near(whole.values(corner)[0], 1, 1e-8));
  CHECK(evaluate(whole, corner).warnings.empty());

  const Field<double> bulk = fit(reciprocal, box, {.tolerance = 1e-8, .cover = Cover::bulk});
  CHECK(bulk.accuracy().converged());
  CHECK(bulk.accuracy().samples < whole.accuracy().samples);
  CHECK(evaluate(bulk, corner).warnings.size() == 1);
  CHECK(evaluate(bulk, box.from_reference(random_matrix<double>(5, 30, 2))).warnings.empty());

  const Field<double> short_of_samples =
      fit(reciprocal, box, {.tolerance = 1e-6, .max_samples = 20'000, .method = train});
  for (const Field<double>& f : {whole, bulk, short_of_samples}) {
    CHECK(near(f.mean(), reciprocal_mean(30), 3 * f.accuracy().mean_error_estimate.value()));
  }
}

TEST_CASE("every sample is counted, and none is taken beyond the budget", "[approximation]") {
  for (const FitMethod method : {FitMethod::automatic, train}) {
    for (const Index budget : {8, 50, 700, 4'000, 9'000, 30'000}) {
      CAPTURE(name(method), budget);
      std::atomic<Index> count = 0;
      const auto counted = [&](const Vector<double>& x) { return ++count, reciprocal(x); };
      const Field<double> f = fit(Function<double>(counted, Threads::many), Box<double>(20, 0, 1),
                                  {.tolerance = 1e-12, .max_samples = budget, .method = method});
      CHECK(f.accuracy().missed());
      CHECK(f.accuracy().samples == count.load());
      CHECK(count <= budget);
    }
  }
}

TEST_CASE("a second peak is found, and a tiny mean keeps its digits", "[approximation]") {
  for (const int dim : {20, 60}) {
    const auto peaks = [](const Vector<double>& x) {
      return exp(-30 * (x.array() - 0.25).square().sum()) +
             exp(-30 * (x.array() - 0.8).square().sum()) / 2;
    };
    const Field<double> f =
        fit(peaks, Box<double>(dim, 0, 1), {.tolerance = 1e-8, .method = train});
    const double mean =
        std::pow(gaussian_mean(30, 0.25), dim) + std::pow(gaussian_mean(30, 0.8), dim) / 2;
    CHECK(f.accuracy().converged());
    CHECK(near(f.mean(), mean, 3 * f.accuracy().mean_error_estimate.value()));
    CHECK(f.accuracy().mean_error_estimate.value() < 1e-8 * mean);
    CHECK(statistics(f).warnings.empty());
  }
}

TEST_CASE("variables that interact are put side by side", "[approximation]") {
  const auto pairs = [](const Vector<double>& x) {
    return exp(x.head(8).dot(x.tail(8)) / 2) + x[0];
  };
  const Field<double> f = fit(pairs, Box<double>(16), {.tolerance = 1e-8, .method = train});
  REQUIRE(f.accuracy().converged());
  CHECK(largest_rank(f) < 20);
  const Matrix<double> points = random_matrix<double>(50, 16, 3);
  CHECK(distance(f.values(points), Function<double>(pairs).values(points)) < 1e-7);
  const Vector<double> x = points.row(0);
  CHECK(near(f.gradient(x)[9], (pairs(x) - x[0]) * x[1] / 2, 1e-6));
  Index dominant = 0;
  statistics(f).sobol_first.maxCoeff(&dominant);
  CHECK(dominant == 0);
}

TEST_CASE("the kinks and jumps of a callable are found, or can be named", "[approximation]") {
  const auto broken = [](const Vector<double>& x) {
    return exp(abs(x[0] - 0.3) + x[2]) + (x[1] > 0.6) * x[3];
  };
  const double mean = (exp(0.3) + exp(0.7) - 2) * (exp(1) - 1) + 0.2;
  const Box<double> box(4, 0, 1);
  const Field<double> found = fit(broken, box);
  const Field<double> named = fit(broken, box, {.breakpoints = {{0, 0.3}, {1, 0.6}}});
  for (const Field<double>& f : {found, named}) {
    CHECK(f.accuracy().converged());
    CHECK(near(f.mean(), mean, 1e-10));
    CHECK(evaluate(f, Matrix<double>{{0.5, 0.6, 0.5, 0.5}}).warnings.size() == 1);
    CHECK(evaluate(f, Matrix<double>{{0.3, 0.5, 0.5, 0.5}}).warnings.empty());
    CHECK(differentiate(f, Matrix<double>{{0.3, 0.5, 0.5, 0.5}}).warnings.size() == 1);
  }
  CHECK(named.accuracy().samples < found.accuracy().samples);
}

TEST_CASE("the choice of form costs little more than the better form", "[approximation]") {
  const Box<double> box(10, 0, 1);
  const auto gentle = [](const Vector<double>& x) { return exp(x[0] * x[1]) + x.squaredNorm(); };
  const Field<double> cheap = fit(gentle, box);
  CHECK(cheap.expansion());
  CHECK(cheap.accuracy().samples <= fit_adaptive(gentle, box).samples);

  const Field<double> chosen = fit(reciprocal, box);
  CHECK(train_shape(chosen));
  CHECK(2 * chosen.accuracy().samples.value() <=
        5 * fit(reciprocal, box, {.method = train}).accuracy().samples.value());
}

TEST_CASE("a train becomes an expansion if few enough members hold it", "[approximation]") {
  const Field<double> f =
      fit(reciprocal, Box<double>(5, 0, 1), {.tolerance = 1e-7, .method = train});
  const Field<double> terms = expanded(f, Basis::legendre);
  REQUIRE(terms.expansion());
  CHECK(terms.expansion()->basis() == Basis::legendre);
  CHECK(terms.accuracy().samples == f.accuracy().samples);
  CHECK(terms.error_estimate() <= 1e-7);
  const Matrix<double> points = f.box().from_reference(random_matrix<double>(2000, 5, 4));
  CHECK(distance(terms.values(points), Function<double>(reciprocal).values(points)) <= 1e-7);
  CHECK(near(terms.mean(), f.mean(), 1e-15));

  for (const char* text : {"exp(-sum(i, x[i]^2))", "abs(x1 - 0.3)"}) {
    CHECK_FALSE(expanded(fit(Formula(text, 40), Box<double>(40))).expansion());
  }
}

}  // namespace hypercheb::test
