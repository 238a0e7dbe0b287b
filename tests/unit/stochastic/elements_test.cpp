#include "hypercheb/stochastic/diffusion.hpp"
#include "papers/bieri_examples.hpp"
#include "stochastic/fem/wavelets.hpp"
#include "test.hpp"

namespace hypercheb::test {

using namespace stochastic;

namespace {

using Point = Vector<double>;

Box<double> rectangle(double width, double height) {
  return {Eigen::Vector2d(0, 0), Eigen::Vector2d(width, height)};
}

Vector<double> unit(const Mesh& mesh, Index vertex) {
  return Vector<double>::Unit(mesh.vertices(), vertex);
}

double inner_product(const Mesh& mesh, const Vector<double>& u, const Vector<double>& v) {
  return (std::pow(l2_norm(mesh, u + v), 2) - std::pow(l2_norm(mesh, u - v), 2)) / 4;
}

}  // namespace

TEST_CASE("a P1 function keeps its values and integrals under prolongation", "[stochastic]") {
  const Box<double> box = GENERATE(Box<double>(1, 0, 2), rectangle(2, 0.7));
  const Mesh coarse(box, 0, 3), fine = coarse.at_level(2);
  const Vector<double> u = random_matrix<double>(coarse.vertices(), 1, 1);
  const Vector<double> prolonged = prolong(coarse, u, 2);
  CHECK(distance(evaluate(coarse, u, fine.points()), prolonged) < 1e-14);
  CHECK(near(integral(fine, prolonged), integral(coarse, u), 1e-14));
  CHECK(near(l2_norm(fine, prolonged), l2_norm(coarse, u), 1e-14));
  const Vector<double> x1 = coarse.points().col(0);
  CHECK(near(integral(coarse, x1), box.volume(), 1e-14));
  CHECK(near(l2_norm(coarse, x1), sqrt(box.volume() * 4 / 3), 1e-14));
  const Matrix<double> outside = Matrix<double>::Constant(1, box.dim(), 3);
  CHECK_THROWS_AS(evaluate(coarse, u, outside), InputError);
}

TEST_CASE("wavelets are orthogonal to the coarse hats, and know their energy", "[stochastic]") {
  const Mesh coarse(GENERATE(Box<double>(1), rectangle(4, 3)), 0, 3), fine = coarse.at_level(1);
  const Wavelets wavelets(fine);
  const Vector<double> carriers = wavelets.carriers();
  CHECK(carriers.sum() == static_cast<double>(fine.unknowns() - coarse.unknowns()));
  const Vector<double> data = random_matrix<double>(finer_vertices(fine), 1, 2).array() + 2;
  Stencil stencil;
  stencil.assemble(fine, data, data);
  const Vector<double> inverse_energies = wavelets.inverse_energies(stencil);
  const Vector<double> residual = random_matrix<double>(fine.vertices(), 1, 3);
  Vector<double> psi, product, analysed;
  wavelets.analyse(residual, analysed);
  for (Index i = 0; i < fine.vertices(); ++i) {
    if (carriers[i] == 0) continue;
    wavelets.synthesise(unit(fine, i), psi);
    stencil.multiply(psi, product);
    CHECK(near(psi.dot(product) * inverse_energies[i], 1, 1e-13));
    CHECK(near(psi.dot(residual), analysed[i], 1e-14));
    for (Index k = 0, row = coarse.vertex(0, 1); k < coarse.vertices(); ++k) {
      if (!is_interior(coarse, k % row, k / row)) continue;
      CHECK(near(inner_product(fine, psi, prolong(coarse, unit(coarse, k), 1)), 0, 1e-14));
    }
  }
}

TEST_CASE("CG takes the reference numbers of steps on Bieri's benchmark", "[stochastic]") {
  const DiffusionProblem problem = bieri::benchmark();
  const std::vector<std::pair<Preconditioner, std::vector<double>>> references{
      {Preconditioner::hats, {29, 67, 141, 282}},
      {Preconditioner::wavelets_printed, {29, 84, 161, 316}},
      {Preconditioner::wavelets_level, {29, 116, 160, 190}},
      {Preconditioner::wavelets, {22, 57, 70, 75, 74}},
      {Preconditioner::multigrid, {1, 9, 10, 11, 11}}};
  for (const auto& [preconditioner, steps] : references) {
    for (int level = 0; level < std::ssize(steps); ++level) {
      CAPTURE(name(preconditioner), level);
      const int taken = solve(problem, Mesh(Box<double>(2), level), {preconditioner}).iterations;
      CHECK(near<double>(taken, steps[level], 0.1 * steps[level]));
    }
  }
}

TEST_CASE("every preconditioner gives second order with a reaction", "[stochastic]") {
  const Box<double> box = GENERATE(Box<double>(1, 0, 2), rectangle(2, 0.7), rectangle(0.7, 2));
  const auto preconditioner =
      GENERATE(Preconditioner::multigrid, Preconditioner::wavelets, Preconditioner::wavelets_level,
               Preconditioner::wavelets_printed, Preconditioner::hats);
  const Vector<double> k = pi<double>() / box.upper().array();
  const auto across = [&](const Point& x) { return x.size() == 1 ? 1 : sin(k[1] * x[1]); };
  const auto exact = [&](const Point& x) { return sin(k[0] * x[0]) * across(x); };
  const auto reaction = [](const Point& x) { return 30 * x[0]; };
  const double wave = k.squaredNorm();
  const DiffusionProblem problem{[](const Point& x) { return 1 + x[0]; }, reaction,
                                 [&](const Point& x) {
                                   return ((1 + x[0]) * wave + reaction(x)) * exact(x) -
                                          k[0] * cos(k[0] * x[0]) * across(x);
                                 }};
  const auto error = [&](int level) {
    const Mesh mesh(box, level, 4);
    return distance(solve(problem, mesh, {preconditioner, 1e-10}).values,
                    Function<double>(exact).values(mesh.points()));
  };
  CHECK(near(error(2) / error(3), 4, 0.1));
  CHECK(solve(problem, Mesh(box, 0)).iterations == 1);
}

TEST_CASE("on an interval the wavelet steps level off", "[stochastic]") {
  const DiffusionProblem problem{.coefficient = [](const Point& x) { return exp(x[0]); },
                                 .source = 1.0};
  const auto steps = [&](int level, Preconditioner preconditioner) {
    return solve(problem, Mesh(Box<double>(1), level), {preconditioner}).iterations;
  };
  CHECK(steps(9, Preconditioner::wavelets) < 1.3 * steps(5, Preconditioner::wavelets));
  CHECK(steps(9, Preconditioner::wavelets_level) < 1.5 * steps(5, Preconditioner::wavelets_level));
  CHECK(steps(7, Preconditioner::hats) > 3.5 * steps(5, Preconditioner::hats));
}

TEST_CASE("data of the wrong sign and huge meshes are refused", "[stochastic]") {
  const Mesh mesh(Box<double>(2), 0);
  const auto x1 = [](const Point& x) { return x[0]; };
  CHECK(throws<InputError>([&] { solve({.coefficient = x1}, mesh); }, "coefficient is -1 at (-1"));
  CHECK(throws<InputError>([&] { solve({.reaction = x1}, mesh); }, "reaction is -1 at (-1"));
  CHECK(throws<LimitError>([&] { solve({}, mesh.at_level(16)); }, "memory"));
  CHECK(throws<LimitError>([&] { mesh.at_level(100); }, "lower the level"));
}

}  // namespace hypercheb::test
