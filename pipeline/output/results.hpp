#pragma once

#include <functional>
#include <string>
#include <string_view>
#include <vector>

#include "base/settings.hpp"
#include "files/json_text.hpp"
#include "hypercheb/core/box.hpp"

namespace hypercheb::pipeline {

/// What a command found: aligned lines for a person, or with --json one object.
class Results {
 public:
  struct Line {
    std::string label, text;
  };

  /// The general form, of which the others are shorthands.
  void add(std::string_view key, std::string json, std::vector<Line> lines);

  void add_count(std::string_view key, long long value);
  void add_flag(std::string_view key, bool value);
  void add_text(std::string_view key, std::string_view value);
  /// A person sees the list, on one line, only if `with_line`.
  void add_texts(std::string_view key, const std::vector<std::string>& texts, bool with_line);

  template <Real T>
  void add_number(std::string_view key, const T& value);

  /// For an estimate: a person sees three digits of it.
  template <Real T>
  void add_estimate(std::string_view key, const T& value);

  /// In JSON, as in a problem file: [[lower, upper], …].
  template <Real T>
  void add_box(const Box<T>& box);
  /// The integral over the box, and the mean.
  template <Real T>
  void add_integral(const T& mean, const Box<T>& box);
  /// For a person only.
  void add_remark(Line line) { lines_.push_back(std::move(line)); }
  /// One value for each --at, shown as "`noun` at X". Nothing is added if there is none.
  template <Real T>
  void add_at(std::string_view key, std::string_view noun, const Settings& settings,
              const Vector<T>& values);

  /// A row for each --at.
  template <Real T>
  void add_gradients(const Settings& settings, const Matrix<T>& gradients);

  /// Joins the results of a field's outputs, which have the same keys. With several, each key has a
  /// list, and each line ends with its output's name.
  void add_each(const std::vector<Results>& parts, const std::vector<std::string>& names);

  /// Keeps the results of several outputs apart: an object for each under "outputs", and a block of
  /// lines for each. A warning starts with its output's name.
  void add_outputs(const std::vector<Results>& parts, const std::vector<std::string>& names);

  /// Warnings go to standard error once each, and into the JSON object too.
  void add_warnings(const std::vector<std::string>& warnings);

  void print(const Settings& settings) const;

 private:
  std::string json_object() const;

  std::vector<std::pair<std::string, std::string>> members_;  ///< Keys, and their JSON.
  std::vector<Line> lines_;
  std::vector<std::string> warnings_;
};

/// Gives `write` a line for each row, with every digit.
template <Real T>
void write_rows(const Matrix<T>& rows, char delimiter,
                const std::function<void(std::string_view)>& write);

/// With every digit. JSON has no infinity, so that is the string "inf", and likewise "nan".
template <Real T>
std::string json_number(const T& value);

template <Real T>
std::string json_list(const Vector<T>& values);

template <Real T>
std::string json_rows(const Matrix<T>& values);

}  // namespace hypercheb::pipeline
