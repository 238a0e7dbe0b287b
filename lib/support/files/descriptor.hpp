// Open files, and the paths that stand for them, such as /dev/stdout and /dev/fd/63.
#pragma once

#include <unistd.h>

#include <filesystem>
#include <functional>
#include <optional>
#include <string_view>
#include <utility>

namespace hypercheb {

inline constexpr std::string_view standard_input_path = "/dev/stdin";
inline constexpr std::string_view standard_output_path = "/dev/stdout";

/// Owns an open file, or none if the call that was to open it failed.
class Descriptor {
 public:
  explicit Descriptor(int number = -1) : number_(number) {}
  Descriptor(Descriptor&& other) noexcept : number_(std::exchange(other.number_, -1)) {}
  Descriptor& operator=(Descriptor&& other) noexcept {
    std::swap(number_, other.number_);
    return *this;
  }
  ~Descriptor() {
    if (is_open()) close(number_);
  }

  int number() const { return number_; }
  bool is_open() const { return number_ >= 0; }

  /// These two return false, with errno set, if they fail.
  bool write(std::string_view bytes) const;
  bool read_to_end(const std::function<void(std::string_view)>& take) const;

 private:
  int number_;
};

/// An empty file that has no name, and lies in memory.
Descriptor memory_file();

/// Where the links at the end of a path lead, whether or not a file is there. They are not followed
/// past a path that stands for an open file.
std::filesystem::path follow_links(std::filesystem::path path);

/// Nothing unless the path stands for an open file. One of this process is duplicated, and so keeps
/// its position and its mode of appending; one of another process is opened with `flags`.
std::optional<Descriptor> open_stream(const std::filesystem::path& path, int flags);

}  // namespace hypercheb
