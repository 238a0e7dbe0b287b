// How each of our cells stands to the one that a paper prints.
#pragma once

#include <array>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "study/cells.hpp"
#include "study/study.hpp"

namespace hypercheb::pipeline {

enum class Verdict { equal, agrees, smaller, larger, explained, differs };

struct VerdictText {
  std::string_view word, mark, latex, meaning;
};

inline constexpr std::array<VerdictText, 6> verdict_texts{{
    {"equal", "=", "$=$", "equal"},
    {"agrees", "≈", "$\\approx$", "agrees"},
    {"smaller", "▼", "$\\downarrow$", "smaller by more than a factor of 10"},
    {"larger", "▲", "$\\uparrow$", "larger by more than a factor of 10"},
    {"explained", "†", "$\\dagger$", "differs for a stated reason"},
    {"differs", "≠", "$\\neq$", "differs, with no reason stated"},
}};

inline const VerdictText& text_of(Verdict verdict) {
  return verdict_texts.at(static_cast<std::size_t>(verdict));
}

struct Judgement {
  std::string printed;
  Verdict verdict;
  std::string reason;  ///< Only if explained.
};

/// One cell of a report. In a table with a `range` it stands for several that were measured.
struct Compared {
  CellKey key;  ///< Without the key of the range.
  Cell cell;    ///< Of several, the nearest to the printed one.
  std::string least, greatest;
  /// Empty if the paper has no such cell. A stated reason never replaces an agreement.
  std::optional<Judgement> judgement;
};

/// For those of `cells` that belong to the table.
std::vector<Compared> compared_cells(const Study& study, const Table& table, const Cells& cells,
                                     const Cells& printed);

/// The root mean square of log₁₀(ours / printed), over the cases that match `where`, if there are
/// any.
std::optional<double> rms_log_ratio(const std::vector<Compared>& cells, std::string_view where);

using VerdictCounts = std::array<int, verdict_texts.size()>;

VerdictCounts count_verdicts(const Study& study, const Cells& printed, const Cells& results);

/// Empty if the study has none.
Cells printed_cells(const Study& study);

}  // namespace hypercheb::pipeline
