// A progress handler that throws stops the work, and leaves the library as it was.
#include <atomic>
#include <thread>

#include "field/fields.hpp"
#include "hypercheb/core/progress.hpp"
#include "hypercheb/stochastic/collocation.hpp"

namespace hypercheb::test {
namespace {

struct HandlerScope {
  explicit HandlerScope(ProgressHandler handler) { set_progress_handler(std::move(handler)); }
  ~HandlerScope() { set_progress_handler({}); }
};

/// Each returns one number of its result.
std::vector<std::function<double()>> long_jobs() {
  const Problem<double> problem(Box<double>(3), Formula("1/(5 + x*y + z)", 3));
  return {
      [] { return fit(Formula("1/(5 + x*y + z)", 3), Box<double>(3)).mean(); },
      [=] { return poisson(problem, {.tolerance = 1e-5}).mean(); },
      [=] {
        return poisson(problem, {.set = SetDefinition{Shape::total, 3, 6}}).mean();
      },
      [] {
        const Matrix<double> points = random_matrix<double>(200, 2, 1);
        return fit_data<double>({points, exact_values("exp(x*y)", points), Box<double>(2)}).mean();
      },
      [] {
        const stochastic::RandomDiffusionProblem random{
            .data = {.coefficient = 5.0, .source = 1.0}};
        return solve(random, {.modes = 3, .level = 2}).field().output(0).mean();
      }};
}

}  // namespace

TEST_CASE("every method can be cancelled, and then gives what it gave before", "[field]") {
  for (const auto& job : long_jobs()) {
    const double before = job();
    {
      const HandlerScope scope([](std::string_view, double) { throw Cancelled(); });
      CHECK_THROWS_AS(job(), Cancelled);
    }
    CHECK(near(job(), before, 1e-14));
  }
}

TEST_CASE("a handler's own exception comes through from any report", "[field]") {
  struct Interrupt {};
  for (const auto& job : long_jobs()) {
    int reports = 0, last = 0;
    const HandlerScope scope([&](std::string_view task, double) {
      // Those of "computing" come by the clock.
      if (task != "computing" && ++reports == last) throw Interrupt();
    });
    job();
    for (const int place : {reports / 3 + 1, reports / 2 + 1}) {
      reports = 0;
      last = place;
      CHECK_THROWS_AS(job(), Interrupt);
    }
  }
}

TEST_CASE("the handler runs on the caller's thread, with a fraction", "[field]") {
  std::atomic<int> strays = 0;
  const auto caller = std::this_thread::get_id();
  const HandlerScope scope([&](std::string_view, double fraction) {
    if (std::this_thread::get_id() != caller || !(fraction >= 0 && fraction <= 1)) ++strays;
  });
  for (const auto& job : long_jobs()) job();
  CHECK(strays == 0);
}

}  // namespace hypercheb::test
