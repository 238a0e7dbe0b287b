// The readers of a study file's [[table]] and [[figure]] sections.
#pragma once

#include "files/places.hpp"
#include "study/study.hpp"

namespace hypercheb::pipeline {

Table read_table(const TomlValue& section, const std::filesystem::path& folder);
StudyFigure read_figure(const TomlValue& section);

/// A section's `name`, which becomes the name of a file.
std::string read_file_name(const TomlValue& section);

}  // namespace hypercheb::pipeline
