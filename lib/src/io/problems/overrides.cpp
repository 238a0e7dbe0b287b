#include "io/problems/overrides.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <set>

#include "base/names.hpp"
#include "base/text.hpp"
#include "options/coordinates.hpp"

namespace hypercheb {
namespace {

constexpr std::array<std::string_view, 3> conditions{"dirichlet", "neumann", "robin"};

TomlValue text_value(std::string_view key, std::string_view option, std::string_view text) {
  return {TomlValue::string, std::string(key), option_name(option), std::string(text)};
}

void remove(TomlValue& table, std::string_view key) {
  std::erase_if(table.items, [&](const TomlValue& entry) { return entry.key == key; });
}

void set(TomlValue& table, TomlValue value) {
  remove(table, value.key);
  table.items.push_back(std::move(value));
}

TomlValue box_value(const Settings& settings) {
  TomlValue box{TomlValue::array, "box", option_name("box")};
  for (const std::string& interval : settings.list("box")) {
    TomlValue ends{TomlValue::array, "box", option_name("box")};
    for (const std::string_view end : interval_ends(settings, interval, box.items.size())) {
      ends.items.push_back(text_value("box", "box", end));
    }
    box.items.push_back(std::move(ends));
  }
  return box;
}

/// From [FACE:]DATA, or for Robin [FACE:]ALPHA,BETA,DATA.
TomlValue face_value(const Settings& settings, std::string_view kind, std::string_view text) {
  TomlValue face{TomlValue::table, "all", option_name(kind)};
  if (const std::size_t colon = text.find(':'); colon != std::string_view::npos) {
    face.key = trim(text.substr(0, colon));
    text.remove_prefix(colon + 1);
  }
  if (kind != "robin") {
    face.items = {text_value(kind, kind, text)};
    return face;
  }
  const std::vector<std::string> parts = split_list(text);
  if (parts.size() != 3) {
    settings.refuse(kind, "needs ALPHA,BETA,DATA, for alpha*u + beta*du/dn = data");
  }
  face.items = {text_value(kind, kind, parts[2]), text_value("alpha", kind, parts[0]),
                text_value("beta", kind, parts[1])};
  return face;
}

void set_faces(const Settings& settings, TomlValue& file) {
  TomlValue boundary{TomlValue::table, "boundary"};
  if (const TomlValue* given = file.find("boundary")) boundary.items = given->entries();
  std::set<std::string> named;
  for (const std::string_view kind : conditions) {
    for (const std::string& text : settings.all(kind)) {
      const TomlValue face = face_value(settings, kind, text);
      if (!named.insert(face.key).second) {
        face.refuse(fmt::format(
            "face {} has two conditions; keep one, or name a face as in x1_max:0", face.key));
      }
      set(boundary, face);
    }
  }
  if (!named.empty()) set(file, boundary);
}

}  // namespace

Settings settings_of(const Overrides& overrides, const std::vector<std::string_view>& names) {
  Settings settings;
  for (const auto& [name, value] : overrides) {
    find_name("option", name, names);
    if (settings.has(name) && std::ranges::count(conditions, name) == 0) {
      settings.refuse(name, "is given twice; keep one");
    }
    settings.add(name, value);
  }
  return settings;
}

TomlValue overridden(TomlValue file, const Overrides& overrides) {
  const Settings settings = settings_of(overrides, {"dim", "box", "source", "reaction", "dirichlet",
                                                    "neumann", "robin", "tolerance", "exact"});
  // The file's exact solution belongs to the file's problem.
  if (!settings.only({"box", "source", "reaction", "dirichlet", "neumann", "robin"})
           .items()
           .empty()) {
    remove(file, "exact");
  }
  for (const std::string_view key : {"dim", "source", "reaction", "tolerance", "exact"}) {
    if (settings.has(key)) set(file, text_value(key, key, settings.text(key)));
  }
  if (settings.has("box")) set(file, box_value(settings));
  set_faces(settings, file);
  return file;
}

}  // namespace hypercheb
