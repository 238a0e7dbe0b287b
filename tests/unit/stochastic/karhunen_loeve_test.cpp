#include "hypercheb/stochastic/karhunen_loeve.hpp"

#include "hypercheb/polynomial/gauss.hpp"
#include "test.hpp"

namespace hypercheb::test {

using namespace stochastic;

namespace {

GaussRule<double> gauss_on(double lower, double upper, int count) {
  const GaussRule<double> rule = gauss_legendre<double>(count);
  const double radius = (upper - lower) / 2;
  return {lower + radius * (rule.nodes.array() + 1), abs(radius) * rule.weights};
}

double at(const KarhunenLoeve& expansion, int mode, double x1, double x2) {
  return expansion.eigenfunction(mode, Vector<double>::Constant(1, x1),
                                 Vector<double>::Constant(1, x2))(0, 0);
}

/// ∫ C(|x − x′|) φ(x′) dx′, over the four rectangles that meet at the kink x′ = x.
double apply_kernel(const Covariance& covariance, const Box<double>& box,
                    const KarhunenLoeve& expansion, int mode, double x1, double x2) {
  double sum = 0;
  for (const double end1 : {box.lower()[0], box.upper()[0]}) {
    for (const double end2 : {box.lower()[1], box.upper()[1]}) {
      const GaussRule<double> first = gauss_on(x1, end1, 50), second = gauss_on(x2, end2, 50);
      const Matrix<double> phi = expansion.eigenfunction(mode, first.nodes, second.nodes);
      for (Index k = 0; k < phi.size(); ++k) {
        const Index i = k % 50, j = k / 50;
        const double r = std::hypot((first.nodes[i] - x1) / covariance.length_along(0),
                                    (second.nodes[j] - x2) / covariance.length_along(1));
        sum += first.weights[i] * second.weights[j] * phi(i, j) *
               exp(covariance.kernel == Kernel::gaussian ? -r * r : -r);
      }
    }
  }
  return covariance.variance * sum;
}

}  // namespace

TEST_CASE("the Gaussian eigenpairs are the reference ones", "[stochastic]") {
  const std::array values{1.70092015158,    6.98991940183e-1, 6.98991940183e-1, 2.87250246277e-1,
                          1.74697245752e-1, 1.74697245752e-1, 7.17917102923e-2, 7.17917102923e-2,
                          2.96192451409e-2, 2.96192451409e-2, 1.79427162674e-2, 1.21720079620e-2,
                          1.21720079620e-2, 3.74644445192e-3, 3.74644445192e-3, 3.04211843370e-3,
                          3.04211843370e-3, 1.53959871296e-3, 1.53959871296e-3, 5.15779463194e-4};
  const KarhunenLoeve expansion({Kernel::gaussian}, Box<double>(2), 20);
  double amplitudes = 0;
  for (int m = 0; m < 20; ++m) {
    CHECK(near(expansion.eigenvalues()[m] / values[m], 1, 1e-11));
    CHECK(at(expansion, m, 1, 1) > 0);
    amplitudes += sqrt(values[m]) * expansion.sup_norm(m);
  }
  CHECK(near(amplitudes, 5.8045777, 1e-7));
  // Mode 4 is (2, 0): it changes sign along x₁ and not along x₂.
  CHECK(at(expansion, 4, 0, 1) < 0);
  CHECK(at(expansion, 4, 1, 0) > 0);
}

TEST_CASE("the exponential eigenpairs are the reference ones", "[stochastic]") {
  const std::array values{1.61587068097,    4.39517891009e-1, 4.39517891009e-1, 1.81195773641e-1,
                          1.37122356444e-1, 1.26298945941e-1, 7.53012168053e-2, 7.53012168053e-2,
                          5.04295306999e-2, 5.04295306999e-2, 4.06098042802e-2, 3.65213699999e-2,
                          3.35225098122e-2, 2.38763856931e-2, 2.33710619839e-2, 2.27434537967e-2,
                          2.27434537967e-2, 1.82346144573e-2, 1.82346144573e-2, 1.45579957541e-2};
  const std::array norms{0.61843, 0.75891, 0.75891, 0.82220, 1.11673, 0.91214, 0.88427,
                         0.88427, 1.03942, 1.03942, 0.97269, 1.02716, 0.96998, 1.13345,
                         1.13314, 1.01608, 1.01608, 0.99284, 0.99284, 1.01692};
  const KarhunenLoeve expansion({Kernel::exponential}, Box<double>(2), 20);
  for (int m = 0; m < 20; ++m) {
    CHECK(near(expansion.eigenvalues()[m] / values[m], 1, 1e-11));
    CHECK(near(expansion.sup_norm(m), norms[m], 3e-5));
  }
  CHECK(at(expansion, 1, 1, 0.5) > 0);
  CHECK(near(at(expansion, 1, -0.3, 0.6), -at(expansion, 1, 0.3, 0.6), 1e-14));
  CHECK(near(at(expansion, 2, 0.6, 0.3), at(expansion, 1, 0.3, 0.6), 1e-14));
  CHECK_FALSE(expansion.splits_pair());
  CHECK(KarhunenLoeve({Kernel::exponential}, Box<double>(2), 40).splits_pair());
}

TEST_CASE("eigenpairs on a rectangle are orthonormal and solve their equation", "[stochastic]") {
  using Lengths = std::optional<std::array<double, 2>>;
  // The last makes the box a square in units of the lengths.
  const auto [length, lengths] = GENERATE(table<double, Lengths>(
      {{0.15, {}}, {4.0, {}}, {1.0, {{4.0, 0.2}}}, {1.0, {{0.4, 2.0}}}, {1.0, {{1.5, 0.5}}}}));
  const Covariance covariance{GENERATE(Kernel::exponential, Kernel::gaussian), length, 2.5,
                              lengths};
  const Box<double> box(Eigen::Vector2d(0, -1), Eigen::Vector2d(3, 0));
  const KarhunenLoeve expansion(covariance, box, 12);
  const GaussRule<double> first = gauss_on(0, 3, 60), second = gauss_on(-1, 0, 60);
  const Matrix<double> last = expansion.eigenfunction(11, first.nodes, second.nodes);
  for (const int m : {0, 1, 6, 11}) {
    CAPTURE(name(covariance.kernel), covariance.length_along(0), m);
    const Matrix<double> product =
        last.cwiseProduct(expansion.eigenfunction(m, first.nodes, second.nodes));
    CHECK(near(first.weights.dot(product * second.weights), m == 11 ? 1 : 0, 1e-12));
    const double value = expansion.eigenvalues()[m];
    CHECK(near(apply_kernel(covariance, box, expansion, m, 0.7, -0.2),
               value * at(expansion, m, 0.7, -0.2), 2e-5 * value + 1e-14));
  }
}

TEST_CASE("a layered field has the eigenvalues of a line", "[stochastic]") {
  // For exp(−|x − x′|/ℓ) on [−1, 1], λ = 2ℓ/(1 + ℓ²ω²), where ℓω tan ω = 1 or tan ω = −ℓω.
  const double length = 0.3;
  const Covariance covariance{.correlation_lengths = {{1e7, length}}};
  const KarhunenLoeve expansion(covariance, Box<double>(2), 6);
  for (int m = 0; m < 6; ++m) {
    const double omega = sqrt(2 * length / (expansion.eigenvalues()[m] / 2) - 1) / length;
    CHECK(near(omega + std::atan(length * omega), (m + 1) * pi<double>() / 2, 1e-8));
  }
  const auto [kernel, one_length, variance] = covariance;  // As in release 1.0.
  CHECK((kernel == Kernel::exponential && one_length == 1 && variance == 1));
}

TEST_CASE("the eigenvalues add up to the field's variance", "[stochastic]") {
  const KarhunenLoeve expansion({Kernel::gaussian, 2, 3}, Box<double>(2, 0, 3), 150);
  CHECK(near(expansion.eigenvalues().sum(), 3 * 9, 1e-10));
  CHECK(near(expansion.captured_variance(), 1, 1e-11));
  CHECK(expansion.eigenvalues().minCoeff() >= 0);
}

TEST_CASE("a senseless covariance is refused", "[stochastic]") {
  const Box<double> square(2);
  CHECK(throws<InputError>([&] { KarhunenLoeve({.correlation_length = 0}, square, 1); }, "length"));
  CHECK(throws<InputError>([&] { KarhunenLoeve({.variance = -1}, square, 1); }, "variance"));
  CHECK(throws<InputError>([&] { KarhunenLoeve({}, square, 0); }, "modes"));
  CHECK(throws<InputError>([] { KarhunenLoeve({}, Box<double>(3), 1); }, "rectangle"));
}

}  // namespace hypercheb::test
