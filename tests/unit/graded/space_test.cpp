#include "hypercheb/graded/space.hpp"

#include "fixtures.hpp"
#include "graded/facet.hpp"
#include "graded/sector.hpp"
#include "hypercheb/graded/source.hpp"

using namespace hypercheb;
using namespace hypercheb::graded;
using namespace hypercheb::test;

namespace {

/// The coefficients of the coordinate x_q: those of s times those of y_q.
Matrix<double> coordinate(const PrismaticSpace& space, int q) {
  const auto [k, p, centre] = space.element();
  const Matrix<double> vertices = simplex_vertices(space.mesh().dim(), space.mesh().simplex());
  const Vector<double>& radii = space.mesh().radii();
  Matrix<double> c = Matrix<double>::Zero(space.radial_size(), std::ssize(space.labels()));
  for (Index i = 1; i < c.rows(); ++i) {
    const Index cell = (i - 1) / p;
    const double s = std::lerp(cell == 0 ? 0 : radii[cell - 1], radii[cell],
                               static_cast<double>(i - cell * p) / p);
    for (Index a = 0; a < c.cols(); ++a) {
      for (Index v = 0; v < vertices.rows(); ++v) {
        c(i, a) += s * space.labels()[a][v] * vertices(v, q) / k;
      }
    }
  }
  return c;
}

Matrix<double> one(const PrismaticSpace& space) {
  return Matrix<double>::Ones(space.radial_size(), std::ssize(space.labels()));
}

}  // namespace

TEST_CASE("the assembled spaces have the unknowns of the paper's Table 1", "[graded]") {
  const std::array printed{815, 2435, 3469, 4021};
  for (int order = 2; order <= 5; ++order) {
    CHECK(table_space(order, Simplex::paper).size() == printed.at(order - 2));
  }
}

TEST_CASE("the formula, the space and its symmetry blocks agree on the unknowns", "[graded]") {
  const int dim = GENERATE(2, 3, 5), order = GENERATE(1, 2, 6);
  const Simplex simplex = GENERATE(from_range(simplices));
  for (const Element& element : {Element{order, 2}, Element{order, order, Centre::cone}}) {
    const PrismaticSpace space({dim, geometric_radii(1, 2, 2), simplex}, element);
    CHECK(count_unknowns(space.mesh(), element).total == static_cast<double>(space.size()));
    CHECK(count_unknowns(space.mesh(), element).free == static_cast<double>(space.free_size()));
    Index unknowns = 0;
    for (const Diagram& diagram : diagrams(space.mesh(), order)) {
      unknowns += multiplicity(diagram) * Sector(space, diagram).size();
    }
    CHECK(unknowns == space.free_size());
  }
}

TEST_CASE("flat elements integrate 1 and the coordinates exactly", "[graded]") {
  const int dim = GENERATE(2, 3, 4, 9), order = GENERATE(1, 3);
  const Simplex simplex = GENERATE(from_range(simplices));
  const PrismaticSpace space({dim, geometric_radii(0.3, 7, 2), simplex}, {order, 2});
  const double outer = space.mesh().radii()[2];
  const double cone =
      simplex == Simplex::paper ? 1 : std::pow(1 + 1.0 / dim, dim / 2.0) / sqrt(dim + 1);
  const double volume = (dim + 1) * cone * std::pow(outer, dim) / factorial(dim);
  CHECK(near(quadratic_form(space.mass(), one(space)) / volume, 1, 1e-13));
  for (const int q : {0, dim - 1}) {
    const Matrix<double> x = coordinate(space, q);
    const double squares = outer * outer * simplex_vertices(dim, simplex).col(q).squaredNorm();
    CHECK(near(quadratic_form(space.stiffness(), x) / volume, 1, 1e-12));
    CHECK(near(quadratic_form(space.stiffness(), x + one(space)) / volume, 1, 1e-12));
    CHECK(
        near(quadratic_form(space.mass(), x) / volume * (dim + 1) * (dim + 2) / squares, 1, 1e-13));
  }
}

