// A report replaces an earlier report, and nothing else.
#pragma once

#include <filesystem>
#include <string>
#include <vector>

#include "study/study.hpp"

namespace hypercheb::pipeline {

/// Throws a FileError if one of `files`, in `folder`, is there already and is not from a report.
void require_replaceable(const std::filesystem::path& folder,
                         const std::vector<std::string>& files);

/// The same for all the files of a study's report, none of which may be one that the study reads.
void require_room_for_report(const std::filesystem::path& folder, const Study& study);

}  // namespace hypercheb::pipeline
