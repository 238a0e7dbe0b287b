#include "hypercheb/poisson/heat.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "base/instantiate.hpp"
#include "field/rounding.hpp"
#include "poisson/converted.hpp"
#include "poisson/given_coefficients.hpp"
#include "poisson/options.hpp"
#include "poisson/separated/solve.hpp"

namespace hypercheb {
namespace {

template <Real T>
void require_times(const std::vector<T>& times) {
  if (times.empty()) throw InputError("the heat equation needs a `time` at which to give u");
  for (const T& time : times) {
    if (!(time > 0 && isfinite(time))) {
      throw InputError(
          fmt::format("a `time` must be positive and finite, but is {}", to_text(time)));
    }
    if (std::ranges::count(times, time) > 1) {
      throw InputError(fmt::format("the `time` {} is given twice; keep one", to_text(time)));
    }
  }
}

template <Real T>
Field<T> solution_at(const Problem<T>& problem, const Transient<T>& transient, const T& time,
                     const SolveOptions<T>& options) {
  const PoissonOptions<T> aims = aims_of(options);
  const separated::Solved<T> solved =
      separated::solve_to_tolerance(Inputs<T>(problem, transient.initial, time), aims);
  const auto repeat = [&] {
    using W = Wider<T>;
    const Problem<W> wide = converted<W>(problem);
    const Datum<W> initial = converted<W>(transient.initial);
    return solve_as(Inputs<W>(wide, initial, meant<W>(time)), solved.discretisation);
  };
  Field<T> u = with_coefficient_doubts<T>(solved.u, problem);
  if (options.check_rounding)
    u = with_rounding_error<T>(u, repeat, probes(problem.box, aims.check_points));
  const std::optional<Function<T>> exact =
      transient.exact ? at_time(*transient.exact, time) : options.exact;
  return exact ? with_true_error(u, *exact, aims, false) : u;
}

}  // namespace

template <Real T>
Field<T> heat(const Problem<T>& problem, const std::type_identity_t<Transient<T>>& transient,
              const SolveOptions<T>& options) {
  if (options.set || options.rule) {
    throw InputError("the hybrid method does not solve the heat equation; drop its set and rule");
  }
  require_times(transient.times);
  std::vector<Field<T>> outputs;
  std::vector<std::string> names;
  for (const T& time : transient.times) {
    outputs.push_back(solution_at(problem, transient, time, options));
    names.push_back("t=" + to_text(time));
  }
  return Field<T>(outputs, std::move(names)).with_provenance(recorded(options));
}

#define INSTANTIATE(T) \
  template Field<T> heat(const Problem<T>&, const Transient<T>&, const SolveOptions<T>&);
HYPERCHEB_FOR_EACH_REAL(INSTANTIATE)

}  // namespace hypercheb
