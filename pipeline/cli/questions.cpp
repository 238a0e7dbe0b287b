#include "cli/questions.hpp"

#include <fmt/format.h>

#include "base/instantiate.hpp"
#include "files/places.hpp"
#include "hypercheb/field/distribution.hpp"
#include "output/sobol.hpp"

namespace hypercheb::pipeline {
namespace {

template <Real T>
std::vector<T> read_numbers(const Settings& settings, std::string_view name) {
  std::vector<T> numbers;
  for (const std::string& text : settings.all(name)) {
    for (const std::string& item : split_list(text)) {
      numbers.push_back(at_place(
          flag_of(name), [&] { return evaluate_constant<T>(item, read_constants(settings)); }));
    }
  }
  return numbers;
}

template <Real T, class Asked>
void add_answers(std::string_view key, std::string_view error_key, std::string_view label,
                 const std::vector<Asked>& asked, const Vector<T>& values, const Vector<T>& errors,
                 Results& results) {
  if (asked.empty()) return;
  std::vector<Results::Line> lines;
  lines.reserve(asked.size());
  for (Index k = 0; k < values.size(); ++k) {
    lines.push_back({fmt::format("{} {}", label, static_cast<double>(asked[k])),
                     fmt::format("{:.8g} ± {:.2g}", static_cast<double>(values[k]),
                                 static_cast<double>(errors[k]))});
  }
  results.add(key, json_list(values), lines);
  results.add(error_key, json_list(errors), {});
}

}  // namespace

std::vector<Option> question_options() {
  return {
      {"quantile", "P", "The value that f is below with this probability; repeatable",
       Option::repeated},
      {"exceeds", "V", "The probability that f is above this value; repeatable", Option::repeated},
      {"pairs", "", "Give the second-order Sobol indices too", Option::flag}};
}

template <Real T>
Questions<T>::Questions(const Settings& settings)
    : settings_(settings),
      levels_(read_numbers<double>(settings, "quantile")),
      thresholds_(read_numbers<T>(settings, "exceeds")) {
  for (const double level : levels_) {
    if (level > 0 && level < 1) continue;
    settings.refuse(
        "quantile",
        fmt::format("needs a probability between 0 and 1, such as 0.95, and not {}", level));
  }
}

template <Real T>
void Questions<T>::answer(const Field<T>& f, Results& results) const {
  if (settings_.has("pairs") && !f.accuracy().is_unbounded)
    describe_pairs(f.names(), sobol_pairs(f), results);
  if (levels_.empty() && thresholds_.empty()) return;
  const OutputDistribution<T> found = output_distribution(f, levels_, thresholds_);
  add_answers("quantiles", "quantile_errors", "quantile", levels_, found.quantiles,
              found.quantile_errors, results);
  add_answers("probabilities", "probability_errors", "probability above", thresholds_,
              found.probabilities, found.probability_errors, results);
  results.add_warnings(found.warnings);
}

#define INSTANTIATE(T) template class Questions<T>;
HYPERCHEB_FOR_EACH_REAL(INSTANTIATE)

}  // namespace hypercheb::pipeline
