#pragma once

#include <string_view>

#include "hypercheb/core/real.hpp"

namespace hypercheb {

/// Calls the handler of set_progress_handler(), if there is one. It throws what the handler does.
void report_progress(std::string_view task, double fraction);

/// Reports an unnamed task if this thread has been silent for a while, so that it can be cancelled.
void break_silence(double fraction);

/// While it lives, this thread reports nothing, if `mute`.
class MutedProgress {
 public:
  explicit MutedProgress(bool mute = true);
  MutedProgress(const MutedProgress&) = delete;
  MutedProgress& operator=(const MutedProgress&) = delete;
  ~MutedProgress();

 private:
  bool was_muted_;
};

inline double fraction(Index done, Index count) {
  return static_cast<double>(done) / static_cast<double>(count);
}

}  // namespace hypercheb
