#include "hypercheb/approximation/model.hpp"

#include <algorithm>

#include "hypercheb/core/progress.hpp"
#include "scratch_file.hpp"
#include "test.hpp"

namespace hypercheb::test {
namespace {

/// exp(Σx) and cos(4 x_1) x_2
template <Real T>
Matrix<T> two_outputs(const Matrix<T>& x) {
  Matrix<T> y(x.rows(), 2);
  for (Index i = 0; i < x.rows(); ++i) y.row(i) << exp(x.row(i).sum()), cos(4 * x(i, 0)) * x(i, 1);
  return y;
}

}  // namespace

TEMPLATE_LIST_TEST_CASE("a model's outputs come from one set of runs", "[approximation]", Reals) {
  using T = TestType;
  const ScratchFile journal;
  const ModelOptions options{{{"a", "b", "c"}, {"u", "v"}}, journal.path};
  const Box<T> box(3, 0, 1);
  Index calls = 0;
  const auto counted = [&](const Matrix<T>& x) {
    calls += x.rows();
    return two_outputs(x);
  };
  const Field<T> f = fit(Model<T>(counted, 3, options), box, {.tolerance = 1e-4});
  CHECK(f.names().inputs == options.names.inputs);
  CHECK(f.output("v").accuracy().samples == calls);
  CHECK(calls < 400);
  const Matrix<T> points = box.from_reference(random_matrix<T>(1000, 3, 1));
  for (int k = 0; k < 2; ++k) {
    CHECK(f.output(k).accuracy().converged());
    CHECK(distance(f.output(k).values(points), two_outputs(points).col(k)) <=
          f.output(k).error_estimate());
  }

  const Index first_calls = std::exchange(calls, 0);
  const Model<T> resumed(counted, 3, options);
  CHECK(resumed.runs() == first_calls);
  CHECK(fit(resumed, box, {.tolerance = 1e-4}).output(1).values(points) ==
        f.output(1).values(points));
  CHECK(calls == 0);
  resumed.values(points.topRows(1).replicate(3, 1));
  CHECK(calls == 1);
}

TEST_CASE("a run that is not finite loses no other", "[approximation]") {
  const Model<double> model([](const Matrix<double>& x) { return x.cwiseInverse().eval(); }, 1);
  const Matrix<double> points = Vector<double>::LinSpaced(5, -1, 1);
  CHECK(throws<InputError>([&] { model.values(points); }, "inf at the point (0)"));
  CHECK(model.runs() == 4);
}

TEST_CASE("a costly fit finds a term that its first nodes hide", "[approximation]") {
  const auto f = [](const Vector<double>& x) { return x[0] + x[1] * x[3] * x[4] * x[7]; };
  const Field<double> found = fit(f, Box<double>(8), {.is_costly = true});
  CHECK(found.accuracy().converged());
  CHECK(found.accuracy().samples < 400);
  CHECK(near(found(Vector<double>::Ones(8)), 2, 1e-12));
}

TEST_CASE("a cancelled model stops its program", "[approximation]") {
  const Model<double> model({"echo 1; sleep 600"}, 1);
  set_progress_handler([&](std::string_view, double) {
    if (model.runs() > 0) throw Cancelled();
  });
  CHECK_THROWS_AS(model.values(Vector<double>::LinSpaced(2, 0, 1)), Cancelled);
  set_progress_handler({});
  CHECK(model.runs() == 1);
}

}  // namespace hypercheb::test
