// Results as cells, and their file: table,case,quantity,value.
#pragma once

#include <filesystem>
#include <map>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

namespace hypercheb::pipeline {

struct CellKey {
  std::string table, case_key, quantity;

  friend auto operator<=>(const CellKey&, const CellKey&) = default;
};

struct Cell {
  CellKey key;
  std::string value;  ///< A number as text, "inf" or "nan".
};

/// In the order of their arrival.
class Cells {
 public:
  /// False, and nothing is added, if the key is taken.
  bool add(Cell cell);
  const std::string* find(const CellKey& key) const;

  /// Those of the named tables.
  Cells only(const std::vector<std::string>& tables) const;

  auto begin() const { return cells_.begin(); }
  auto end() const { return cells_.end(); }
  std::size_t size() const { return cells_.size(); }

 private:
  std::vector<Cell> cells_;
  std::map<CellKey, std::size_t> positions_;
};

/// Also after a spreadsheet has saved it again.
Cells read_cells(const std::filesystem::path& path);
std::string cells_csv(const Cells& cells);

/// The keys and values of "dim=3 level=15".
std::vector<std::pair<std::string, std::string>> case_parts(std::string_view case_key);

/// Whether a case has every key and value of `where`.
bool case_matches(std::string_view case_key, std::string_view where);

inline bool is_whole(std::string_view value) {
  return value.find_first_not_of("-0123456789") == std::string_view::npos;
}

double to_double(std::string_view value);

}  // namespace hypercheb::pipeline
