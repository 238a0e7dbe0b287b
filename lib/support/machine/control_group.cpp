#include "machine/control_group.hpp"

#include <algorithm>
#include <fstream>
#include <limits>
#include <optional>
#include <string>
#include <vector>

#include "base/text.hpp"
#include "hypercheb/core/real.hpp"

namespace hypercheb {
namespace {

namespace fs = std::filesystem;

constexpr double unlimited = std::numeric_limits<double>::infinity();

/// The one hierarchy of version 2 is listed as that of a controller with no name.
constexpr std::string_view unified;

std::vector<std::string> lines_of(const fs::path& path) {
  std::vector<std::string> lines;
  std::ifstream file(path);
  for (std::string line; std::getline(file, line);) lines.push_back(line);
  return lines;
}

bool lists(std::string_view names, std::string_view name) {
  return std::ranges::count(split(names, ','), name) > 0;
}

/// From lines such as "4:cpu,cpuacct:/slurm/job_7".
std::optional<fs::path> own_group(const fs::path& root, std::string_view controller) {
  for (const std::string& line : lines_of(root / "proc/self/cgroup")) {
    const std::vector<std::string_view> fields = split(line, ':');
    if (fields.size() < 3 || !lists(fields[1], controller)) continue;
    return line.substr(fields[0].size() + fields[1].size() + 2);
  }
  return {};
}

/// In a container, the group at the top of a mount is the container's own.
struct Mount {
  fs::path top_group, folder;
};

/// The usual place, and those of lines such as "35 31 0:32 / /cg rw - cgroup cgroup rw,memory".
std::vector<Mount> mounts_of(const fs::path& root, std::string_view controller) {
  std::vector<Mount> mounts{{"/", fs::path("/sys/fs/cgroup") / controller}};
  const auto path = [](std::string_view field) {
    return replace_all(replace_all(std::string(field), "\\040", " "), "\\134", "\\");
  };
  for (const std::string& line : lines_of(root / "proc/self/mountinfo")) {
    const std::vector<std::string_view> fields = split(line, ' ');
    if (fields.size() < 10) continue;
    const std::string_view type = fields[fields.size() - 3], options = fields.back();
    if (controller == unified ? type == "cgroup2"
                              : type == "cgroup" && lists(options, controller)) {
      mounts.push_back({path(fields[3]), path(fields[4])});
    }
  }
  return mounts;
}

/// The folders of this process's group, and of those above it that can be seen.
std::vector<fs::path> group_folders(const fs::path& root, std::string_view controller) {
  const fs::path group = own_group(root, controller).value_or("/");
  std::vector<fs::path> folders;
  for (const Mount& mount : mounts_of(root, controller)) {
    folders.push_back(root / mount.folder.relative_path());
    for (const fs::path& step : group.lexically_relative(mount.top_group)) {
      if (step == "..") break;
      folders.push_back(folders.back() / step);
    }
  }
  return folders;
}

/// A word of a file's first line. "max" and -1 mean that there is no limit.
double limit_in(const fs::path& path, std::size_t word = 0) {
  const std::vector<std::string> lines = lines_of(path);
  if (lines.empty()) return unlimited;
  const std::vector<std::string_view> words = split(lines[0], ' ');
  const double limit = word < words.size() ? parse_real<double>(words[word]).value_or(0) : 0;
  return limit > 0 ? limit : unlimited;
}

double share(double quota, double period) {
  return period == unlimited ? unlimited : quota / period;
}

}  // namespace

double control_group_memory(const fs::path& root) {
  double least = unlimited;
  for (const fs::path& folder : group_folders(root, unified)) {
    least = std::min(least, limit_in(folder / "memory.max"));
  }
  for (const fs::path& folder : group_folders(root, "memory")) {
    least = std::min(least, limit_in(folder / "memory.limit_in_bytes"));
  }
  return least;
}

double control_group_processors(const fs::path& root) {
  double least = unlimited;
  for (const fs::path& folder : group_folders(root, unified)) {
    least = std::min(least, share(limit_in(folder / "cpu.max"), limit_in(folder / "cpu.max", 1)));
  }
  for (const fs::path& folder : group_folders(root, "cpu")) {
    least = std::min(least, share(limit_in(folder / "cpu.cfs_quota_us"),
                                  limit_in(folder / "cpu.cfs_period_us")));
  }
  return least;
}

}  // namespace hypercheb
