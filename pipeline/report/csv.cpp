#include <fmt/format.h>

#include "files/delimited.hpp"
#include "report/document.hpp"

namespace hypercheb::pipeline {

std::string csv_report(const Document& document) {
  std::string text = "table,case,quantity,value,printed,verdict,reason,title\n";
  for (const auto& [verdict, count] : document.verdicts) {
    text += fmt::format("summary,,cells,{},,{},,{}\n", count, text_of(verdict).word,
                        csv_text(document.title));
  }
  for (const Section& section : document.sections) {
    for (const std::vector<ShownCell>& row : section.grid.rows) {
      for (const ShownCell& cell : row) {
        if (!cell.source) continue;
        const auto& [key, value] = *cell.source;
        const std::optional<Judgement>& judged = cell.judgement;
        const std::string comparison =
            judged ? fmt::format("{},{},{}", judged->printed, text_of(judged->verdict).word,
                                 csv_text(judged->reason))
                   : ",,";
        text += fmt::format("{},{},{},{},{},{}\n", key.table, csv_text(key.case_key),
                            csv_text(key.quantity), value, comparison, csv_text(section.title));
      }
    }
  }
  return text;
}

}  // namespace hypercheb::pipeline
