// Errors that name their place in a user's file.
#pragma once

#include "base/names.hpp"
#include "files/toml_file.hpp"
#include "hypercheb/core/error.hpp"

namespace hypercheb {

/// Runs `action`, and puts `place` in front of what it complains of.
template <class Action>
auto at_place(const std::string& place, const Action& action) {
  try {
    return action();
  } catch (const FileError&) {
    throw;
  } catch (const Cancelled&) {
    throw;
  } catch (const Error& error) {
    const std::string message = error.what();
    throw InputError(message.starts_with(place) ? message : place + ": " + message);
  }
}

/// The position among `names` of the value of `key`, or `fallback` if the key is absent.
inline std::size_t read_choice(const TomlValue& section, std::string_view key,
                               const std::vector<std::string_view>& names,
                               std::size_t fallback = 0) {
  const TomlValue* value = section.find(key);
  if (value == nullptr) return fallback;
  return at_place(value->place, [&] { return find_name(key, value->text(), names); });
}

}  // namespace hypercheb
