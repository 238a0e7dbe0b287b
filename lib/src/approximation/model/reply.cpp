#include "approximation/model/reply.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <cmath>

#include "base/text.hpp"
#include "files/delimited.hpp"
#include "hypercheb/core/error.hpp"

namespace hypercheb::model {
namespace {

constexpr std::size_t most_text_bytes = 1 << 20;
constexpr std::size_t longest_quote = 100;

/// How R, Python, Julia and spreadsheets print a value that they lack.
constexpr std::array<std::string_view, 7> missing{"",     "na",   "n/a",    "#n/a",
                                                  "none", "null", "missing"};

bool is_value(const std::string& cell) {
  return is_number(cell) || std::ranges::count(missing, lower_case(cell)) > 0;
}

Cells cells_of(std::string_view line, char usual_delimiter = ' ') {
  const auto has = [&](char c) { return line.find(c) != line.npos; };
  std::vector<std::string_view> fields;
  split_cells(line, has(';') ? ';' : has(',') ? ',' : has('\t') ? '\t' : usual_delimiter, fields);
  Cells cells(fields.size());
  std::ranges::transform(fields, cells.begin(), text_of_cell);
  return cells;
}

/// Infinite unless both rows are finite and of one width.
double distance(const Cells& a, const Cells& b) {
  double sum = a.size() == b.size() ? 0 : HUGE_VAL;
  for (std::size_t k = 0; k < std::min(a.size(), b.size()); ++k) {
    sum +=
        std::abs(parse_field<double>(a[k]).value_or(NAN) - parse_field<double>(b[k]).value_or(NAN));
  }
  return std::isnan(sum) ? HUGE_VAL : sum;
}

}  // namespace

bool Reply::read(std::string_view bytes) {
  for (std::size_t end = 0; (end = bytes.find('\n')) != bytes.npos; bytes.remove_prefix(end + 1)) {
    unfinished_ += bytes.substr(0, end);
    read_line(std::exchange(unfinished_, ""));
  }
  unfinished_ += bytes;
  return rows_.size() <= points_.size() && text_bytes_ + unfinished_.size() < most_text_bytes;
}

void Reply::read_line(std::string_view line) {
  line = trim(line.substr(0, line.find_last_not_of('\r') + 1));
  Cells cells = cells_of(line);
  if (!cells.empty() && std::ranges::all_of(cells, is_value)) {
    if (lines_ == rows_.size() && !is_complete()) keep(lines_, cells);
    rows_.push_back({std::move(cells), lines_++});
    return;
  }
  if (cells.empty() || line.starts_with('#') || is_complete()) return;
  text_bytes_ += line.size();
  if (lines_ == 0 && header_.empty() && std::ranges::none_of(cells, is_number)) {
    header_ = as_utf8(line);
    return;
  }
  if (lines_++ > rows_.size()) return;
  note(fmt::format(
      "the model printed '{}' in place of the row for {}; print only numbers, and send messages "
      "to standard error",
      as_utf8(printable(line, longest_quote)), the_point(points_[rows_.size()])));
}

void Reply::keep(std::size_t point, const Cells& cells) {
  try {
    // The name of a single output may have spaces.
    const Cells names = header_.empty() ? Cells() : cells_of(header_, cells.size() > 1 ? ' ' : ',');
    runs_.add(points_[point], cells, names);
  } catch (const InputError& error) {
    note(error.what());
  }
}

/// The count tells whether the text stood in place of rows, or between them.
void Reply::keep_rows_after_text() {
  const bool is_in_place = lines_ == points_.size();
  if (!is_in_place && !is_complete()) return;
  for (std::size_t k = 0; k < rows_.size(); ++k) {
    if (rows_[k].line > k) keep(is_in_place ? rows_[k].line : k, rows_[k].cells);
  }
}

void Reply::end(int exit_code) {
  if (exit_code == 0) read_line(unfinished_);  // Otherwise it may lack digits.
  const std::size_t count = rows_.size();
  if (count > points_.size()) {
    runs_.forget(points_);
    fault_ = fmt::format(
        "the model printed more than {0} rows for a batch of {0} points, the first of which is "
        "{1}, "
        "so none is kept; skip the header of the input, and print one row for each point",
        points_.size(), the_point(points_[0]));
  } else if (lines_ > count) {
    keep_rows_after_text();
  } else if (exit_code != 0) {
    may_have_skipped_ = count > 0 && !is_complete();
    note(fmt::format(
        "the model failed with exit code {} {} {}, with {} of its batch of {} answered", exit_code,
        is_complete() ? "after" : "at", the_point(points_[std::min(count, points_.size() - 1)]),
        count, points_.size()));
    if (count == 0 && points_.size() > 1)
      fault_ += "; if it prints only at its end, `batch_size=1` finds the point at fault";
  } else if (!is_complete()) {
    may_have_skipped_ = count > 0;
    const bool has_only_text = count == 0 && !header_.empty();
    note(fmt::format("the model printed {} rows for a batch of {} points, and none for {}{}", count,
                     points_.size(), the_point(points_[count]),
                     has_only_text
                         ? fmt::format("; it printed only '{}'", printable(header_, longest_quote))
                         : "; print a row for each"));
  }
}

bool Reply::is_in_order(const RunAlone& run_alone) {
  // If one point was skipped, the last row is that of the last point, which has none kept.
  const Cells& last_row = rows_.back().cells;
  run_alone(points_.last(1));
  const Cells* last = runs_.find(points_.back());
  if (last && distance(*last, last_row) == 0) return false;
  // The program may also have stopped after a skip. A noisy one does not repeat a row exactly.
  const auto supposed = points_.subspan(rows_.size() - 1, 1);
  runs_.forget(supposed);
  run_alone(supposed);
  const Cells* again = runs_.find(supposed[0]);
  return again && std::ranges::all_of(rows_, [&](const Row& row) {
           return distance(*again, last_row) <= distance(*again, row.cells);
         });
}

void Reply::check_order(const RunAlone& run_alone) {
  if (!may_have_skipped_ || is_in_order(run_alone)) return;
  runs_.forget(points_.first(rows_.size()));
  fault_ = fmt::format(
      "the model printed {} rows for a batch of {} points, and may have left out one before {}, so "
      "the rows "
      "cannot be matched to the points; print nan for a failed run, or find it with `batch_size=1`",
      rows_.size(), points_.size(), the_point(points_.back()));
}

void Reply::note(const std::string& fault) {
  if (fault_.empty()) fault_ = fault;
}

}  // namespace hypercheb::model
