#include "io/tables/table_header.hpp"

#include <algorithm>
#include <optional>

#include "base/text.hpp"
#include "core/column_names.hpp"
#include "files/delimited.hpp"

namespace hypercheb {
namespace {

using Fields = std::vector<std::string_view>;

constexpr std::size_t longest_name = 200;

bool is_letter(char c) { return (c >= 'a' && c <= 'z') || (c >= 'A' && c <= 'Z'); }

/// A spreadsheet's error, such as #DIV/0!, is a failed value.
bool starts_with_error(std::string_view text) {
  const std::string_view word = text.substr(0, text.find_first_of(" \t,;\""));
  return word == "#N/A" || (word.size() > 3 && (word.back() == '!' || word.back() == '?'));
}

/// Without single quotes, or the comma that is left when "a, b" is split at its space.
std::string_view bare_name(std::string_view name) {
  if (name.size() > 1 && name.ends_with(',')) name.remove_suffix(1);
  const bool is_quoted = name.size() > 2 && name.starts_with('\'') && name.ends_with('\'');
  return is_quoted ? name.substr(1, name.size() - 2) : name;
}

/// Joins "x1" and "[m]", which spaces have split.
void attach_units(Fields& words) {
  Fields joined;
  for (const std::string_view word : words) {
    if (!joined.empty() && is_letter(joined.back()[0]) && (word[0] == '[' || word[0] == '(')) {
      joined.back() = {joined.back().data(), word.data() + word.size()};
    } else {
      joined.push_back(word);
    }
  }
  words = joined;
}

class HeaderFinder {
 public:
  HeaderFinder(char delimiter, std::size_t columns, std::size_t blank)
      : delimiter_(delimiter), columns_(columns), blank_(blank) {}

  void consider(std::string_view line) {
    const std::string_view text = trim(without_comment(line));
    const bool is_comment = text.empty() || text.starts_with("//") || text.starts_with('!');
    // "efficiency %" is a name if the line is too short without it.
    if (!is_comment && (consider(without_comment(line), false) || consider(line, false))) return;
    // The names may have a lead-in, as in "# columns: a b" or "VARIABLES = a b".
    const std::size_t lead_in = line.find_first_of(":=");
    if (lead_in != line.npos && consider(line.substr(lead_in + 1), true)) return;
    const std::size_t start = line.find_first_not_of("#%/! \t");
    if (!is_comment || start == line.npos || consider(line.substr(start), true)) return;
    // The mark may itself head the column of row numbers.
    if (delimiter_ != ' ') consider(line, true);
  }

  const Fields& best() const { return best_; }

 private:
  /// Names are worth more than comments, and those more than units. The last of equals wins.
  bool consider(std::string_view text, bool is_comment) {
    const std::optional<Fields> names = headings(text);
    if (!names) return false;
    const auto filled = std::span(*names).subspan(blank_);
    const int merit = std::ranges::any_of(filled, names_a_coordinate)        ? (is_comment ? 3 : 5)
                      : are_units(filled.subspan(filled[0].empty() ? 1 : 0)) ? (is_comment ? 0 : 1)
                                                                             : (is_comment ? 2 : 4);
    if (merit >= best_merit_) {
      best_merit_ = merit;
      best_ = *names;
    }
    return true;
  }

  /// NumPy writes a header as it is given, so that may have another delimiter than the rows.
  std::optional<Fields> headings(std::string_view text) const {
    Fields names;
    for (const char delimiter : {delimiter_, '\t', ',', ';', ' '}) {
      split_cells(text, delimiter, names);
      std::ranges::transform(names, names.begin(), bare_name);
      if (delimiter == ' ' && names.size() != columns_) attach_units(names);
      while (!names.empty() && names.back().empty()) names.pop_back();
      if (names.empty() || std::ranges::any_of(names, is_number)) continue;
      if (names.size() == columns_ - blank_) names.insert(names.begin(), blank_, "");
      // R gives the names of the rows no heading.
      if (names.size() + 1 == columns_ && delimiter_ == ' ' && text.starts_with('"') &&
          names.size() > 1) {
        names.insert(names.begin(), "");
      }
      const bool is_prose = delimiter != delimiter_ && delimiter == ' ' &&
                            !std::ranges::any_of(names, names_a_coordinate);
      if (names.size() == columns_ && !is_prose) return names;
    }
    return {};
  }

  char delimiter_;
  std::size_t columns_, blank_;
  Fields best_;
  int best_merit_ = 0;
};

}  // namespace

std::vector<std::string> find_header(std::string_view preamble, char delimiter, std::size_t columns,
                                     std::size_t blank) {
  HeaderFinder finder(delimiter, columns, blank);
  for (const std::string_view line : split(preamble, '\n')) finder.consider(line);
  std::vector<std::string> names;
  for (const std::string_view name : finder.best()) {
    names.push_back(printable(text_of_cell(name), longest_name));
  }
  return names;
}

std::string_view without_comment(std::string_view line) {
  if (line.find('#') == line.npos && line.find('%') == line.npos) return line;
  bool quoted = false;
  for (std::size_t i = 0; i < line.size(); ++i) {
    if (line[i] == '"') quoted = !quoted;
    if (line[i] != '#' && line[i] != '%') continue;
    const char before = i > 0 ? line[i - 1] : ' ';
    // A spreadsheet quotes a comment that holds its delimiter.
    if (quoted && i == 1) return {};
    if (quoted || is_letter(before) || before == '[' || before == '(') continue;
    if (line[i] == '%' ? before < '0' || before > '9' : !starts_with_error(line.substr(i))) {
      return line.substr(0, i);
    }
  }
  return line;
}

}  // namespace hypercheb
