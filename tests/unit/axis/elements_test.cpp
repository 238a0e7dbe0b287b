#include "axis/evolution.hpp"
#include "axis/grading.hpp"
#include "axis/spectrum.hpp"
#include "core/simd.hpp"
#include "test.hpp"

namespace hypercheb::test {
namespace {

/// −u″ + b u′ on [0, 1], graded to `depth`.
template <Real T>
struct Line {
  axis::Profile<T> one = axis::constant_profile<T>(1, 0, 1),
                   zero = axis::constant_profile<T>(0, 0, 1), drift;
  axis::Elements<T> elements;

  Line(axis::End<T> end, bool is_periodic, const T& depth, const T& b = T(0),
       axis::Drift kind = axis::Drift::kept)
      : drift(axis::constant_profile<T>(b, 0, 1)),
        elements({&one, &drift, &zero, &one, {end, end}, is_periodic}, space(depth), kind) {}

  static axis::Space<T> space(const T& depth) {
    axis::Space<T> graded{{T(0), T(1)}, std::numeric_limits<T>::digits10 + 4};
    axis::grade<T>(graded.nodes, {T(0), T(1)}, depth);
    return graded;
  }
};

}  // namespace

TEMPLATE_LIST_TEST_CASE("the sweep keeps a weak Robin end beside tiny elements", "[axis]", Reals) {
  using T = TestType;
  const T conductance = sqrt(epsilon<T>());
  const Line<T> line({conductance, T(1)}, false, sqrt(epsilon<T>()));
  const axis::Load<T> load = line.elements.load(line.elements.at_points(line.one));
  for (const auto width : {simd::Width::scalar, simd::Width::baseline, simd::Width::avx512}) {
    simd::set_width(width);
    const Matrix<T> u = line.elements.solve(T(0), {&load, 1});
    const Vector<T> end = Vector<T>::Zero(1);
    CHECK(near(line.elements.space().evaluate(u, end)(0) * 2 * conductance, 1, 100 * epsilon<T>()));
    CHECK(near(line.elements.space().evaluate(u, end, axis::Order::slope)(0), T(0.5),
               100 * epsilon<T>()));
  }
}

TEMPLATE_LIST_TEST_CASE("one contour gives the heat flow over many decades", "[axis]", WideReals) {
  using T = TestType;
  using std::erf;
  const Line<T> line({T(1), T(0)}, false, T(1e-5));
  const axis::Load<T> load = line.elements.load(line.elements.at_points(line.one));
  const T sigma = axis::decay(line.elements, 2, 0).rate,
          tolerance = sqrt(sqrt(epsilon<T>())) * sqrt(epsilon<T>());
  CHECK(near(sigma, pi<T>() * pi<T>(), tolerance));
  const Vector<T> times{{T(1e-7), T(1e-4), T(30)}}, x{{T(1e-3)}};
  const axis::Contour contour{4 - static_cast<double>(log(epsilon<T>())), axis::widest_angle};
  const Vector<T> found = line.elements.space().evaluate(
      axis::evolve<T>(line.elements, {&load, 1}, sigma, times, contour), x);
  for (const int k : {0, 1}) {
    CHECK(near(found[k] * exp(-sigma * times[k]), erf(x[0] / sqrt(4 * times[k])), tolerance));
  }
  CHECK(near(found[2], 4 / pi<T>() * sin(pi<T>() * x[0]), tolerance));
}

TEST_CASE("the modes of a ring come in pairs, and a drift lifts those of a line", "[axis]") {
  const double pi2 = pi<double>() * pi<double>();
  const Vector<double> ring =
      axis::lowest_modes(Line<double>({1, 0}, true, 1e-3).elements, 5).eigenvalues;
  CHECK(near(distance(ring, pi2 * Vector<double>{{0, 4, 4, 16, 16}}), 0, 1e-11));
  const Line<double> line({1, 0}, false, 1e-3, 20, axis::Drift::in_measure);
  const Vector<double> lifted = axis::lowest_modes(line.elements, 3).eigenvalues.array() - 100;
  CHECK(near(distance(lifted, pi2 * Vector<double>{{1, 4, 9}}), 0, 1e-11));
}

}  // namespace hypercheb::test
