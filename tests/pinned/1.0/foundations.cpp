// The topics core, formula, polynomial, indices and sampling.
#include <hypercheb/core/box.hpp>
#include <hypercheb/core/function.hpp>
#include <hypercheb/core/limits.hpp>
#include <hypercheb/formula/formula.hpp>
#include <hypercheb/indices/index_set.hpp>
#include <hypercheb/indices/shape.hpp>
#include <hypercheb/polynomial/basis.hpp>
#include <hypercheb/polynomial/cosine_transform.hpp>
#include <hypercheb/polynomial/gauss.hpp>
#include <hypercheb/polynomial/integrals.hpp>
#include <hypercheb/polynomial/leja.hpp>
#include <hypercheb/sampling/points.hpp>

#include "client.hpp"

using namespace hypercheb;

namespace client {
namespace {

static_assert(HYPERCHEB_HAS_FFTW + HYPERCHEB_HAS_QUADMATH + HYPERCHEB_HAS_QUAD <= 3);
static_assert(!std::string_view(HYPERCHEB_VERSION).empty());
static_assert(Real<float> && is_real<double> && !Real<int>);
static_assert(precision_of<float> == Precision::binary32);
static_assert(precision_of<double> == Precision::binary64);
#if HYPERCHEB_HAS_QUAD
static_assert(Real<quad> && precision_of<quad> == Precision::binary128);
static_assert(std::numeric_limits<quad>::digits == 113);
#endif
static_assert(default_tolerance<float> == 1e-4 && default_tolerance<double> == 1e-10);
static_assert(std::same_as<Vector<double>, Eigen::VectorXd>);
static_assert(std::same_as<Matrix<float>, Eigen::MatrixXf> && std::same_as<Index, Eigen::Index>);
static_assert(std::derived_from<Error, std::runtime_error>);
static_assert(std::derived_from<InputError, Error> && std::derived_from<LimitError, Error>);
static_assert(std::derived_from<FileError, Error> && std::derived_from<ConvergenceError, Error>);
static_assert(max_dim >= 1000 && degree_limit >= 65'535 && member_limit >= 2'000'000'000);
static_assert(count_members(Shape::total, 3, 4) == 35);
static_assert(count_members(Shape::tensor, 3, 4, 1) == 8);
static_assert(is_scattered(PointKind::hybrid) && !is_scattered(PointKind::leja));

template <Real T>
void scalars() {
  CHECK(1 + epsilon<T>() > 1 && T(1 + epsilon<T>() / 2) == 1);
  CHECK(close_to(T(sin(pi<T>() / 6)), 0.5) && close_to(T(cos(acos(T(0.5)))), 0.5));
  const T third = T(1) / 3;
  CHECK(parse_real<T>(to_text(third)) == third);
  CHECK(!parse_real<T>("1x") && isnan(*parse_real<T>("nan")) && !isfinite(*parse_real<T>("inf")));
  CHECK(parse_precision(name(precision_of<T>)) == precision_of<T>);
}

template <Real T>
void boxes() {
  const Box<T> cube(3), unit(2, T(0), T(1));
  const Box<T> box(vector_of<T>({0, -2}), vector_of<T>({1, 6}));
  CHECK(cube.dim() == 3 && cube.volume() == 8 && unit.volume() == 1 && box.volume() == 8);
  CHECK(box.lower()[1] == -2 && box.upper()[1] == 6 && box.lower().size() == 2);
  CHECK(box.centre(1) == 2 && box.half_width(1) == 4);
  CHECK(box.face(0).dim() == 1 && box.face(0).upper()[0] == 6);
  CHECK(box.from_reference(row_of<T>({1, -0.5})) == row_of<T>({1, 0}));
  CHECK(box.to_reference(row_of<T>({1, 0})) == row_of<T>({1, -0.5}));
  CHECK(box.first_outside(row_of<T>({1, 0})) == 1 && box.first_outside(row_of<T>({2, 0})) == 0);
  CHECK(box.text() == "[0, 1] x [-2, 6]");
  CHECK_THROWS(InputError, Box<T>(2, T(1), T(0)));
  CHECK_THROWS(InputError, box.to_reference(row_of<T>({2, 0})));
}

template <Real T>
T first_coordinate(const Vector<T>& x) {
  return x[0];
}

template <Real T>
void functions() {
  const Matrix<T> at = row_of<T>({2, 3});
  const Function<T> zero, constant = T(4), pointer = first_coordinate<T>;
  const Function<T> product = [](const Vector<T>& x) { return x[0] * x[1]; };
  const Function<T> shared([](const auto& x) { return x.sum(); }, Threads::many);
  const typename Function<T>::Batch batch = [](const Matrix<T>& x) -> Vector<T> {
    return x.col(1);
  };
  const FunctionArgument<T> second = Function<T>::from_batch(batch);
  CHECK(zero.values(at)[0] == 0 && constant.values(at)[0] == 4 && pointer.values(at)[0] == 2);
  CHECK(product.values(at)[0] == 6 && shared.values(at)[0] == 5 && second.values(at)[0] == 3);
  CHECK(product.threads() == Threads::one && shared.threads() == Threads::many);
  CHECK(Function<T>::from_batch(batch, Threads::many).threads() == Threads::many);
  const Function<T> undefined = [](const Vector<T>& x) { return log(T(-x[0])); };
  CHECK_THROWS(InputError, undefined.values(at));

  const Formula formula("sum(i, i*x[i]^2) + y/Q", 2);
  CHECK(formula.text() == "sum(i, i*x[i]^2) + y/Q" && formula.dim() == 2);
  const Function<T> compiled = formula.function<T>();
  CHECK(close_to(compiled.values(at)[0], 23.5));
  CHECK(close_to(evaluate_constant<T>("-pi/2"), -pi<T>() / 2));
  CHECK_THROWS(InputError, Formula("1 + (x", 1));
}

template <Real T>
void bases() {
  const Vector<T> x = vector_of<T>({0.5});
  CHECK(close_to(vandermonde(Basis::chebyshev, x, 3)(0, 3), -1));
  CHECK(close_to(vandermonde(Basis::legendre, x, 2)(0, 2), -0.125));
  CHECK(close_to(derivative_vandermonde(Basis::chebyshev, x, 2)(0, 2), 2));
  CHECK(close_to(basis_means<T>(Basis::chebyshev, 2)[2], T(-1) / 3));
  CHECK(close_to(change_of_basis<T>(Basis::legendre, Basis::chebyshev, 2)(0, 2), 0.25));

  const auto [mass, stiffness] = chebyshev_integrals<T>(2);
  CHECK(close_to(mass(2, 2), T(14) / 15) && close_to(stiffness(2, 2), T(32) / 3));
  const ChebyshevIntegrals<T> expanded = chebyshev_integrals<T>(2, IntegralRoute::monomial);
  CHECK(close_to(expanded.mass(0, 2), T(-2) / 3) && close_to(expanded.stiffness(1, 1), 2));
}

template <Real T>
void nodes() {
  const auto [points, weights] = gauss_legendre<T>(3);
  CHECK(close_to(points[2], sqrt(T(3) / 5)) && close_to(weights[1], T(8) / 9));
  const GaussRule<T> jacobi = gauss_jacobi<T>(1, 1, 0), hermite = gauss_hermite<T>(3);
  CHECK(close_to(jacobi.nodes[0], T(-1) / 3) && close_to(jacobi.weights[0], 2));
  CHECK(close_to(hermite.nodes[2], sqrt(T(3))) && close_to(hermite.weights[0], T(1) / 6));
  CHECK(close_to(chebyshev_gauss_nodes<T>(3)[2], sqrt(T(3)) / 2));
  CHECK(close_to(chebyshev_lobatto_nodes<T>(4)[1], -0.5));
  const Vector<T> leja = leja_nodes<T>(4);
  CHECK(leja[0] == 0 && leja[1] == 1 && leja[2] == -1 && close_to(leja[3], 1 / sqrt(T(3))));

  // x² = (T₀ + T₂)/2
  const Matrix<T> squares = vector_of<T>({1, 0, 1});
  const Matrix<T> coefficients = chebyshev_coefficients(ChebyshevNodes::lobatto, squares);
  CHECK(close_to(coefficients(0, 0), 0.5) && close_to(coefficients(2, 0), 0.5));
  CHECK(close_to(chebyshev_values(ChebyshevNodes::gauss, coefficients)(0, 0), 0.75));
}

template <Real T>
void point_sets() {
  const Matrix<T> halton = uniform_points<T>(PointKind::halton, 2, 4);
  CHECK(close_to(halton(0, 0), 0.5) && close_to(halton(1, 1), T(2) / 3));
  CHECK(uniform_points<T>(PointKind::halton, 2, 1, 3)(0, 1) == halton(3, 1));
  CHECK(close_to(chebyshev_points<T>(PointKind::halton, 2, 1)(0, 1), 0.5));
  for (const PointKind kind : {PointKind::sobol, PointKind::random}) {
    const Matrix<T> points = uniform_points<T>(kind, 3, 500, 7);
    CHECK(points.minCoeff() > 0 && points.maxCoeff() < 1 && close_to(points.mean(), 0.5, 0.05));
  }
  for (const PointKind kind : {PointKind::quantized, PointKind::hybrid}) {
    const Matrix<T> points = chebyshev_points<T>(kind, 2, 20, 1);
    CHECK(points.rows() == 20 && points.minCoeff() >= -1 && points.maxCoeff() <= 1);
  }
}

void names() {
  CHECK(name(Precision::binary32) == "single" && parse_precision("quad") == Precision::binary128);
  CHECK(name(Basis::legendre) == "legendre" && parse_basis("chebyshev") == Basis::chebyshev);
  CHECK(name(IntegralRoute::exact) == "exact");
  CHECK(parse_integral_route("monomial") == IntegralRoute::monomial);
  CHECK(name(Shape::hyperbolic) == "hyperbolic" && parse_shape("cross") == Shape::cross);
  CHECK(name(PointKind::gauss) == "gauss" && parse_point_kind("lobatto") == PointKind::lobatto);
  CHECK_THROWS(InputError, parse_shape("no such shape"));
}

void shapes() {
  CHECK(IndexSet::cross(2, 2).size() == 8 && IndexSet::hyperbolic(2, 4).size() == 8);
  CHECK(IndexSet::total(3, 4).size() == 35 && IndexSet::tensor(2, 3).size() == 16);
  const IndexSet tensor = IndexSet::tensor(std::vector{1, 2});
  CHECK(tensor.size() == 6 && tensor.is_tensor() && tensor.entry_count() == 7);
  CHECK(tensor.max_degree(0) == 1 && tensor.max_degree() == 2);
  // m₁ + 2m₂ ≤ 4, and no degree above 3.
  const SetDefinition definition{
      .shape = Shape::total, .dim = 2, .level = 4, .max_degree = 3, .weights = {1, 2}};
  CHECK(count_members(definition) == 8 && IndexSet(definition).size() == 8);
  CHECK(!describe(definition).empty());
  CHECK(IndexSet({Shape::total, 2, 3}) == IndexSet::total(2, 3));
  CHECK(IndexSet(SetDefinition{.dim = 2, .level = 2}) == IndexSet::cross(2, 2));
  CHECK_THROWS(InputError, count_members(SetDefinition{.dim = 2, .level = -1}));
}

void members() {
  const IndexSet set = IndexSet::total(3, 3);
  const std::vector<int> index{1, 0, 2};
  const Member member = set.find(index).value();
  CHECK(set.dim() == 3 && !set.is_tensor() && set.multi_index(member) == index);
  CHECK(!set.find(std::vector{2, 0, 2}) && set.find(std::vector{0, 0, 0}) == 0);
  std::vector<Entry> entries;
  set.entries(member, entries);
  CHECK(entries == std::vector<Entry>{{.axis = 0, .degree = 1}, {2, 2}} && entries[0] < entries[1]);

  const std::span<const Member> parents = set.parents(), children = set.first_children();
  const std::span<const Entry> last = set.last_entries();
  const auto [axis, degree] = last[member];
  const Member parent = parents[member];
  CHECK(axis == 2 && degree == 2 && set.multi_index(parent) == std::vector{1, 0, 0});
  CHECK(children[parent] <= member && member < children[parent + 1]);
  CHECK(IndexSet(3, {parents.begin(), parents.end()}, {last.begin(), last.end()}) == set);
  CHECK(set.face(1) == IndexSet::total(2, 3) && set.face(1) != set);
  CHECK(set.face_members(1).size() == 10);
}

void limits() {
  const double budget = memory_budget();
  set_memory_budget(1000);
  CHECK(memory_budget() == 1000);
  CHECK_THROWS(LimitError, IndexSet::total(9, 9));
  set_memory_budget(budget);
  CHECK_THROWS(Error, IndexSet::total(max_dim + 1, 1));
}

}  // namespace

void check_foundations() {
  IN_EACH_PRECISION(scalars);
  IN_EACH_PRECISION(boxes);
  IN_EACH_PRECISION(functions);
  IN_EACH_PRECISION(bases);
  IN_EACH_PRECISION(nodes);
  IN_EACH_PRECISION(point_sets);
  names();
  shapes();
  members();
  limits();
}

}  // namespace client
