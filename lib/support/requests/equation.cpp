#include "requests/equation.hpp"

#include <array>

#include "base/instantiate.hpp"
#include "base/names.hpp"

namespace hypercheb {
namespace {

constexpr std::array<std::string_view, 3> method_names{"auto", "separated", "hybrid"};

constexpr const char* bieri_example = R"toml(mean = "8 + sin(pi*(x1 + x2))"
source = "2*exp(x1 + 2*x2)")toml";

void require_dimension(const Settings& settings) {
  if (settings.has("input") || settings.has("dim") || read_words(settings, "box").size() > 1)
    return;
  settings.refuse(
      "dim",
      "or a problem file is required, unless `box` has an interval for each of several axes");
}

/// Those options that no file holds.
template <Real T>
void read_aims(const Settings& settings, const Box<T>& box, SolveOptions<T>& options) {
  options.check_points = read_at(settings, box, options.parameters);
  options.max_samples = read_max_samples(settings);
  options.check_rounding = settings.has("check_rounding");
}

}  // namespace

Overrides equation_overrides(const Settings& settings) {
  return read_overrides(settings, {"dim", "box", "source", "diffusion", "drift", "reaction",
                                   "periodic", "dirichlet", "neumann", "robin", "breakpoint",
                                   "initial", "time", "tolerance", "exact", "flux", "let"});
}

template <Real T>
PoissonJob<T> read_poisson_job(const Settings& settings, const NamedData<T>& data) {
  const std::string_view method =
      method_names.at(find_name("method", settings.text("method", "auto"), method_names));
  PoissonJob<T> job = read_steady_job(settings, data);
  if (method == "hybrid") {
    job.options.set = read_set_definition(settings, job.problem.dim());
    job.options.rule = read_rule_options(settings, job.options.set->shape, PointKind::leja);
  } else {
    refuse_set_options(settings, "is for `method=hybrid`; add that, or drop it");
  }
  return job;
}

template <Real T>
HeatJob<T> read_heat_job(const Settings& settings, const NamedData<T>& data) {
  require_dimension(settings);
  const Overrides overrides = equation_overrides(settings);
  HeatJob<T> job = settings.has("input")
                       ? read_heat_problem(settings.text("input"), overrides, data)
                       : parse_heat_problem("", overrides, "problem", data);
  read_aims(settings, job.problem.box, job.options);
  return job;
}

template <Real T>
PoissonJob<T> read_steady_job(const Settings& settings, const NamedData<T>& data) {
  require_dimension(settings);
  const Overrides overrides = equation_overrides(settings);
  PoissonJob<T> job = settings.has("input")
                          ? read_problem(settings.text("input"), overrides, {}, data)
                          : parse_problem("", overrides, {}, "problem", data);
  read_aims(settings, job.problem.box, job.options);
  return job;
}

RandomDiffusionJob read_random_job(const Settings& settings, const NamedData<double>& data) {
  const Overrides overrides = read_overrides(
      settings, {"modes", "level", "method", "box", "let", "mean", "median", "reaction", "source",
                 "distribution", "covariance", "correlation_length", "variance", "growth", "cells",
                 "preconditioner", "combine", "samples", "seed"});
  return settings.has("problem") ? read_random_problem(settings.text("problem"), overrides, data)
                                 : parse_random_problem(bieri_example, overrides, "problem", data);
}

#define INSTANTIATE(T)                                                           \
  template PoissonJob<T> read_poisson_job(const Settings&, const NamedData<T>&); \
  template HeatJob<T> read_heat_job(const Settings&, const NamedData<T>&);       \
  template PoissonJob<T> read_steady_job(const Settings&, const NamedData<T>&);
HYPERCHEB_FOR_EACH_REAL(INSTANTIATE)

}  // namespace hypercheb
