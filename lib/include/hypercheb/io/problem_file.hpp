// Problems from TOML. docs/poisson.md and docs/stochastic.md list the keys. A fault is an
// InputError that names its line, or its option.
#pragma once

#include <filesystem>
#include <map>
#include <optional>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "hypercheb/poisson/heat.hpp"
#include "hypercheb/stochastic/collocation.hpp"

namespace hypercheb {

/// Options that are written over a file's keys, as text, in the form that the command line takes:
/// {"source", "x1"}, {"box", "0:1"}, {"neumann", "x1_max:2"}, {"let", "k=2*pi"}.
using Overrides = std::vector<std::pair<std::string, std::string>>;

/// Functions that no text can state, such as callables and fields. Where a problem has one of these
/// keys in the place of a formula, it means that function. A key has no comma and no colon.
template <Real T>
using NamedData = std::map<std::string, Datum<T>>;

/// The arguments of poisson(), which hold those of eigen() too.
template <Real T>
struct PoissonJob {
  Problem<T> problem;
  SolveOptions<T> options;  ///< With the tolerance, the exact solution and the problem's text.
};

/// Reads a Poisson problem. If `dim` is given, the file may omit its own, and must not differ.
template <Real T = double>
PoissonJob<T> read_problem(const std::filesystem::path& path, const Overrides& overrides = {},
                           std::optional<int> dim = {}, const NamedData<T>& data = {});

/// The same from text, which may be empty. Messages and saved results call it `name`.
template <Real T = double>
PoissonJob<T> parse_problem(std::string_view text, const Overrides& overrides = {},
                            std::optional<int> dim = {}, const std::string& name = "problem",
                            const NamedData<T>& data = {});

/// The arguments of heat().
template <Real T>
struct HeatJob {
  Problem<T> problem;
  Transient<T> transient;
  SolveOptions<T> options;
};

/// Reads a problem that has the keys `initial` and `time` too, and whose data may use `t`.
template <Real T = double>
HeatJob<T> read_heat_problem(const std::filesystem::path& path, const Overrides& overrides = {},
                             const NamedData<T>& data = {});

/// The same from text, which may be empty.
template <Real T = double>
HeatJob<T> parse_heat_problem(std::string_view text, const Overrides& overrides = {},
                              const std::string& name = "problem", const NamedData<T>& data = {});

/// The arguments of stochastic::solve().
struct RandomDiffusionJob {
  stochastic::RandomDiffusionProblem problem;
  stochastic::RandomDiffusionOptions options;
  Parameters parameters;  ///< Every setting that counts, defaults included.
};

/// Reads a problem with a random coefficient. An override that has no effect is an InputError.
RandomDiffusionJob read_random_problem(const std::filesystem::path& path,
                                       const Overrides& overrides = {},
                                       const NamedData<double>& data = {});

/// The same from text. Messages call it `name`.
RandomDiffusionJob parse_random_problem(std::string_view text, const Overrides& overrides = {},
                                        const std::string& name = "problem",
                                        const NamedData<double>& data = {});

}  // namespace hypercheb
