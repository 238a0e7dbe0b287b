#pragma once

#include <filesystem>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

namespace hypercheb::pipeline {

/// Named values, as the user typed them: the flags of a command, or one case of a study. Names use
/// '_' where a flag has '-'. A value that is missing or malformed is an InputError with its place.
class Settings {
 public:
  using Item = std::pair<std::string, std::string>;

  /// Flags. Paths are relative to the working folder.
  Settings() = default;

  /// Keys of a file, whose errors start with `place`. Paths are relative to `folder`.
  Settings(std::string place, std::filesystem::path folder)
      : place_(std::move(place)), folder_(std::move(folder)) {}

  void add(std::string_view name, std::string_view value);
  const std::vector<Item>& items() const { return items_; }

  bool has(std::string_view name) const;
  const std::string& text(std::string_view name) const;
  std::string text(std::string_view name, std::string_view fallback) const;

  /// A whole number, which may be written as 1e6.
  long long count(std::string_view name) const;
  long long count(std::string_view name, long long fallback) const;
  int integer(std::string_view name) const;
  int integer(std::string_view name, int fallback) const;

  /// A finite number.
  double number(std::string_view name) const;
  double number(std::string_view name, double fallback) const;

  /// Every value of a repeated flag.
  std::vector<std::string> all(std::string_view name) const;

  /// One value, split at its commas.
  std::vector<std::string> list(std::string_view name) const;
  std::vector<double> numbers(std::string_view name) const;

  /// Those of `names` that are set, in that order.
  Settings only(const std::vector<std::string_view>& names) const;

  std::filesystem::path resolve(const std::filesystem::path& path) const { return folder_ / path; }
  const std::string& place() const { return place_; }

  /// "--max-degree" or "max_degree".
  std::string label(std::string_view name) const;
  [[noreturn]] void refuse(std::string_view name, std::string_view complaint) const;
  void refuse_any(const std::vector<std::string_view>& names, std::string_view complaint) const;

 private:
  std::vector<Item> items_;
  std::string place_;
  std::filesystem::path folder_;
};

/// "--max-degree" for "max_degree".
std::string flag_of(std::string_view name);

/// Splits at the commas that are outside brackets, and trims each piece.
std::vector<std::string> split_list(std::string_view text);

}  // namespace hypercheb::pipeline
