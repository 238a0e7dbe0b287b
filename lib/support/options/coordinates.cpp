#include "options/coordinates.hpp"

#include <fmt/format.h>

#include <numeric>

#include "base/instantiate.hpp"
#include "base/require.hpp"
#include "base/text.hpp"
#include "files/places.hpp"
#include "hypercheb/core/error.hpp"

namespace hypercheb {
namespace {

/// One piece stands for every axis.
std::vector<std::string> for_each_axis(const Settings& settings, std::string_view name,
                                       std::string_view text, int dim) {
  std::vector<std::string> pieces = split_list(text);
  if (pieces.size() == 1) pieces.resize(dim, std::string(pieces[0]));
  if (std::ssize(pieces) != dim) {
    settings.refuse(name, fmt::format("{} has {} entries in {} dimensions; give one, or one for "
                                      "each axis",
                                      text, pieces.size(), dim));
  }
  return pieces;
}

template <Real T>
T constant(const Settings& settings, std::string_view name, std::string_view text,
           const NamedConstants& constants) {
  try {
    return evaluate_constant<T>(text, constants);
  } catch (const InputError& error) {
    settings.refuse(name, fmt::format("needs numbers: {}", error.what()));
  }
}

}  // namespace

NamedConstants split_constants(const Settings& settings) {
  NamedConstants constants;
  for (const std::string& given : settings.all("let")) {
    for (const std::string_view item : split_list(given)) {
      const std::size_t equals = item.find('=');
      if (equals == std::string_view::npos) {
        settings.refuse(
            "let", fmt::format("needs NAME=VALUE, such as k=2*pi, not '{}'", printable(item, 80)));
      }
      constants.emplace_back(trim(item.substr(0, equals)), trim(item.substr(equals + 1)));
    }
  }
  return constants;
}

NamedConstants read_constants(const Settings& settings) {
  NamedConstants constants = split_constants(settings);
  at_place(settings.label("let"), [&] { return evaluate_constant<double>("0", constants); });
  return constants;
}

int read_dim(const Settings& settings, std::optional<int> usual) {
  if (settings.has("dim")) return settings.integer("dim");
  if (settings.has("box")) {
    if (const auto count = std::ssize(settings.list("box")); count > 1)
      return static_cast<int>(count);
    if (!usual)
      settings.refuse("dim", "is required, since one interval can stand for any number of axes");
  }
  return usual ? *usual : settings.integer("dim");
}

std::vector<std::string_view> interval_ends(const Settings& settings, std::string_view interval,
                                            std::size_t axis) {
  std::vector<std::string_view> ends = split(interval, ':');
  if (ends.size() != 2) {
    settings.refuse("box", fmt::format("has '{}' on axis {}; write an interval as lower:upper",
                                       interval, axis + 1));
  }
  return ends;
}

template <Real T>
Box<T> read_box(const Settings& settings, int dim) {
  return read_box<T>(settings, dim, read_constants(settings));
}

template <Real T>
Box<T> read_box(const Settings& settings, int dim, const NamedConstants& constants) {
  require_dim(dim);
  if (!settings.has("box")) return Box<T>(dim);
  const std::vector<std::string> intervals =
      for_each_axis(settings, "box", settings.text("box"), dim);
  Vector<T> lower(dim), upper(dim);
  for (int axis = 0; axis < dim; ++axis) {
    const std::vector<std::string_view> ends = interval_ends(settings, intervals[axis], axis);
    lower[axis] = constant<T>(settings, "box", ends[0], constants);
    upper[axis] = constant<T>(settings, "box", ends[1], constants);
  }
  return {lower, upper};
}

template <Real T>
Vector<T> read_point(const Settings& settings, std::string_view name, std::string_view text,
                     int dim, const NamedConstants& constants) {
  const std::vector<std::string> coordinates = for_each_axis(settings, name, text, dim);
  Vector<T> point(dim);
  for (int q = 0; q < dim; ++q) point[q] = constant<T>(settings, name, coordinates[q], constants);
  return point;
}

std::pair<std::string, std::string_view> keyed(std::string_view text) {
  const std::size_t colon = text.find(':');
  if (colon == std::string_view::npos) return {"all", text};
  return {std::string(trim(text.substr(0, colon))), text.substr(colon + 1)};
}

std::vector<int> axes_named(std::string_view word, int dim) {
  std::vector<int> axes(dim);
  std::iota(axes.begin(), axes.end(), 0);
  std::erase_if(axes, [&](int axis) {
    return word != "all" && word != fmt::format("x{}", axis + 1) &&
           (axis >= 3 || word != std::string(1, "xyz"[axis]));
  });
  return axes;
}

std::string unknown_axis(std::string_view word, int dim) {
  return fmt::format("unknown axis '{}'; write {}, or all", word.substr(0, 80),
                     dim == 1 ? "x1" : fmt::format("x1 to x{}", dim));
}

template <Real T>
std::vector<Breakpoint<T>> read_breakpoints(const Settings& settings, int dim) {
  const NamedConstants constants = read_constants(settings);
  std::vector<Breakpoint<T>> breakpoints;
  for (const std::string& given : settings.all("breakpoint")) {
    const auto [key, places] = keyed(given);
    const std::vector<int> axes = axes_named(key, dim);
    if (axes.empty()) settings.refuse("breakpoint", "has an " + unknown_axis(key, dim));
    for (const std::string& place : split_list(places)) {
      for (const int axis : axes)
        breakpoints.push_back({axis, constant<T>(settings, "breakpoint", place, constants)});
    }
  }
  return breakpoints;
}

#define INSTANTIATE(T)                                                                    \
  template std::vector<Breakpoint<T>> read_breakpoints(const Settings&, int);             \
  template Box<T> read_box(const Settings&, int);                                         \
  template Box<T> read_box(const Settings&, int, const NamedConstants&);                  \
  template Vector<T> read_point(const Settings&, std::string_view, std::string_view, int, \
                                const NamedConstants&);
HYPERCHEB_FOR_EACH_REAL(INSTANTIATE)

}  // namespace hypercheb
