// Long work that Ctrl-C must stop at once. One call of LAPACK may take minutes, and nothing can
// interrupt it. So the main thread hands the work to another, and stays free to hear signals.
#pragma once

#include "extension/guest.hpp"

namespace hypercheb::python {

/// Sets the library's progress handler, through which a signal reaches the work.
void listen_for_signals();

/// Runs `work` with the GIL released. After a signal it may be left to end at its next report of
/// progress, so it must own all that it uses: capture by value, and no Python object but shared().
void run_abandonable(std::function<void()> work);

template <class Work>
auto abandonable(Work work) {
  const auto result = std::make_shared<std::optional<decltype(work())>>();
  run_abandonable([result, work = std::move(work)] { result->emplace(work()); });
  return std::move(**result);
}

/// Runs Python code for such work, on the thread that asked for it, whose settings a callable
/// needs.
void on_callers_thread(const std::function<void()>& code);

}  // namespace hypercheb::python
