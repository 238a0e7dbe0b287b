#pragma once

#include <string>

namespace hypercheb::pipeline {

/// Sets what the steps inherit from this process, so that `jobs` at once share the processors.
/// Under a launcher, whose processors are unknown, each has one thread. OMP_NUM_THREADS overrides
/// both.
void prepare_environment(int jobs, const std::string& launcher);

}  // namespace hypercheb::pipeline
