#include "hypercheb/graded/hydrogen.hpp"

#include "fixtures.hpp"
#include "graded/slicing.hpp"

using namespace hypercheb;
using namespace hypercheb::graded;
using namespace hypercheb::test;

namespace {

Vector<double> solve(const HydrogenOptions& settings) {
  return hydrogen_eigenvalues(hydrogen_space(settings), settings.count);
}

/// All eigenvalues, descending, from the full matrices.
Vector<double> dense_eigenvalues(const PrismaticSpace& space) {
  Matrix<double> mass = Matrix<double>::Zero(space.free_size(), space.free_size()), h = mass;
  add_free_matrix(space, space.mass(), 1, mass);
  add_free_matrix(space, space.coulomb(), 2, h);
  add_free_matrix(space, space.stiffness(), -1, h);
  REQUIRE(dense::cholesky(mass));
  dense::solve_lower<double>(mass, dense::Use::plain, h);
  h.transposeInPlace();
  dense::solve_lower<double>(mass, dense::Use::plain, h);
  return dense::symmetric_spectrum(h, dense::Want::values).values.reverse();
}

/// Requires each eigenvalue to be under the exact one, by no more than a relative tolerance.
void check_just_below(const Vector<double>& eigenvalues, int dim, double tolerance) {
  for (Index i = 0; const HydrogenLevel& level : hydrogen_levels(dim, eigenvalues.size())) {
    CAPTURE(dim, i);
    CHECK(eigenvalues[i] < level.eigenvalue);
    CHECK(eigenvalues[i++] > level.eigenvalue * (1 - tolerance));
  }
}

}  // namespace

TEST_CASE("the exact levels have their known values and multiplicities", "[graded]") {
  for (int n = 1; n <= 6; ++n) {
    CHECK(hydrogen_level(3, n).eigenvalue == 1.0 / (n * n));
    CHECK(hydrogen_level(3, n).multiplicity == n * n);
    CHECK(hydrogen_level(2, n).multiplicity == 2 * n - 1);
    CHECK(hydrogen_level(n + 1, 2).multiplicity == n + 2);
    CHECK(near(hydrogen_level(n + 1, 1).eigenvalue, 4.0 / (n * n), 1e-15));
  }
}

TEST_CASE("symmetry blocks and Lanczos give the spectrum of the full matrices", "[graded]") {
  const Simplex simplex = GENERATE(from_range(simplices));
  const auto [dim, element, shells] = GENERATE(table<int, Element, Shells>({
      {2, {4, 3}, Shells::flat},
      {3, {4, 4, Centre::cone}, Shells::flat},
      {3, {6, 1}, Shells::spherical},
      {5, {3, 2}, Shells::flat},
  }));
  const PrismaticSpace space({dim, geometric_radii(1, 2, 5), simplex, shells}, element);
  const Vector<double> all = dense_eigenvalues(space);
  for (const Index count : {Index{1}, Index{7}, Index{40}, space.free_size()}) {
    CAPTURE(dim, count);
    const double scale = std::max(1.0, all[count - 1] * all[count - 1]);
    CHECK(distance(hydrogen_eigenvalues(space, count), all.head(count)) < 1e-9 * scale);
  }
}

TEST_CASE("every member of a multiple eigenvalue inside one block is found", "[graded]") {
  BandMatrix a(400, 0), m(400, 0);
  for (Index i = 0; i < 400; ++i) {
    a(i, i) = i < 9 ? 1 : static_cast<double>(i - 7);
    m(i, i) = 1;
  }
  const Vector<double> found = lowest_eigenvalues(a, m, {2.5, 10}, 100);
  for (Index i = 0; i < 10; ++i) CHECK(near(found[i], i < 9 ? 1 : 2, 1e-12));
}

TEST_CASE("order 12 resolves the levels of multiplicity 1, 4, 9 and 16 to 1%", "[graded]") {
  check_just_below(solve({.order = 12, .count = 30}), 3, 0.01);
}

TEST_CASE("the highest orders keep converging from below", "[graded]") {
  check_just_below(solve({.dim = 2, .order = max_element_order, .count = 9}), 2, 1e-6);
  check_just_below(solve({.dim = 3, .order = max_element_order}), 3, 1e-6);
}

TEST_CASE("the chosen mesh follows high levels and high dimensions", "[graded]") {
  check_just_below(solve({.dim = 2, .order = 20, .count = 64}), 2, 0.01);
  for (const int dim : {8, 16, max_element_dim}) {
    check_just_below(solve({.dim = dim, .order = 1, .shells = Shells::spherical}), dim, 1e-4);
  }
}

TEST_CASE("order 1 tends to its closed-form limit, not to the ground state", "[graded]") {
  const auto limit = [](int dim) { return solve({.dim = dim, .order = 1, .radial_order = 10})[0]; };
  const double root2 = sqrt(2.0);
  CHECK(near(limit(2), 4 * std::pow(std::asinh(sqrt(3.0)), 2) / 3, 1e-10));
  CHECK(near(limit(3), std::pow(2 * root2 * std::asinh(root2) - pi<double>() / 3, 2) / 12, 1e-10));
}

TEST_CASE("the eigensolver says what it cannot do", "[graded]") {
  const PrismaticSpace space = doubling_space(3, 4, Simplex::regular);
  CHECK(throws<InputError>([&] { hydrogen_eigenvalues(space, 0); }, "at least 1"));
  CHECK(throws<InputError>([&] { hydrogen_eigenvalues(space, 1498); }, "only 1497 free unknowns"));
  CHECK(throws<ConvergenceError>([&] { hydrogen_eigenvalues(space, 30, 1); }, "did not converge"));
  CHECK(throws<InputError>([] { hydrogen_space({.dim = 1}); }, "at least 2"));
}
