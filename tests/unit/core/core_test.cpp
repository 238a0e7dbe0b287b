#include <array>

#include "base/names.hpp"
#include "base/require.hpp"
#include "hypercheb/core/box.hpp"
#include "hypercheb/core/function.hpp"
#include "hypercheb/core/limits.hpp"
#include "machine/parallel.hpp"
#include "test.hpp"

namespace hypercheb::test {

TEMPLATE_LIST_TEST_CASE("text reads back as the same number", "[core]", Reals) {
  using T = TestType;
  for (const T& x : {pi<T>(), T(1) / 3, -exp(T(-30)), T(0), std::numeric_limits<T>::max()}) {
    CHECK(parse_real<T>(to_text(x)).value() == x);
  }
  CHECK(parse_real<T>("+0.1").value() == T(1) / 10);
  CHECK(to_text(T(1) / 10) == "0.1");
  CHECK(to_text(parse_real<T>("-1e99999").value()) == "-inf");
  CHECK(parse_real<T>("1e-99999").value() == 0);
  for (const char* bad : {"", "1 ", "1e", "0x10", "1,5", "+-1"}) CHECK(!parse_real<T>(bad));
}

TEST_CASE("a box maps its ends exactly and refuses points outside", "[core]") {
  const Box<double> box(1, 0.1, pi<double>());
  const Matrix<double> ends = box.from_reference(Matrix<double>{{-1.0}, {1.0}});
  CHECK(ends == Matrix<double>{{0.1}, {pi<double>()}});
  CHECK(box.to_reference(Matrix<double>{{std::nextafter(pi<double>(), 4.0)}})(0) == 1);
  CHECK(throws<InputError>([&] { box.to_reference(Matrix<double>{{3.2}}); }, "(3.2) is outside"));
  CHECK(throws<InputError>([] { return Box<double>(2, 5, 4); }, "axis 1"));
  CHECK(throws<InputError>([] { return Box<double>(2, 1, 1); }, "axis 1"));
}

TEST_CASE("a function that is not finite names the point", "[core]") {
  const Function<double> f = [](const auto& x) { return log(x[0]); };
  CHECK(f.values(Matrix<double>{{1.0}})[0] == 0);
  CHECK(throws<InputError>([&] { f.values(Matrix<double>{{1.0}, {-0.5}}); }, "(-0.5)"));
}

TEST_CASE("a slip gets the nearest name", "[core]") {
  constexpr std::array<std::string_view, 3> names{"cross", "total", "tensor"};
  CHECK(nearest_name("totla", names) == "total");
  CHECK(nearest_name("tens", names) == "tensor");
  CHECK(nearest_name("sphere", names).empty());
}

TEST_CASE("a job over the budget is refused with its size", "[core]") {
  CHECK(throws<LimitError>([] { require_memory(2e15, "the job", "ask for less"); }, "2 PB"));
}

TEST_CASE("a parallel loop throws its first failure", "[core]") {
  const auto body = [](Index i) {
    if (i >= 40) throw InputError("at " + std::to_string(i));
  };
  CHECK(throws<InputError>([&] { parallel_for(100, true, body); }, "at 40"));
}

}  // namespace hypercheb::test