TEST_CASE("spherical elements cover a ball, in every dimension", "[graded]") {
  const int dim = GENERATE(2, 3, 4, 7, 12, 20, max_element_dim);
  const Simplex simplex = GENERATE(from_range(simplices));
  const PrismaticSpace space({dim, geometric_radii(0.5, 3, 1), simplex, Shells::spherical}, {1, 1});
  const double ball = std::pow(4 * pi<double>(), dim / 2.0) / std::tgamma(dim / 2.0 + 1);
  const double rounding = 1e-14 * dim * dim;  // It is amplified by |y|^(−dim), at dim vertices.
  CAPTURE(dim, name(simplex));
  CHECK(near(quadratic_form(space.mass(), one(space)) / ball, 1, rounding));
  CHECK(
      near(quadratic_form(space.coulomb(), one(space)) / ball, dim / (2.0 * (dim - 1)), rounding));
}

TEST_CASE("finer rules leave the mean of 1/|y| alone in the highest dimension", "[graded]") {
  const Simplex simplex = GENERATE(from_range(simplices));
  const auto mean = [&](int steepness) {
    Facet facet(max_element_dim, simplex, 0, steepness);
    const GaussRule<double>& law = facet.distance_law(Exponents(max_element_dim, 0));
    return law.weights.dot(law.nodes.cwiseInverse());
  };
  CHECK(near(mean(1) / mean(10), 1, 1e-12));
}

TEST_CASE("the law of the distance agrees with a product rule on the facet", "[graded]") {
  const Simplex simplex = GENERATE(from_range(simplices));
  const Exponents alpha = GENERATE(Exponents{0, 0, 0}, Exponents{5, 0, 2}, Exponents{1, 9, 14});
  const Matrix<double> v = simplex_vertices(3, simplex);
  const auto [nodes, weights] = gauss_legendre<double>(120);
  double integral = 0, total = 0;
  for (Index i = 0; i < nodes.size(); ++i) {
    for (Index j = 0; j < nodes.size(); ++j) {
      const double b0 = (1 + nodes[i]) / 2, b1 = (1 - b0) * (1 + nodes[j]) / 2, b2 = 1 - b0 - b1;
      const double weight = weights[i] * weights[j] * (1 - b0) * std::pow(b0, alpha[0]) *
                            std::pow(b1, alpha[1]) * std::pow(b2, alpha[2]);
      const auto y = [&](int q) { return b0 * v(0, q) + b1 * v(2, q) + b2 * v(3, q); };
      integral += weight / std::hypot(y(0), y(1), y(2));
      total += weight;
    }
  }
  Facet facet(3, simplex, 1, 1);
  const GaussRule<double>& law = facet.distance_law(alpha);
  CHECK(near(law.weights.dot(law.nodes.cwiseInverse()), integral / total, 1e-13));
}

TEST_CASE("the source problem's solution converges to exp(-|x|) at the optimal rates", "[graded]") {
  const int dim = GENERATE(2, 3, 6);
  const auto solve = [&](int cells) {
    const Vector<double> radii = geometric_radii(32.0 / cells, 1, cells - 1);
    return solve_source_problem({{dim, radii, Simplex::paper, Shells::spherical}, {2, 2}});
  };
  const SourceSolution coarse = solve(128), fine = solve(256);
  CHECK(near(std::log2(coarse.gradient_error / fine.gradient_error), 2, 0.05));
  CHECK(near(std::log2(coarse.value_error / fine.value_error), 3, 0.05));
  // At the radii, quadratic elements err only by a small multiple of the width to the fourth.
  for (const double value : fine.coefficients.row(20)) {
    CHECK(near(value, exp(-1.25), std::pow(0.125, 4) / 50));
  }
}

TEST_CASE("spaces refuse nonsense, and what would not fit", "[graded]") {
  const auto space = [](int dim, Element element, double first = 1, Shells shells = Shells::flat) {
    return [=] {
      PrismaticSpace({dim, geometric_radii(first, 2, 3), Simplex::regular, shells}, element);
    };
  };
  CHECK(throws<InputError>(space(3, {0, 1}), "the order must be at least 1"));
  CHECK(throws<InputError>(space(3, {1, 0}), "the radial order must"));
  CHECK(throws<InputError>(space(3, {2, 3, Centre::cone}), "to equal the order"));
  CHECK(throws<InputError>(space(3, {2, 2, Centre::cone}, 1, Shells::spherical), "collapsed"));
  CHECK(throws<LimitError>(space(20, {12, 5}), "memory"));
  CHECK(throws<LimitError>(space(2, {max_element_order + 1, 5}), "double precision"));
  CHECK(throws<LimitError>(space(max_element_dim + 1, {1, 1}), "dimension of at most"));
  CHECK(throws<LimitError>(space(30, {1, 1}, 1e-30), "radii must lie between"));
}
