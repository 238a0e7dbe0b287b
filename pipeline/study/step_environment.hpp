#pragma once

namespace hypercheb::pipeline {

/// Sets what the steps inherit from this process, so that `jobs` at once share the processors.
void share_processors(int jobs);

}  // namespace hypercheb::pipeline
