// What a model has answered. All is held as text, so a program's digits reach the journal whole,
// whatever the precision of the fit.
#pragma once

#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <unordered_map>
#include <vector>

#include "approximation/model/journal.hpp"
#include "hypercheb/field/field.hpp"

namespace hypercheb::model {

using Cells = std::vector<std::string>;

/// Such as "the point (0.5, -1)", from "0.5,-1"; for messages.
std::string the_point(std::string_view point);

/// A point is a row of a CSV table, each of whose numbers has its one spelling.
class Runs {
 public:
  /// That spelling of a number; empty unless it is finite in the precision at hand.
  using Spelling = std::optional<std::string> (*)(std::string_view number);

  /// `names` has every input. With a path, the runs of that journal are known from the start.
  Runs(VariableNames names, const std::filesystem::path& path, Spelling spelling);

  const VariableNames& names() const { return names_; }
  Index size() const { return std::ssize(outputs_); }

  /// The outputs at a point, or null.
  const Cells* find(const std::string& point) const;

  /// Keeps a run, whose outputs are named by `header` if there is one. Outputs that are not finite,
  /// or not those of the other runs, are an InputError.
  void add(const std::string& point, Cells outputs, const Cells& header = {});

  /// Drops runs that turn out not to belong to their points.
  void forget(std::span<const std::string> points);

 private:
  void read_journal();
  void read_header(std::string_view line);
  void read_row(std::string_view line, Index number);
  [[noreturn]] void refuse_journal(std::string_view reason) const;

  std::string header_line() const;
  void require_shape(const std::string& point, const Cells& outputs, const Cells& header) const;

  VariableNames names_;
  Cells given_outputs_;
  Spelling spelling_;
  std::unordered_map<std::string, Cells> outputs_;
  std::optional<Journal> journal_;
  bool journal_has_header_ = false;
};

}  // namespace hypercheb::model
