#include <array>

#include "base/names.hpp"
#include "base/precision.hpp"
#include "cli/options.hpp"
#include "commands/commands.hpp"
#include "output/describe.hpp"

namespace hypercheb::pipeline {
namespace {

constexpr std::array<std::string_view, 3> method_names{"auto", "separated", "hybrid"};

template <Real T>
PoissonJob<T> read_job(const Settings& settings, bool is_hybrid) {
  if (!settings.has("input") && !settings.has("dim")) {
    settings.refuse("dim", "or a problem file is required; --help has an example");
  }
  const Overrides overrides = read_overrides(
      settings,
      {"dim", "box", "source", "reaction", "dirichlet", "neumann", "robin", "tolerance", "exact"});
  PoissonJob<T> job = settings.has("input") ? read_problem<T>(settings.text("input"), overrides)
                                            : parse_problem<T>("", overrides);
  job.options.check_points = read_at(settings, job.problem.box);
  job.options.max_samples = read_max_samples(settings);
  job.options.check_rounding = settings.has("check_rounding");
  if (is_hybrid) {
    job.options.set = read_set_definition(settings, job.problem.dim());
    job.options.rule = read_rule_options(settings, job.options.set->shape, PointKind::leja);
  } else {
    refuse_set_options(settings, "is for --method hybrid; add that, or drop it");
  }
  return job;
}

Exit run_poisson(const Settings& settings) {
  const std::string_view method =
      method_names.at(find_name("method", settings.text("method", "auto"), method_names));
  require_writable_output(settings);
  return with_precision(read_precision(settings), [&]<Real T>() {
    const auto [problem, options] = read_job<T>(settings, method == "hybrid");
    const Field<T> u = poisson(problem, options);
    if (settings.has("output")) save(settings.text("output"), u);
    Results results;
    describe_values(settings, u, options.check_points, results);
    results.add_integral(u.mean(), u.box());
    describe_accuracy(u.accuracy(), results);
    if (const auto* conditioning = u.template details<Conditioning<T>>()) {
      results.add_count("size", u.expansion()->indices().size());
      results.add_number("kappa", conditioning->kappa);
    } else {
      results.add_count("degree", u.degree());
    }
    results.add_warnings(u.warnings());
    results.print(settings);
    return u.accuracy().missed() ? Exit::check_failed : Exit::done;
  });
}

}  // namespace

Command poisson_command() {
  return {
      "poisson", "Solve -Laplace(u) + c*u = f on a box",
      "hypercheb poisson --dim 10 --source 1 --at 0",
      concatenated(
          {{{"input", "FILE", "A problem in TOML; flags override it", Option::optional_positional},
            option::dim,
            option::box,
            {"source", "FORMULA", "f (default 0)"},
            {"reaction", "C", "c, not negative (default 0)"},
            {"dirichlet", "[FACE:]G", "u on a face such as x1_max, or on all others (default 0)",
             Option::repeated},
            {"neumann", "[FACE:]G", "The outward derivative of u", Option::repeated},
            {"robin", "[FACE:]A,B,G", "A*u + B*du/dn = G", Option::repeated},
            {"exact", "FORMULA", "The solution, if known, to report the true error"},
            option::tolerance,
            option::max_samples,
            {"method", "M", "auto (default) or separated; or hybrid, which needs --level"}},
           set_options(),
           rule_options(),
           {option::precision, option::check_rounding, option::at, option::gradient, option::output,
            option::json}}),
      run_poisson};
}

}  // namespace hypercheb::pipeline
