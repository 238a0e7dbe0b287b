#pragma once

#include <filesystem>
#include <set>
#include <string>
#include <vector>

#include "study/cells.hpp"
#include "study/experiment.hpp"
#include "study/study.hpp"

namespace hypercheb::pipeline {

/// What was measured for one table.
struct TableData {
  /// Keeps the table's quantities of one case, which were read from or measured on `source`.
  void add(const Table& table, const std::string& case_key, const Measurements& measurements,
           const Artifact& source);

  Cells cells;
  std::set<std::string> measured;  ///< Every quantity, kept or not.
  std::vector<std::string> warnings;
  std::set<Precision> precisions;
  std::string hashes;  ///< Of the sources, joined.
};

/// Writes every file of a report; data[k] belongs to study.tables[k].
void write_report(const Study& study, const std::vector<TableData>& data,
                  const std::filesystem::path& folder);

/// Those files, relative to the folder.
std::vector<std::string> report_files(const Study& study);

}  // namespace hypercheb::pipeline
