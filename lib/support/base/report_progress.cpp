#include "base/report_progress.hpp"

#include <chrono>
#include <memory>
#include <mutex>
#include <utility>

#include "hypercheb/core/progress.hpp"

namespace hypercheb {
namespace {

std::recursive_mutex handler_mutex;  // A handler may replace itself.
std::shared_ptr<const ProgressHandler> current_handler;
thread_local bool is_muted = false;

using Clock = std::chrono::steady_clock;
constexpr std::chrono::milliseconds longest_silence(300);
thread_local Clock::time_point last_report;

}  // namespace

MutedProgress::MutedProgress(bool mute) : was_muted_(std::exchange(is_muted, is_muted || mute)) {}

MutedProgress::~MutedProgress() { is_muted = was_muted_; }

void set_progress_handler(ProgressHandler handler) {
  const std::scoped_lock lock(handler_mutex);
  current_handler = handler ? std::make_shared<const ProgressHandler>(std::move(handler)) : nullptr;
}

void report_progress(std::string_view task, double fraction) {
  if (is_muted) return;
  last_report = Clock::now();
  // To wait here could deadlock a caller whose handler needs a lock of its own, as Python's does.
  const std::unique_lock lock(handler_mutex, std::try_to_lock);
  if (!lock || !current_handler) return;
  const std::shared_ptr<const ProgressHandler> handler = current_handler;
  const MutedProgress no_recursion;
  (*handler)(task, fraction);
}

void break_silence(double fraction) {
  if (!is_muted && Clock::now() - last_report > longest_silence)
    report_progress("computing", fraction);
}

}  // namespace hypercheb
