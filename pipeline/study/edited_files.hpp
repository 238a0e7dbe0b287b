// Ninja does not notice that a file of the report was edited. It would overwrite the edits, or
// until then leave them to pass for results.
#pragma once

#include <filesystem>
#include <string>
#include <vector>

namespace hypercheb::pipeline {

/// Records the hashes of those of `files` that are in `folder`, beside those of earlier runs.
void record_files(const std::filesystem::path& folder, const std::vector<std::string>& files);

/// Renames those that have changed since, with a warning, and forgets the hashes of all `files`:
/// a run that is killed may have written them anew.
void set_edited_files_aside(const std::filesystem::path& folder,
                            const std::vector<std::string>& files);

}  // namespace hypercheb::pipeline
