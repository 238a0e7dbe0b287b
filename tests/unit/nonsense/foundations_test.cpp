#include "hypercheb/core/box.hpp"
#include "hypercheb/core/limits.hpp"
#include "hypercheb/formula/formula.hpp"
#include "hypercheb/indices/index_set.hpp"
#include "hypercheb/polynomial/basis.hpp"
#include "hypercheb/polynomial/cosine_transform.hpp"
#include "hypercheb/polynomial/gauss.hpp"
#include "hypercheb/polynomial/integrals.hpp"
#include "hypercheb/polynomial/leja.hpp"
#include "hypercheb/sampling/points.hpp"
#include "nonsense.hpp"

namespace hypercheb::test {

TEST_CASE("boxes refuse nonsense", "[nonsense]") {
  CHECK_REFUSED("dimension", Box<double>(-1));
  CHECK_TOO_LARGE(Box<double>(most_int));
  CHECK_REFUSED("as many", Box<double>(list_of(2), list_of(3, 1)));
  for (const double upper : {0.0, -1.0, not_a_number, infinite}) {
    CHECK_REFUSED("finite ends", Box<double>(2, 0, upper));
  }
  const Box<double> box(2, 0, 1);
  for (const int axis : {least_int, -1, 2, most_int}) {
    CHECK_REFUSED("axis", box.centre(axis));
    CHECK_REFUSED("axis", box.half_width(axis));
    CHECK_REFUSED("axis", box.face(axis));
  }
  CHECK_REFUSED("axis", Box<double>(0).face(0));
  for (const Index columns : {0, 1, 3}) {
    CHECK_REFUSED("2 coordinates", box.from_reference(filled(100, columns)));
    CHECK_REFUSED("2 coordinates", box.to_reference(filled(100, columns)));
  }
  CHECK_REFUSED("outside", box.to_reference(filled(1, 2, not_a_number)));
  CHECK(box.first_outside(filled(3, 2, not_a_number)) == 0);
  CHECK(isnan(box.times_volume(not_a_number)));
}

TEST_CASE("functions, formulas and settings refuse nonsense", "[nonsense]") {
  CHECK_REFUSED("empty", Function<double>::from_batch({}));
  const auto too_few = Function<double>::from_batch([](const auto&) { return list_of(1); });
  CHECK_REFUSED("1 values for 2", too_few.values(filled(2, 1)));
  CHECK_REFUSED("finite", Function<double>(infinite).values(filled(2, 1)));
  CHECK_REFUSED("dimension", Formula("1", 0));
  CHECK_REFUSED("formula", Formula("", 1));
  CHECK_REFUSED("dimension 1", Formula("x + y", 2).function<double>().values(filled(2, 1)));
  CHECK_REFUSED("finite", evaluate_constant<double>("1/0"));
  CHECK_REFUSED("cannot name", evaluate_constant<double>("1", {{"", "1"}}));
  CHECK_REFUSED("empty", evaluate_constant<double>("a", {{"a", ""}}));
  CHECK_REFUSED("cannot name", require_user_name("x1", -1));
  CHECK_REFUSED("each axis", Formula("1", 2, {.variables = {"a"}}));
  CHECK_REFUSED("axis", Formula("1", 2, {.logarithmic_axes = {-1}}));
  CHECK_FALSE(parse_real<double>(""));
  for (const double bytes : {0.0, -1.0, not_a_number}) {
    CHECK_REFUSED("positive", set_memory_budget(bytes));
  }
  CHECK_REFUSED("unknown", parse_precision(""));
  CHECK_REFUSED("unknown", parse_basis(""));
  CHECK_REFUSED("unknown", parse_integral_route(""));
  CHECK_REFUSED("unknown", parse_shape(""));
  CHECK_REFUSED("unknown", parse_point_kind(""));
}

TEST_CASE("polynomials refuse nonsense", "[nonsense]") {
  for (const int degree : {least_int, -1, most_int}) {
    CHECK_REFUSED("degree", vandermonde(Basis::legendre, list_of(2), degree));
    CHECK_REFUSED("degree", derivative_vandermonde(Basis::chebyshev, list_of(2), degree));
    CHECK_REFUSED("degree", basis_means<double>(Basis::chebyshev, degree));
    CHECK_REFUSED("degree", change_of_basis<double>(Basis::chebyshev, Basis::legendre, degree));
  }
  CHECK_TOO_LARGE(vandermonde(Basis::legendre, list_of(100'000), most_int - 1));
  CHECK_REFUSED("degree", chebyshev_integrals<double>(-1));
  CHECK_TOO_LARGE(chebyshev_integrals<double>(most_int));
  CHECK(chebyshev_coefficients(ChebyshevNodes::lobatto, filled(0, 3)).size() == 0);
  CHECK(chebyshev_values(ChebyshevNodes::gauss, filled(3, 0)).size() == 0);
}

TEST_CASE("nodes and points refuse nonsense", "[nonsense]") {
  for (const int count : {least_int, 0, most_int}) {
    CHECK_REFUSED("nodes", gauss_legendre<double>(count));
    CHECK_REFUSED("nodes", gauss_jacobi<double>(count, 1, 1));
    CHECK_REFUSED("nodes", gauss_hermite<double>(count));
    CHECK_REFUSED("nodes", chebyshev_gauss_nodes<double>(count));
    CHECK_REFUSED("nodes", chebyshev_lobatto_nodes<double>(count));
    CHECK_REFUSED("nodes", leja_nodes<double>(count));
  }
  CHECK_REFUSED("alpha", gauss_jacobi<double>(3, -1, 0));
  CHECK_REFUSED("beta", gauss_jacobi<double>(3, 0, most_int));
  CHECK_TOO_LARGE(gauss_jacobi<float>(3, 200, 0));
  CHECK_TOO_LARGE(gauss_hermite<float>(400));
  CHECK_TOO_LARGE(gauss_hermite<double>(1'000'000));
  for (const PointKind kind : {PointKind::halton, PointKind::sobol, PointKind::quantized}) {
    CHECK_REFUSED("dimension", chebyshev_points<double>(kind, -1, 5));
    CHECK_REFUSED("points", chebyshev_points<double>(kind, 2, -1));
    CHECK_TOO_LARGE(chebyshev_points<double>(kind, 2, most_index));
  }
  CHECK_REFUSED("points", uniform_points<double>(PointKind::random, 0, -1));
  CHECK_REFUSED("not uniform", uniform_points<double>(PointKind::leja, 2, 5));
  CHECK_REFUSED("seed", uniform_points<double>(PointKind::halton, 2, 5, ~std::uint64_t{0}));
}

TEST_CASE("index sets refuse nonsense", "[nonsense]") {
  CHECK_REFUSED("dimension", IndexSet::total(0, 1));
  CHECK_REFUSED("level", IndexSet::cross(2, 0));
  CHECK_REFUSED("level", IndexSet::hyperbolic(2, most_int));
  CHECK_REFUSED("degree", IndexSet::tensor(std::vector{1, -1}));
  CHECK_REFUSED("dimension", IndexSet::tensor(std::vector<int>{}));
  CHECK_TOO_LARGE(IndexSet::tensor(max_dim, 1));
  CHECK_REFUSED("weight", count_members({.dim = 1, .weights = {not_a_number}}));
  CHECK_REFUSED("cap", count_members({.max_degree = -1}));
  CHECK_REFUSED("tree", IndexSet(2, {0, 5}, {{}, {0, 1}}));
  CHECK_REFUSED("tree", IndexSet(2, {}, {}));
  for (const int bad : {least_int, -1}) {
    CHECK_REFUSED("dim >= 0", count_members(Shape::total, bad, 1));
    CHECK_REFUSED("0 <= level", count_members(Shape::total, 2, bad));
    CHECK_REFUSED("max_degree >= 0", count_members(Shape::total, 2, 1, bad));
  }
  CHECK(count_members(Shape::total, 2, 2, most_int) == 6);

  const IndexSet set = IndexSet::total(2, 2);
  std::vector<Entry> entries;
  for (const int bad : {least_int, -1, 6, most_int}) {
    CHECK_REFUSED("axis", set.max_degree(bad));
    CHECK_REFUSED("axis", set.face_members(bad));
    CHECK_REFUSED("axis", set.face(bad));
    CHECK_REFUSED("member", set.multi_index(bad));
    CHECK_REFUSED("member", set.entries(bad, entries));
    CHECK_FALSE(set.find(std::vector{0, bad}));
  }
  CHECK_REFUSED("axis", set.face(0).face(0).face(0));
  CHECK_FALSE(set.find(std::vector{0}));
}

}  // namespace hypercheb::test
