// Measurements are stored as text, which keeps every digit of every precision.
#include <fmt/format.h>

#include "base/text.hpp"
#include "study/experiment.hpp"

namespace hypercheb::pipeline {

void put_measurements(Artifact& artifact, const Measurements& measurements) {
  std::string lines;
  for (const auto& [row, quantity, text] : measurements.values) {
    lines += fmt::format("{}\t{}\t{}\n", row, quantity, text);
  }
  artifact.put_text("values", lines);
  artifact.put_lines("warnings", measurements.warnings);
}

Measurements stored_measurements(const Artifact& artifact) {
  Measurements measurements{.warnings = artifact.lines("warnings")};
  const std::string values = artifact.text("values");
  for (const std::string_view line : split(values, '\n')) {
    const std::vector<std::string_view> fields = split(line, '\t');
    if (fields.size() != 3) continue;
    measurements.values.push_back(
        {std::string(fields[0]), std::string(fields[1]), std::string(fields[2])});
  }
  return measurements;
}

}  // namespace hypercheb::pipeline
