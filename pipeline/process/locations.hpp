// Where the programs and their data are, found from this program's own place, so that an installed
// tree can be moved.
#pragma once

#include <filesystem>
#include <string_view>

namespace hypercheb::pipeline {

/// Of a stage, or of "hypercheb" itself.
std::filesystem::path program_path(std::string_view name);

/// The file that the library's code was loaded from.
std::filesystem::path library_path();

/// The folder that holds reports/ and reference-data/.
std::filesystem::path data_folder();

}  // namespace hypercheb::pipeline
