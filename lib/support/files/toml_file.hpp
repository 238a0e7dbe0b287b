#pragma once

#include <any>
#include <filesystem>
#include <string>
#include <string_view>
#include <vector>

namespace hypercheb {

/// A value of a TOML file, which knows its place there. Asking it for what it is not is an
/// InputError with that place. Only toml_file.cpp sees toml++.
struct TomlValue {
  enum Type { string, number, boolean, array, table };

  /// A string, "true" or "false", or a number as it was typed, so that quad can read every digit.
  const std::string& text() const;
  int integer() const;
  double real() const;

  /// The items of an array; any other value stands for an array of itself.
  std::vector<TomlValue> list() const;
  std::vector<std::string> texts() const;

  /// The entries of a table, in the order of the file.
  const std::vector<TomlValue>& entries() const;
  const TomlValue* find(std::string_view name) const;
  const TomlValue& operator[](std::string_view name) const;
  std::string text(std::string_view name, std::string_view fallback) const;
  /// Empty, or false, if the key is absent.
  std::vector<TomlValue> list(std::string_view name) const;
  std::vector<std::string> texts(std::string_view name) const;
  bool is_true(std::string_view name) const;

  /// Refuses any other key, and names the nearest one.
  void allow_only(const std::vector<std::string_view>& names) const;

  [[noreturn]] void refuse(std::string_view complaint) const;

  Type type = table;
  std::string key;    ///< Its own, or that of the array that holds it.
  std::string place;  ///< "study.toml, line 3"
  std::string scalar;
  std::vector<TomlValue> items;
  std::any meaning = {};  ///< What a caller has put in the place of this string, if anything.
};

/// `name` is for messages.
TomlValue parse_toml(std::string_view text, const std::string& name);
TomlValue read_toml(const std::filesystem::path& path);

}  // namespace hypercheb
