// A file is known by its content, so a report that was copied, or that release 1.0 wrote, is too.
// The marks below are those of 1.0: a format that drops its mark must add another beside it.
#include "report/own_files.hpp"

#include <fmt/format.h>

#include "files/binary_input.hpp"
#include "hypercheb/core/error.hpp"
#include "report/report.hpp"

namespace hypercheb::pipeline {
namespace {

namespace fs = std::filesystem;

std::string mark_of(const fs::path& file) {
  if (file == "report.html") return "<dt>Program</dt><dd>hypercheb ";
  if (file == "report.md") return "Hash of results.csv";
  if (file == "report.tex") return "[margin=15mm]{geometry}\n\\begin{document}\n\\section*{";
  if (file == "report.csv") return "table,case,quantity,value,printed,verdict,reason,title\n";
  if (file == "results.csv") return "table,case,quantity,value\n";
  if (file.extension() == ".tex") return "[htbp]\n\\centering\\footnotesize\n\\caption{";
  return fmt::format("figure-{}-gnuplot_canvas", file.stem().string());
}

bool has_mark(const fs::path& folder, const fs::path& file) {
  return fs::is_regular_file(folder / file) &&
         read_bytes(folder / file).find(mark_of(file)) != std::string::npos;
}

/// Users keep archives and printed values in the form of results.csv, so its mark is not enough.
/// `reproduce all` writes one beside the folders of its studies.
bool has_held_a_report(const fs::path& folder) {
  return fs::exists(folder / ".ninja") || fs::exists(folder / "paper/.ninja") ||
         has_mark(folder, "report.html") || has_mark(folder, "report.md");
}

bool is_replaceable(const fs::path& folder, const fs::path& file) {
  std::error_code ignored;
  if (!fs::exists(folder / file, ignored) || fs::file_size(folder / file, ignored) == 0)
    return true;
  return has_mark(folder, file) && (file != "results.csv" || has_held_a_report(folder));
}

bool same_place(const fs::path& first, const fs::path& second) {
  std::error_code ignored;
  const fs::path place = fs::weakly_canonical(fs::absolute(first), ignored);
  return !place.empty() && place == fs::weakly_canonical(fs::absolute(second), ignored);
}

}  // namespace

void require_replaceable(const fs::path& folder, const std::vector<std::string>& files) {
  for (const std::string& file : files) {
    if (is_replaceable(folder, file)) continue;
    throw FileError(
        fmt::format("the report would overwrite {}, which is not from an earlier report; move it, "
                    "or choose another folder",
                    (folder / file).string()));
  }
}

void require_room_for_report(const fs::path& folder, const Study& study) {
  const std::vector<std::string> files = report_files(study);
  for (const std::string& file : files) {
    for (const std::optional<fs::path>& input : {study.printed, study.archive}) {
      if (!input || !same_place(*input, folder / file)) continue;
      throw FileError(
          fmt::format("the report would overwrite {}, which the study compares with; rename it, or "
                      "choose another folder",
                      (folder / file).string()));
    }
  }
  require_replaceable(folder, files);
}

}  // namespace hypercheb::pipeline
