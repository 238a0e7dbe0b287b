#pragma once

namespace hypercheb::pipeline {

/// Settles what belongs to the whole process, and so is not for the library to change.
void start_up();

}  // namespace hypercheb::pipeline
