#pragma once

#include <functional>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "approximation/model/runs.hpp"

namespace hypercheb::model {

/// What a program prints for one batch. Only its order ties a row to a point. Rows are kept as they
/// come, so that a kill loses none, and are taken back if that order turns out to be broken.
class Reply {
 public:
  Reply(std::span<const std::string> points, Runs& runs) : points_(points), runs_(runs) {}

  /// Takes the next bytes. False if no more are wanted, because the program has run away.
  bool read(std::string_view bytes);

  bool is_complete() const { return rows_.size() >= points_.size(); }

  /// To be called once, when the program has ended.
  void end(int exit_code);

  /// What went wrong, with its point; empty if nothing did.
  const std::string& fault() const { return fault_; }

  /// Runs the program on a batch of one point.
  using RunAlone = std::function<void(std::span<const std::string>)>;

  /// A program that printed too few rows may have stopped, or left one out in the middle. Two more
  /// runs tell which, and in the second case the whole batch is dropped.
  void check_order(const RunAlone& run_alone);

 private:
  struct Row {
    Cells cells;
    std::size_t line;  ///< Counted from 0, without the header, comments and blank lines.
  };

  void read_line(std::string_view line);
  void keep(std::size_t point, const Cells& cells);
  void keep_rows_after_text();
  bool is_in_order(const RunAlone& run_alone);
  void note(const std::string& fault);

  std::span<const std::string> points_;
  Runs& runs_;

  std::string unfinished_, header_;
  std::vector<Row> rows_;
  std::size_t lines_ = 0;       ///< The rows, and the lines of text among them.
  std::size_t text_bytes_ = 0;  ///< Of all lines but the rows.
  std::string fault_;
  bool may_have_skipped_ = false;
};

}  // namespace hypercheb::model
