#include "hypercheb/poisson/hybrid.hpp"

#include "blas/dense.hpp"
#include "hypercheb/polynomial/gauss.hpp"
#include "papers/paper_problems.hpp"
#include "polynomials.hpp"

namespace hypercheb::test {
namespace {

/// The problem that u solves, with face f of the kind kinds[f % size]: 'D', 'N' or 'R'.
template <Real T>
Problem<T> manufactured(const Expansion<T>& u, const T& reaction, std::string_view kinds) {
  Problem<T> problem(u.box(), [u, reaction](const Vector<T>& x) {
    T source = reaction * naive_value(u, x);
    for (int q = 0; q < u.dim(); ++q) source -= naive_derivative(u, x, q, 2);
    return source;
  });
  problem.reaction = reaction;
  for (int face = 0; face < 2 * u.dim(); ++face) {
    const char kind = kinds[face % kinds.size()];
    const T alpha = kind == 'N' ? 0 : 2, beta = kind == 'D' ? 0 : 3;
    problem.faces[face / 2][face % 2] = Condition<T>::robin(alpha, beta, [=](const Vector<T>& x) {
      const T flux = T(face % 2 == 0 ? -1 : 1) * naive_derivative(u, x, face / 2, 1);
      return alpha * naive_value(u, x) + beta * flux;
    });
  }
  return problem;
}

/// The form of two functions of two variables, by Gauss quadrature over the box and its sides.
double brute_force_form(const Problem<double>& problem, const Expansion<double>& u,
                        const Expansion<double>& v) {
  const GaussRule<double> gauss = gauss_legendre<double>(5);
  const Box<double>& box = problem.box;
  const auto at = [&](int q, int i) { return box.centre(q) + box.half_width(q) * gauss.nodes[i]; };
  const auto part = [](const auto& f, const Vector<double>& x, int q, int order) {
    return naive_derivative(f, x, q, order);
  };
  double sum = 0;
  for (int i = 0; i < 5; ++i) {
    for (int j = 0; j < 5; ++j) {
      const Vector<double> x{{at(0, i), at(1, j)}};
      sum += gauss.weights[i] * gauss.weights[j] / 4 *
             (part(u, x, 0, 1) * part(v, x, 0, 1) + part(u, x, 1, 1) * part(v, x, 1, 1) +
              problem.reaction * part(u, x, 0, 0) * part(v, x, 0, 0));
    }
    for (int face = 0; face < 4; ++face) {
      const int q = face / 2, outward = face % 2 == 0 ? -1 : 1;
      Vector<double> x{{at(0, i), at(1, i)}};
      x[q] = box.centre(q) + outward * box.half_width(q);
      const Condition<double>& condition = problem.faces[q][face % 2];
      const double term =
          condition.is_dirichlet()
              ? -outward *
                    (part(u, x, q, 0) * part(v, x, q, 1) + part(u, x, q, 1) * part(v, x, q, 0))
              : condition.alpha / condition.beta * part(u, x, q, 0) * part(v, x, q, 0);
      sum += gauss.weights[i] / (4 * box.half_width(q)) * term;
    }
  }
  return sum;
}

template <Real T>
HybridSolution<T> solve_paper(const char* function, const IndexSet& indices, PointKind points,
                              IntegralRoute route = IntegralRoute::exact) {
  return solve(assemble(paper_function<T>(function, indices.dim()).problem(),
                        hybrid_rules<T>(indices, {points}), route));
}

}  // namespace

TEMPLATE_LIST_TEST_CASE("the solver recovers a polynomial of its space", "[poisson]", WideReals) {
  using T = TestType;
  const T tolerance = std::same_as<T, double> ? T(1e-10) : T(1e-28);
  for (int dim = 1; dim <= 5; ++dim) {
    const IndexSet indices = dim < 4 ? IndexSet::cross(dim, 4) : IndexSet::total(dim, 7 - dim);
    const auto rules = hybrid_rules<T>(indices);
    const auto u = random_expansion(indices, uneven_box<T>(dim), 11);
    for (const std::string_view kinds : {"D", "DNR"}) {
      CAPTURE(dim, kinds);
      const auto found = solve(assemble(manufactured(u, T(dim % 2), kinds), rules));
      CHECK(distance(found.u.coefficients(), u.coefficients()) < tolerance);
    }
  }
}

TEST_CASE("pure Neumann data gives the solution of mean zero, or is refused", "[poisson]") {
  const auto u = random_expansion(IndexSet::total(2, 5), uneven_box<double>(2), 12);
  const auto rules = hybrid_rules<double>(u.indices(), {PointKind::leja});
  Vector<double> expected = u.coefficients();
  expected[0] -= u.mean();
  CHECK(distance(solve(assemble(manufactured(u, 0.0, "N"), rules)).u.coefficients(), expected) <
        1e-11);

  const Problem<double> heated(Box<double>(2, 0, 1), 1.0, Condition<double>::neumann(0.0));
  CHECK(throws<InputError>([&] { assemble(heated, rules); }, "the defect is 1;"));
}

TEST_CASE("the blocks are the dense matrix of brute-force quadrature", "[poisson]") {
  const IndexSet indices = IndexSet::cross(2, 3);
  const Box<double> box = uneven_box<double>(2);
  const Index size = indices.size();
  const auto unit = [&](Index k) {
    return Expansion<double>(indices, Vector<double>::Unit(size, k), box);
  };
  for (const auto& [kinds, blocks] : {std::pair("D", 4), {"DNRR", 2}, {"RD", 1}}) {
    const Problem<double> problem = manufactured(unit(0), 0.5, kinds);
    const auto system = assemble(problem, hybrid_rules<double>(indices));
    CHECK(std::ssize(system.blocks) == blocks);
    Matrix<double> scattered = Matrix<double>::Zero(size, size), full(size, size);
    for (const auto& block : system.blocks) scattered(block.members, block.members) = block.matrix;
    for (Index k = 0; k < size * size; ++k) {
      full(k) = brute_force_form(problem, unit(k / size), unit(k % size));
    }
    CHECK(distance(scattered, full) < 1e-12);
    const Vector<double> sizes =
        dense::symmetric_spectrum(full, dense::Want::values).values.cwiseAbs();
    CHECK(near(solve(system).conditioning.kappa * sizes.minCoeff() / sizes.maxCoeff(), 1.0, 1e-10));
  }
}

TEST_CASE("a singular block is a result, with its remedy", "[poisson]") {
  for (const IndexSet& indices :
       {IndexSet::cross(3, 1), IndexSet::total(2, 1), IndexSet::hyperbolic(4, 2)}) {
    const auto solution = solve_paper<double>("f1", indices, PointKind::leja);
    CHECK(std::isinf(solution.conditioning.kappa));
    CHECK(throws<InputError>([&] { require_solved(solution); }, "raise the level"));
  }
}

TEST_CASE("lost digits are reported", "[poisson]") {
  const IndexSet indices = IndexSet::cross(3, 30);
  CHECK(solve_paper<double>("f1", indices, PointKind::leja).conditioning.warnings().empty());
  CHECK(solve_paper<float>("f1", indices, PointKind::leja).conditioning.warnings().size() == 1);
  const auto monomial =
      solve_paper<double>("f1", indices, PointKind::leja, IntegralRoute::monomial);
  CHECK(monomial.conditioning.kappa > 1e6);
  CHECK(monomial.conditioning.digits_left() == 0);
}

TEMPLATE_LIST_TEST_CASE("f2 is a natural spline through the cosine", "[poisson]", Reals) {
  using T = TestType;
  const auto f2 = paper_function<T>("f2", 1);
  const T h = T(1) / 12, x = T(1) / 2;
  const Vector<T> values = f2.value.values(Vector<T>{{T(1) / 3, x - h, x, x + h}});
  const Vector<T> curvatures = f2.minus_laplacian.values(Vector<T>{{T(1), x}});
  CHECK(near(values[0], cos(T(1) / 6), 4 * epsilon<T>()));
  CHECK(near(curvatures[0], T(0), 4 * epsilon<T>()));
  // A cubic's second difference is its second derivative.
  CHECK(near(curvatures[1] * h * h, 2 * values[2] - values[1] - values[3], 8 * epsilon<T>()));
}

#if HYPERCHEB_HAS_QUAD
TEST_CASE("quad solves for f1 to 1e-28", "[poisson]") {
  const auto solution = solve_paper<quad>("f1", IndexSet::tensor(2, 24), PointKind::gauss);
  const Matrix<quad> points = random_matrix<quad>(20, 2, 13);
  CHECK(distance(solution.u.values(points), paper_function<quad>("f1", 2).value.values(points)) <
        1e-28);
}

TEST_CASE("quad factors in quad where refinement would stall", "[poisson]") {
  // Nearly insulated ends make the constant nearly a null vector.
  const quad a = quad(1) / quad(1e15);
  const Problem<quad> problem(Box<quad>(1), quad(1), Condition<quad>::robin(a, 1, quad(0)));
  const auto solution = solve(assemble(problem, hybrid_rules<quad>(IndexSet::total(1, 4))));
  CHECK(solution.conditioning.kappa > 1e15);
  CHECK(near(solution.u(Vector<quad>::Zero(1)) * a, 1 + a / 2, quad(1e-28)));
}
#endif

}  // namespace hypercheb::test
