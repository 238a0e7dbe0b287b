// Where a kind of study plugs in. A table of a study file names an experiment by its `kind`, and
// each case of the table is one run of it, in a process of its own, whose result Ninja caches.
#pragma once

#include <functional>
#include <string>
#include <string_view>
#include <vector>

#include "artifact/artifact.hpp"
#include "base/settings.hpp"
#include "hypercheb/core/error.hpp"
#include "hypercheb/io/file.hpp"
#include "study/cells.hpp"

namespace hypercheb::pipeline {

class Plan;

struct Measurements {
  struct Value {
    std::string row;  ///< More keys for the case, such as "degree=4", if it has several rows.
    std::string quantity;
    std::string text;
  };

  template <Real T>
  void add(std::string quantity, const T& value, std::string row = "") {
    // Only a count is written as a whole number, and `diff` holds those to be equal.
    const std::string text = to_text(value);
    values.push_back({std::move(row), std::move(quantity), text + (is_whole(text) ? ".0" : "")});
  }
  void add_count(std::string quantity, long long count, std::string row = "") {
    values.push_back({std::move(row), std::move(quantity), std::to_string(count)});
  }

  std::vector<Value> values;
  std::vector<std::string> warnings;  ///< Shown under the table.
};

/// The artifacts that a case reads.
using Inputs = std::vector<SavedFile>;

inline const SavedFile& input_at(const Inputs& inputs, std::size_t k) {
  if (k < inputs.size()) return inputs[k];
  throw InputError("this kind of table needs more artifacts; --help has an example");
}

/// The names in the measurements of a case, as far as they can be told before it runs.
struct Yield {
  std::vector<std::string> quantities;
  std::vector<std::string> row_keys = {};

  /// Adds SUBJECT_SUFFIX for each of both.
  Yield& add_each(const std::vector<std::string>& subjects,
                  const std::vector<std::string>& suffixes) {
    for (const std::string& subject : subjects) {
      for (const std::string& suffix : suffixes)
        quantities.emplace_back(subject).append("_" + suffix);
    }
    return *this;
  }
};

/// For a kind whose cases all yield the same.
inline auto always(std::vector<std::string> quantities, std::vector<std::string> row_keys = {}) {
  return [names = Yield{std::move(quantities), std::move(row_keys)}](const Settings&) {
    return names;
  };
}

struct Experiment {
  std::string_view kind;

  /// The settings that a case may have. With `precision` among them, `reproduce --precision` sets
  /// it.
  std::vector<std::string_view> keys;

  /// Checks a case before any work starts, adds the stages that it needs to the plan, and returns
  /// the artifacts that `measure` reads. It may be empty.
  std::function<std::vector<std::string>(const Settings&, Plan&)> prepare;

  std::function<Measurements(const Settings&, const Inputs&)> measure;
  std::function<Yield(const Settings&)> yield;
};

/// An InputError if there is no such kind. The list is in experiments/experiments.cpp.
const Experiment& find_experiment(std::string_view kind);

void put_measurements(Artifact& artifact, const Measurements& measurements);
Measurements stored_measurements(const Artifact& artifact);

}  // namespace hypercheb::pipeline
