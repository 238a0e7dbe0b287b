#pragma once

namespace hypercheb::pipeline {

/// Fits a program to what it was started with: its limits, and its standard streams.
void start_up();

}  // namespace hypercheb::pipeline
