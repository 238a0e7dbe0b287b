#include "hypercheb/core/progress.hpp"

#include <mutex>
#include <utility>

#include "core/report_progress.hpp"

namespace hypercheb {
namespace {

std::mutex handler_mutex;
ProgressHandler current_handler;

}  // namespace

void set_progress_handler(ProgressHandler handler) {
  const std::scoped_lock lock(handler_mutex);
  current_handler = std::move(handler);
}

void report_progress(std::string_view task, double fraction) {
  const std::scoped_lock lock(handler_mutex);
  if (current_handler) current_handler(task, fraction);
}

}  // namespace hypercheb
