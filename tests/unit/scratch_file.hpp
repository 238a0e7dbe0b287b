#pragma once

#include <unistd.h>

#include <filesystem>
#include <fstream>
#include <string>

namespace hypercheb::test {

/// A path of this process's own, whose file is removed at the end of the scope.
struct ScratchFile {
  std::filesystem::path path =
      std::filesystem::temp_directory_path() / ("hypercheb-test-" + std::to_string(getpid()));

  ScratchFile() = default;
  explicit ScratchFile(const std::string& text) { std::ofstream(path) << text; }
  ~ScratchFile() { unlink(path.c_str()); }
};

}  // namespace hypercheb::test
