// The TOML form of a Poisson problem; docs/poisson.md describes it.
#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>

#include "base/instantiate.hpp"
#include "base/names.hpp"
#include "base/require.hpp"
#include "files/json_text.hpp"
#include "files/places.hpp"
#include "hypercheb/core/error.hpp"
#include "io/problems/operator_keys.hpp"
#include "io/problems/overrides.hpp"
#include "io/problems/values.hpp"

namespace hypercheb {
namespace {

std::vector<std::string_view> problem_keys() {
  return {"dim",      "box",      "source",      "diffusion", "drift",
          "reaction", "periodic", "breakpoints", "tolerance", "exact",
          "flux",     "boundary", "initial",     "time",      "let"};
}

template <Real T>
Box<T> read_intervals(const TomlValue& box, int dim, const NamedConstants& constants) {
  const std::string usage = "write box = [0, 1] for every axis, or [[0, 1], [0, 2]] for each";
  if (box.type != TomlValue::array || box.items.empty()) box.refuse(usage);
  const std::vector<TomlValue> intervals =
      box.items[0].type == TomlValue::array ? box.items : std::vector{box};
  if (intervals.size() > 1 && std::ssize(intervals) != dim) {
    box.refuse(
        fmt::format("the box has {} intervals in dimension {}; {}", intervals.size(), dim, usage));
  }
  Vector<T> lower(dim), upper(dim);
  for (int axis = 0; axis < dim; ++axis) {
    const TomlValue& interval = intervals[intervals.size() == 1 ? 0 : axis];
    if (interval.type != TomlValue::array || interval.items.size() != 2) {
      interval.refuse(fmt::format("axis {} needs two ends; {}", axis + 1, usage));
    }
    lower[axis] = read_constant<T>(interval.items[0], constants);
    upper[axis] = read_constant<T>(interval.items[1], constants);
  }
  return at_place(box.place, [&] { return Box<T>(lower, upper); });
}

template <Real T>
Condition<T> read_condition(const TomlValue& face, int dim, const FormulaScope& scope) {
  const std::string usage =
      "{ dirichlet = g }, { neumann = g } or { robin = g, alpha = a, beta = b }";
  if (face.type != TomlValue::table) face.refuse(fmt::format("face {} needs {}", face.key, usage));
  face.allow_only({"dirichlet", "neumann", "robin", "alpha", "beta"});
  std::vector<std::string_view> kinds;
  for (const std::string_view kind : {"dirichlet", "neumann", "robin"}) {
    if (face.find(kind) != nullptr) kinds.push_back(kind);
  }
  if (kinds.size() > 1) {
    face.refuse(fmt::format("face {} has two conditions, {} and {}; keep one", face.key, kinds[0],
                            kinds[1]));
  }
  if (kinds.empty() || (kinds[0] != "robin" && face.items.size() > 1)) {
    face.refuse(fmt::format("face {} needs {}", face.key, usage));
  }
  const Datum<T> data = read_datum<T>(face[kinds[0]], dim, scope);
  if (kinds[0] == "dirichlet") return Condition<T>::dirichlet(data);
  if (kinds[0] == "neumann") return Condition<T>::neumann(data);
  return Condition<T>::robin(read_constant<T>(face["alpha"], scope.constants),
                             read_constant<T>(face["beta"], scope.constants), data);
}

/// `others` are further names that the place allows.
Face read_face(const TomlValue& place, const std::string& name, int dim,
               std::vector<std::string_view> others) {
  const std::string_view more = others.empty() ? "" : ", and all";
  std::vector<std::string> names;
  for (int k = 0; k < 2 * dim; ++k) {
    if (names.emplace_back(face_name(k / 2, k % 2)) == name) return {k / 2, k % 2};
  }
  others.insert(others.begin(), names.begin(), names.end());
  const std::string_view nearest = nearest_name(name, others);
  place.refuse(fmt::format(
      "unknown face '{}'{} The faces are x1_min, x1_max to x{}_max{}.", name.substr(0, 80),
      nearest.empty() ? "." : fmt::format("; did you mean '{}'?", nearest), dim, more));
}

template <Real T>
void read_boundary(const TomlValue& boundary, const FormulaScope& scope, Problem<T>& problem) {
  const auto check = [&](const TomlValue& face) {
    at_place(face.place, [&] { validate(problem); });
  };
  if (const TomlValue* all = boundary.find("all")) {
    const Condition<T> condition = read_condition<T>(*all, problem.dim(), scope);
    problem.faces.assign(problem.dim(), {condition, condition});
    check(*all);
  }
  for (const TomlValue& face : boundary.entries()) {
    if (face.key == "all") continue;
    const auto [axis, side] = read_face(face, face.key, problem.dim(), {"all"});
    if (problem.is_periodic(axis)) {
      face.refuse(
          fmt::format("x{} is periodic, so its face {} has no condition; drop one of the two",
                      axis + 1, face.key));
    }
    problem.faces[axis][side] = read_condition<T>(face, problem.dim(), scope);
    check(face);
  }
}

/// Of a problem that has been read, in which only a constant's Greek name needs quotes.
std::string toml_key(const std::string& key) {
  const bool is_ascii = std::ranges::all_of(key, [](unsigned char c) { return c < 0x80; });
  return is_ascii ? key : json_text(key);
}

std::string toml_text(const TomlValue& value, bool is_file) {
  if (value.type == TomlValue::string) return json_text(value.scalar);
  if (value.type == TomlValue::number) return value.scalar;
  const bool is_table = value.type == TomlValue::table;
  std::vector<std::string> items;
  items.reserve(value.items.size());
  for (const TomlValue& item : value.items) {
    items.push_back((is_table ? toml_key(item.key) + " = " : "") + toml_text(item, false));
  }
  if (is_file) return fmt::format("{}\n", fmt::join(items, "\n"));
  return fmt::format(fmt::runtime(is_table ? "{{ {} }}" : "[{}]"), fmt::join(items, ", "));
}

/// Null unless the box has an interval for each of several axes.
const TomlValue* box_by_axis(const TomlValue& file) {
  const TomlValue* box = file.find("box");
  const bool is_by_axis = box != nullptr && box->type == TomlValue::array &&
                          box->items.size() > 1 && box->items[0].type == TomlValue::array;
  return is_by_axis ? box : nullptr;
}

int read_dim(const TomlValue& file, std::optional<int> expected) {
  const TomlValue* box = file.find("dim") == nullptr ? box_by_axis(file) : nullptr;
  if (expected && file.find("dim") == nullptr && box == nullptr) {
    require_dim(*expected);
    return *expected;
  }
  const TomlValue& entry = box != nullptr ? *box : file["dim"];
  const int dim = box != nullptr ? static_cast<int>(box->items.size()) : entry.integer();
  at_place(entry.place, [&] { require_dim(dim); });
  if (expected && dim != *expected) {
    entry.refuse(fmt::format(
        "the problem has dimension {}, but the index set has {}; make them equal", dim, *expected));
  }
  return dim;
}

/// With `has_time` the data may use t, and the caller reads the other keys of the heat equation.
template <Real T>
PoissonJob<T> read_job(const TomlValue& file, std::optional<int> expected_dim,
                       const std::string& name, bool has_time = false) {
  for (const std::string_view key : {"initial", "time"}) {
    if (has_time || file.find(key) == nullptr) continue;
    file[key].refuse(
        fmt::format("'{}' belongs to the heat equation; solve that, or drop the key", key));
  }
  // Now, since a misspelt `dim` would otherwise be called missing.
  file.allow_only(problem_keys());
  const FormulaScope scope{.has_time = has_time, .constants = read_let<T>(file, problem_keys())};
  const NamedConstants& constants = scope.constants;
  const int dim = read_dim(file, expected_dim);
  const TomlValue* box = file.find("box");
  PoissonJob<T> job{{box != nullptr ? read_intervals<T>(*box, dim, constants) : Box<T>(dim), T(0)}};
  auto& [problem, options] = job;
  if (const TomlValue* source = file.find("source"))
    problem.source = read_datum<T>(*source, dim, scope);
  read_operator(file, constants, problem);
  if (const TomlValue* boundary = file.find("boundary")) read_boundary(*boundary, scope, problem);
  if (const TomlValue* exact = file.find("exact"); exact && !has_time)
    options.exact = read_datum<T>(*exact, dim, {.constants = constants});
  if (const TomlValue* tolerance = file.find("tolerance")) options.tolerance = tolerance->real();
  for (const TomlValue& face : file.list("flux"))
    options.fluxes.push_back(read_face(face, face.text(), dim, {}));
  options.parameters = {{"problem", name}, {"problem_file", toml_text(file, true)}};
  if (!options.fluxes.empty())
    options.parameters["flux"] = fmt::to_string(fmt::join(file.texts("flux"), ","));
  if (!constants.empty()) options.parameters["let"] = to_text(constants);
  return job;
}

template <Real T>
HeatJob<T> read_heat_job(const TomlValue& file, const std::string& name) {
  auto [problem, options] = read_job<T>(file, {}, name, true);
  const NamedConstants constants = read_let<T>(file, problem_keys());
  if (const TomlValue* let = file.find("let"); let != nullptr && let->find("t") != nullptr) {
    (*let)["t"].refuse("'t' is the time here; choose another name");
  }
  Transient<T> transient;
  if (const TomlValue* initial = file.find("initial"))
    transient.initial = read_datum<T>(*initial, problem.dim(), {.constants = constants});
  if (const TomlValue* exact = file.find("exact"))
    transient.exact =
        read_datum<T>(*exact, problem.dim(), {.has_time = true, .constants = constants});
  for (const TomlValue& time : file.list("time"))
    transient.times.push_back(read_constant<T>(time, constants));
  return {std::move(problem), std::move(transient), std::move(options)};
}

}  // namespace

template <Real T>
PoissonJob<T> read_problem(const std::filesystem::path& path, const Overrides& overrides,
                           std::optional<int> dim, const NamedData<T>& data) {
  return read_job<T>(with_data(overridden(read_toml(path), overrides), data), dim, path.stem());
}

template <Real T>
PoissonJob<T> parse_problem(std::string_view text, const Overrides& overrides,
                            std::optional<int> dim, const std::string& name,
                            const NamedData<T>& data) {
  return read_job<T>(with_data(overridden(parse_toml(text, name), overrides), data), dim, name);
}

template <Real T>
HeatJob<T> read_heat_problem(const std::filesystem::path& path, const Overrides& overrides,
                             const NamedData<T>& data) {
  return read_heat_job<T>(with_data(overridden(read_toml(path), overrides), data), path.stem());
}

template <Real T>
HeatJob<T> parse_heat_problem(std::string_view text, const Overrides& overrides,
                              const std::string& name, const NamedData<T>& data) {
  return read_heat_job<T>(with_data(overridden(parse_toml(text, name), overrides), data), name);
}

#define INSTANTIATE(T)                                                                           \
  template HeatJob<T> read_heat_problem(const std::filesystem::path&, const Overrides&,          \
                                        const NamedData<T>&);                                    \
  template HeatJob<T> parse_heat_problem(std::string_view, const Overrides&, const std::string&, \
                                         const NamedData<T>&);                                   \
  template PoissonJob<T> read_problem(const std::filesystem::path&, const Overrides&,            \
                                      std::optional<int>, const NamedData<T>&);                  \
  template PoissonJob<T> parse_problem(std::string_view, const Overrides&, std::optional<int>,   \
                                       const std::string&, const NamedData<T>&);
HYPERCHEB_FOR_EACH_REAL(INSTANTIATE)

}  // namespace hypercheb
