#include "io/problems/operator_keys.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "base/instantiate.hpp"
#include "base/stacked.hpp"
#include "files/places.hpp"
#include "formula/compiled.hpp"
#include "io/problems/overrides.hpp"
#include "io/problems/values.hpp"
#include "options/coordinates.hpp"

namespace hypercheb {
namespace {

std::vector<int> axes_of(const TomlValue& place, const std::string& word, int dim) {
  std::vector<int> axes = axes_named(word, dim);
  if (axes.empty()) place.refuse(unknown_axis(word, dim));
  return axes;
}

/// One value for every axis, a list with one for each, or a table by axis, in which "all" is
/// either.
template <Real T>
std::vector<Datum<T>> read_coefficient(const TomlValue& value, int dim,
                                       const NamedConstants& constants, const T& usual) {
  std::vector<Datum<T>> coefficients(dim, usual);
  std::vector<TomlValue> entries = by_axis(value);
  std::stable_partition(entries.begin(), entries.end(),
                        [](const TomlValue& entry) { return entry.key == "all"; });
  std::vector<int> named;
  for (const TomlValue& entry : entries) {
    const bool is_list = entry.type == TomlValue::array && entry.key == "all";
    if (is_list && std::ssize(entry.items) != dim) {
      entry.refuse(
          fmt::format("the {} has {} entries in dimension {}; give one for each axis, or a single "
                      "value for all",
                      value.key, entry.items.size(), dim));
    }
    for (const int axis : axes_of(entry, entry.key, dim)) {
      if (std::ranges::count(named, axis) > 0) {
        entry.refuse(fmt::format("the {} of x{} is given twice; keep one", value.key, axis + 1));
      }
      if (entry.key != "all") named.push_back(axis);
      coefficients[axis] = read_datum<T>(is_list ? entry.items[axis] : entry, dim,
                                         {.axis = axis, .constants = constants});
    }
  }
  return coefficients;
}

template <Real T>
void read_reaction(const TomlValue& value, const NamedConstants& constants, Problem<T>& problem) {
  const Datum<T> c = read_datum<T>(value, problem.dim(), {.constants = constants});
  if (formula::is_constant<T>(c)) {
    problem.reaction =
        at_place(value.place, [&] { return c.values(problem.box.lower().transpose())[0]; });
  } else {
    problem.varying_reaction = c;
  }
}

template <Real T>
void read_breakpoints(const TomlValue& value, const NamedConstants& constants,
                      Problem<T>& problem) {
  for (const TomlValue& entry : by_axis(value)) {
    for (const int axis : axes_of(entry, entry.key, problem.dim())) {
      for (const TomlValue& x : entry.list())
        problem.breakpoints.push_back({axis, read_constant<T>(x, constants)});
    }
    at_place(entry.place, [&] { validate(problem); });
  }
}

}  // namespace

template <Real T>
void read_operator(const TomlValue& file, const NamedConstants& constants, Problem<T>& problem) {
  const int dim = problem.dim();
  if (const TomlValue* a = file.find("diffusion"))
    problem.diffusion = read_coefficient<T>(*a, dim, constants, 1);
  if (const TomlValue* b = file.find("drift"))
    problem.drift = read_coefficient<T>(*b, dim, constants, 0);
  if (const TomlValue* c = file.find("reaction")) read_reaction(*c, constants, problem);
  for (const TomlValue& word : file.list("periodic"))
    append_new(problem.periodic, axes_of(word, word.text(), dim));
  if (const TomlValue* breakpoints = file.find("breakpoints"))
    read_breakpoints(*breakpoints, constants, problem);
}

#define INSTANTIATE(T) \
  template void read_operator(const TomlValue&, const NamedConstants&, Problem<T>&);
HYPERCHEB_FOR_EACH_REAL(INSTANTIATE)

}  // namespace hypercheb
