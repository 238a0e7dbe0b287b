#include "cli/options.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "artifact/artifact.hpp"
#include "base/instantiate.hpp"
#include "files/output_file.hpp"

namespace hypercheb::pipeline {
std::vector<Option> set_options() {
  return {{"level", "D", "Use the set of multi-indices of this level"},
          {"shape", "S", "Of that set: cross (default), hyperbolic, total or tensor"},
          {"max_degree", "N", "A cap on the degree in each variable"},
          {"weights", "W,...", "One for each axis; a heavier axis gets lower degrees"}};
}

std::vector<Option> rule_options() {
  return {{"points", "P",
           "halton, sobol, random, quantized or relaxed, alias hybrid (least squares); leja, gauss "
           "or lobatto "
           "(interpolation)"},
          {"oversampling", "R", "Points per unknown in least squares (default 2.5)"},
          {"seed", "N", "Points to skip in a sequence, or the seed of random ones"}};
}

std::vector<Option> concatenated(std::initializer_list<std::vector<Option>> groups) {
  std::vector<Option> all;
  for (const std::vector<Option>& group : groups) all.insert(all.end(), group.begin(), group.end());
  return all;
}

std::vector<std::string_view> names_of(const std::vector<Option>& options) {
  std::vector<std::string_view> names;
  names.reserve(options.size());
  for (const Option& option : options) names.push_back(option.name);
  return names;
}

SavedFile read_input(const Settings& settings, std::string_view kind) {
  SavedFile input(settings.text("input"));
  input.artifact().require_kind({kind});
  return input;
}

Precision inherited_precision(const Settings& settings, const SavedFile& input) {
  input.artifact().require_precision(read_precision(settings, input.precision()));
  return input.precision();
}

template <Real T>
Field<T> read_output(const Settings& settings, const Field<T>& f) {
  const std::string& word = settings.text("field");
  if (!parse_real<double>(word) || std::ranges::count(f.names().outputs, word) > 0)
    return f.output(word);
  const int number = settings.integer("field");
  if (number < 1 || number > f.outputs()) {
    settings.refuse(
        "field", fmt::format("is {}, but the outputs are numbered 1 to {}", number, f.outputs()));
  }
  return f.output(number - 1);
}

void require_writable_output(const Settings& settings) {
  if (settings.has("output")) const PendingFile trial(settings.text("output"));
}

#define INSTANTIATE(T) template Field<T> read_output(const Settings&, const Field<T>&);
HYPERCHEB_FOR_EACH_REAL(INSTANTIATE)

}  // namespace hypercheb::pipeline
