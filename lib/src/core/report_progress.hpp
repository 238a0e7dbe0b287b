#pragma once

#include <string_view>

#include "hypercheb/core/real.hpp"

namespace hypercheb {

/// Calls the handler of set_progress_handler(), if there is one.
void report_progress(std::string_view task, double fraction);

inline double fraction(Index done, Index count) {
  return static_cast<double>(done) / static_cast<double>(count);
}

}  // namespace hypercheb
