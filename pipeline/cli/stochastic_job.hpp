// What `hypercheb stochastic` is asked to do: its flags, over the keys of a problem file.
#pragma once

#include "artifact/artifact.hpp"
#include "cli/command.hpp"
#include "files/toml_file.hpp"
#include "hypercheb/stochastic/collocation.hpp"

namespace hypercheb::pipeline {

struct StochasticJob {
  stochastic::RandomDiffusionProblem problem;
  stochastic::RandomDiffusionOptions options;
  Artifact::Parameters parameters;  ///< Every setting that counts, defaults included.
};

/// Each is a flag, and a key of the file.
std::vector<Option> stochastic_settings();

/// `file` is the one that the flag `problem` names. Without that flag it is empty, and the data are
/// those of Bieri's example.
StochasticJob read_stochastic_job(const Settings& flags, const TomlValue& file);

}  // namespace hypercheb::pipeline
