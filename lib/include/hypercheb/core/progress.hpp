// How long work tells its caller that it is advancing. The library itself never prints.
#pragma once

#include <functional>
#include <string_view>

#include "hypercheb/core/error.hpp"

namespace hypercheb {

/// A handler receives a task's name and the part of it that is done, from 0 to 1. To cancel the
/// work, it throws: Cancelled, or any exception, which reaches the library's caller as itself.
using ProgressHandler = std::function<void(std::string_view task, double fraction)>;

/// Sets the handler of the whole process. It runs on the thread that called the library. Calls to
/// it never overlap: a report that falls due during one is left out.
void set_progress_handler(ProgressHandler handler);

}  // namespace hypercheb
