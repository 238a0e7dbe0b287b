// A study file, read and checked. docs/study-files.md describes its keys.
#pragma once

#include <filesystem>
#include <map>
#include <optional>
#include <string>
#include <vector>

#include "base/settings.hpp"
#include "drawing/figure.hpp"

namespace hypercheb::pipeline {

struct Case {
  std::string key;    ///< "dim=3 level=15"
  Settings settings;  ///< Those, and the table's own.
};

/// Why some cells differ from the printed ones.
struct Difference {
  std::string where;                    ///< Keys that the case must have.
  std::vector<std::string> quantities;  ///< All, if empty.
  std::string reason;
};

struct Table {
  std::string name, title, description, kind;
  std::string place;  ///< In the study file.
  std::vector<Case> cases;
  std::vector<std::string> quantities;  ///< The columns; all that are measured, if empty.
  std::string across;                   ///< A key whose values are laid out as columns.
  std::string range;  ///< A key whose values are shown as one cell, from the least to the greatest.
  std::vector<std::string> printed;  ///< The paper's tables to compare with, if not its namesake.
  bool figure_only = false;          ///< Neither shown nor archived.
  std::vector<Difference> differences;
};

/// How close a value must be to the printed one.
enum class Agreement {
  exact,
  digits,     ///< To the last printed digit, rounded or cut, or within 0.1%.
  magnitude,  ///< Within a factor of 10.
  close,      ///< Within a factor of 3.
};

struct Quantity {
  std::string label;
  int digits = 3;
  Agreement agreement = Agreement::digits;
};

/// The cells that one curve is drawn from.
struct SeriesSource {
  std::string table, quantity, where;
  std::string x, y;  ///< Keys or quantities of the same case; only a contour plot has y.
  bool printed = false;
  Series look;  ///< With no points yet.
  std::string place;
};

struct StudyFigure {
  std::string name, caption;
  Figure look;  ///< With no data yet.
  bool contour = false;
  std::vector<SeriesSource> series;
};

struct Study {
  std::filesystem::path file;
  std::string title, description;
  std::optional<std::filesystem::path> printed;  ///< The values of a paper.
  std::optional<std::filesystem::path> archive;  ///< Earlier results; it may not exist yet.
  std::vector<Table> tables;
  std::vector<StudyFigure> figures;
  std::map<std::string, Quantity> quantities;
  Agreement agreement = Agreement::digits;  ///< Of a quantity that is not listed.
  bool partial = false;                     ///< Some tables were left out.
  bool other_precision = false;             ///< --precision changed some case.
  std::string hash;                         ///< Of the file's text.

  Quantity quantity(const std::string& name) const;
};

/// Those in reports/, `paper` first.
std::vector<std::string> built_in_studies();

/// A built-in study by name, or a file. The flags --only and --precision of `request` apply to it.
Study load_study(const std::string& name_or_path, const Settings& request);

Study parse_study(std::string_view text, const std::filesystem::path& file,
                  const Settings& request);

}  // namespace hypercheb::pipeline
