#include "io/problems/overrides.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <map>
#include <set>

#include "base/names.hpp"
#include "base/text.hpp"
#include "options/coordinates.hpp"

namespace hypercheb {
namespace {

constexpr std::array<std::string_view, 3> conditions{"dirichlet", "neumann", "robin"};
constexpr std::array<std::string_view, 9> repeatable{
    "dirichlet", "neumann", "robin", "diffusion", "drift", "breakpoint", "flux", "time", "let"};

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
  TomlValue face{TomlValue::table, "", option_name(kind)};
  std::tie(face.key, text) = keyed(text);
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

/// From every value of an option, each of which may be a list.
TomlValue list_value(std::string_view key, std::string_view option,
                     const std::vector<std::string>& texts) {
  TomlValue list{TomlValue::array, std::string(key), option_name(option)};
  for (const std::string& text : texts) {
    for (const std::string& item : split_list(text))
      list.items.push_back(text_value(key, option, item));
  }
  return list;
}

/// From [AXIS:]F or each:F,F,…. One with no axis replaces all that the file says, and the others
/// only their own.
void set_coefficient(const Settings& settings, std::string_view name, TomlValue& file) {
  TomlValue table{TomlValue::table, std::string(name), option_name(name)};
  for (const std::string& given : settings.all(name)) {
    const auto [word, text] = keyed(given);
    const std::string key = word == "each" ? "all" : word;
    if (table.find(key) != nullptr) {
      settings.refuse(
          name, fmt::format("is given twice for {}; keep one, or name an axis as in x1:2", key));
    }
    if (word == "all" && split_list(text).size() > 1) {
      settings.refuse(
          name, fmt::format("takes a list only after 'each', as in each:{}", printable(text, 40)));
    }
    table.items.push_back(word == "each" ? list_value(key, name, {std::string(text)})
                                         : text_value(key, name, text));
  }
  if (const TomlValue* old = file.find(name); old != nullptr && table.find("all") == nullptr) {
    const std::vector<TomlValue> own = std::exchange(table.items, by_axis(*old));
    for (const TomlValue& entry : own) set(table, entry);
  }
  set(file, table);
}

/// From [AXIS:]X,X,….
TomlValue breakpoints_value(const Settings& settings) {
  std::map<std::string, std::vector<std::string>> lists;
  for (const std::string& given : settings.all("breakpoint")) {
    const auto [key, text] = keyed(given);
    lists[key].emplace_back(text);
  }
  TomlValue table{TomlValue::table, "breakpoints", option_name("breakpoint")};
  for (const auto& [key, texts] : lists)
    table.items.push_back(list_value(key, "breakpoint", texts));
  return table;
}

}  // namespace

std::vector<TomlValue> by_axis(TomlValue value) {
  if (value.type == TomlValue::table) return value.items;
  value.key = "all";
  return {std::move(value)};
}

Settings settings_of(const Overrides& overrides, const std::vector<std::string_view>& names) {
  Settings settings;
  for (const auto& [name, value] : overrides) {
    find_name("option", name, names);
    if (settings.has(name) && std::ranges::count(repeatable, name) == 0) {
      settings.refuse(name, "is given twice; keep one");
    }
    settings.add(name, value);
  }
  return settings;
}

void set_constants(const Settings& settings, TomlValue& file) {
  if (!settings.has("let")) return;
  TomlValue table{TomlValue::table, "let", option_name("let")};
  if (const TomlValue* given = file.find("let")) table.items = given->entries();
  std::set<std::string> named;
  for (const auto& [name, text] : split_constants(settings)) {
    if (!named.insert(name).second) {
      settings.refuse("let", fmt::format("gives '{}' twice; keep one", printable(name, 40)));
    }
    auto entry = std::ranges::find(table.items, name, &TomlValue::key);
    if (entry == table.items.end()) entry = table.items.emplace(entry);
    *entry = text_value(name, "let", text);
  }
  set(file, table);
}

TomlValue overridden(TomlValue file, const Overrides& overrides) {
  std::vector<std::string_view> names{"box",      "source",    "diffusion", "drift", "reaction",
                                      "periodic", "dirichlet", "neumann",   "robin", "initial"};
  const std::vector<std::string_view> of_equation = names;
  names.insert(names.end(), {"dim", "tolerance", "exact", "breakpoint", "flux", "time", "let"});
  const Settings settings = settings_of(overrides, names);
  // The file's exact solution belongs to the file's problem.
  if (!settings.only(of_equation).items().empty()) remove(file, "exact");
  for (const std::string_view key :
       {"dim", "source", "reaction", "initial", "tolerance", "exact"}) {
    if (settings.has(key)) set(file, text_value(key, key, settings.text(key)));
  }
  for (const std::string_view key : {"periodic", "flux", "time"}) {
    if (settings.has(key)) set(file, list_value(key, key, settings.all(key)));
  }
  for (const std::string_view key : {"diffusion", "drift"}) {
    if (settings.has(key)) set_coefficient(settings, key, file);
  }
  if (settings.has("breakpoint")) set(file, breakpoints_value(settings));
  if (settings.has("box")) set(file, box_value(settings));
  set_faces(settings, file);
  set_constants(settings, file);
  return file;
}

}  // namespace hypercheb
