// How each of our cells stands to the one that a paper prints.
#pragma once

#include <array>
#include <optional>
#include <string>
#include <string_view>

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

/// Nothing if the paper has no such cell. A stated reason never replaces an agreement.
std::optional<Judgement> judge(const Study& study, const Cells& printed, const Cell& cell);

using VerdictCounts = std::array<int, verdict_texts.size()>;

VerdictCounts count_verdicts(const Study& study, const Cells& printed, const Cells& results);

/// Empty if the study has none.
Cells printed_cells(const Study& study);

}  // namespace hypercheb::pipeline
