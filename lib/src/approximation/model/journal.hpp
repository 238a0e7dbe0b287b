#pragma once

#include <chrono>
#include <filesystem>
#include <string>
#include <string_view>

#include "files/descriptor.hpp"

namespace hypercheb::model {

/// A file that grows by whole lines, and has one writer. A last line with no end was torn by a
/// kill, and gives way to the next. Nothing else changes the file until append() or replace().
class Journal {
 public:
  /// Creates the file if there is none.
  explicit Journal(std::filesystem::path path);
  Journal(const Journal&) = delete;
  Journal& operator=(const Journal&) = delete;
  ~Journal();

  const std::filesystem::path& path() const { return path_; }

  /// All of it, with a torn line if there is one.
  std::string text() const;

  /// The lines outlast this process at once. They outlast the machine too, unless others were
  /// appended within the last second.
  void append(std::string_view lines);

  /// A reader sees the old text or the new, even after a crash.
  void replace(std::string_view text);

 private:
  void open_alone();
  [[noreturn]] void fail() const;

  std::filesystem::path path_;
  Descriptor file_;
  bool may_be_torn_ = true;
  std::chrono::steady_clock::time_point synced_;
};

}  // namespace hypercheb::model
