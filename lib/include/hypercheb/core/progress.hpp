// How long work tells its caller that it is advancing. The library itself never prints.
#pragma once

#include <functional>
#include <string_view>

namespace hypercheb {

/// Receives a task's name and the part of it that is done, from 0 to 1.
using ProgressHandler = std::function<void(std::string_view task, double fraction)>;

/// Sets the handler of the whole process. Calls to it never overlap.
void set_progress_handler(ProgressHandler handler);

}  // namespace hypercheb
