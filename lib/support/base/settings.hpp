#pragma once

#include <filesystem>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

namespace hypercheb {

/// How a message names an option, for each front end to respell: "`max_samples`".
std::string option_name(std::string_view name);

/// Named values, as the user typed them: the options of a call, or the keys of a file. A value that
/// is missing or malformed is an InputError with its place.
class Settings {
 public:
  using Item = std::pair<std::string, std::string>;

  using Spelling = std::string (*)(std::string_view name);

  /// Options. Paths are relative to the working folder.
  Settings() = default;
  explicit Settings(std::vector<Item> items) : items_(std::move(items)) {}

  /// The options of a front end, which has its own way to write their names.
  explicit Settings(Spelling spelling) : spelling_(spelling) {}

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

  /// Every value of a repeated option.
  std::vector<std::string> all(std::string_view name) const;

  /// One value, split at its commas.
  std::vector<std::string> list(std::string_view name) const;
  std::vector<double> numbers(std::string_view name) const;

  /// Those of `names` that are set, in that order.
  Settings only(const std::vector<std::string_view>& names) const;

  std::filesystem::path resolve(const std::filesystem::path& path) const { return folder_ / path; }
  const std::string& place() const { return place_; }

  /// The name, as a message gives it.
  std::string label(std::string_view name) const;
  [[noreturn]] void refuse(std::string_view name, std::string_view complaint) const;
  void refuse_any(const std::vector<std::string_view>& names, std::string_view complaint) const;

 private:
  std::vector<Item> items_;
  std::string place_;
  std::filesystem::path folder_;
  Spelling spelling_ = option_name;
};

/// Splits at the commas that are outside brackets, and trims each piece.
std::vector<std::string> split_list(std::string_view text);

}  // namespace hypercheb
