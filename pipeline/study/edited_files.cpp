#include "study/edited_files.hpp"

#include <fmt/format.h>

#include <fstream>
#include <map>

#include "files/output_file.hpp"
#include "output/terminal.hpp"
#include "study/ninja_file.hpp"
#include "study/plan.hpp"

namespace hypercheb::pipeline {
namespace {

namespace fs = std::filesystem;

/// By file. No name of a report's file has a space.
using Hashes = std::map<std::string, std::string>;

fs::path record_path(const fs::path& folder) { return folder / ninja_folder / "report-hashes"; }

Hashes read_record(const fs::path& folder) {
  Hashes hashes;
  std::ifstream record(record_path(folder));
  for (std::string file, hash; record >> file >> hash;) hashes[file] = hash;
  return hashes;
}

void write_record(const fs::path& folder, const Hashes& hashes) {
  std::string text;
  for (const auto& [file, hash] : hashes) text += fmt::format("{} {}\n", file, hash);
  write_file(record_path(folder), text);
}

/// Such as report.edited-1.md.
fs::path free_name_beside(const fs::path& path) {
  for (int number = 1;; ++number) {
    fs::path name = path;
    name.replace_extension(fmt::format("edited-{}{}", number, path.extension().string()));
    if (!fs::exists(fs::symlink_status(name))) return name;
  }
}

}  // namespace

void record_files(const fs::path& folder, const std::vector<std::string>& files) {
  Hashes hashes = read_record(folder);
  for (const std::string& file : files) {
    if (fs::exists(folder / file)) hashes[file] = hash_of_file(folder / file);
  }
  write_record(folder, hashes);
}

void set_edited_files_aside(const fs::path& folder, const std::vector<std::string>& files) {
  Hashes hashes = read_record(folder);
  for (const std::string& file : files) {
    const auto recorded = hashes.extract(file);
    const fs::path path = folder / file;
    if (!recorded || !fs::exists(path) || hash_of_file(path) == recorded.mapped()) continue;
    const fs::path kept = free_name_beside(path);
    fs::rename(path, kept);
    warn(fmt::format("{} was changed after the last run; it is kept as {}", path.string(),
                     kept.string()));
  }
  write_record(folder, hashes);
}

}  // namespace hypercheb::pipeline
