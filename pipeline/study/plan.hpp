#pragma once

#include <filesystem>
#include <map>
#include <string>
#include <string_view>
#include <vector>

#include "study/study.hpp"

namespace hypercheb::pipeline {

std::string hash_of_file(const std::filesystem::path& path);

/// A file that a step reads and no step writes. It is known by its content, since its date may go
/// back, as after `mv older.toml problem.toml`.
struct Source {
  explicit Source(const std::filesystem::path& file) : path(file), hash(hash_of_file(file)) {}

  std::filesystem::path path;
  std::string hash;
};

/// One run of a program, in the output folder of a study.
struct Step {
  std::string program;
  std::vector<std::string> arguments;
  std::vector<std::string> inputs;  ///< The outputs of other steps that it reads.
  std::vector<std::string> outputs;
  std::vector<Source> sources;
  std::vector<std::string> purposes;  ///< The cases that need it, as "table shapes, case level=4".
};

/// The steps of a study. An artifact is named after the command that makes it and the content of
/// its sources, so cases that ask for the same index set or quadrature share it. Each function
/// returns the artifact's path.
class Plan {
 public:
  std::string indices(const Settings& settings);
  std::string quadrature(const Settings& settings);
  std::string solution(const Settings& settings, const std::string& problem);

  /// Adds the measurement of a case, and all that it needs.
  std::string add_case(const Table& table, const Case& item);

  const std::vector<Step>& steps() const { return steps_; }

 private:
  /// Completes a step with its output, whose name starts with `stem`.
  std::string add(Step step, std::string_view stem, const Settings& settings);

  std::vector<Step> steps_;
  std::map<std::string, std::size_t> step_of_output_;
  std::string purpose_;  ///< Of the steps that are being added.
};

/// A word of `problems` as `assemble` takes it, from any folder.
std::string problem_reference(const Settings& settings, const std::string& problem);

/// The keys that indices() reads.
std::vector<std::string_view> index_keys();
/// Those, and the keys that choose a rule on the set.
std::vector<std::string_view> rule_keys();
/// The keys that quadrature() reads, which add the precision, and `more`.
std::vector<std::string_view> quadrature_keys(const std::vector<std::string_view>& more);
/// The keys that solution() reads, and `problems`.
std::vector<std::string_view> solution_keys();

}  // namespace hypercheb::pipeline
