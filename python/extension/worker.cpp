#include "extension/worker.hpp"

#include <omp.h>
#include <pthread.h>
#include <unistd.h>

#include <atomic>
#include <chrono>
#include <condition_variable>
#include <cstdio>
#include <cstdlib>
#include <future>
#include <mutex>
#include <thread>
#include <utility>

#include "hypercheb/core/progress.hpp"

namespace hypercheb::python {
namespace {

using namespace std::chrono_literals;

std::atomic<int> unfinished_jobs = 0;

/// What the waiting thread and the working one share.
class Job {
 public:
  /// On the worker. What the work holds is dropped before the job counts as done.
  void perform(std::function<void()> work) {
    try {
      std::exchange(work, nullptr)();
    } catch (...) {
      failure_ = std::current_exception();
    }
    --unfinished_jobs;
    const std::scoped_lock lock(mutex_);
    is_done_ = true;
    changed_.notify_all();
  }

  /// On the worker: has the waiting thread run `code`.
  void ask(const std::function<void()>& code) {
    std::packaged_task<void()> errand(code);
    std::future<void> outcome = errand.get_future();
    std::unique_lock lock(mutex_);
    errand_ = &errand;
    changed_.notify_all();
    changed_.wait(lock, [&] { return errand_ == nullptr || is_cancelled_; });
    require_wanted();
    outcome.get();
  }

  void require_wanted() const {
    if (is_cancelled_) throw Cancelled();
  }

  /// Runs the worker's errands until it is done. A signal ends this with its exception.
  void attend() {
    std::unique_lock lock(mutex_);
    while (!is_done_) {
      changed_.wait_for(lock, 20ms, [&] { return is_done_ || errand_ != nullptr; });
      std::packaged_task<void()>* errand = errand_;
      lock.unlock();
      errand != nullptr ? (*errand)() : check_signals();
      lock.lock();
      if (errand != nullptr) errand_ = nullptr;
      changed_.notify_all();
    }
  }

  /// Whether the work ended soon after it was told to, as it usually does.
  bool cancel() {
    std::unique_lock lock(mutex_);
    is_cancelled_ = true;
    changed_.notify_all();
    return changed_.wait_for(lock, 500ms, [&] { return is_done_; });
  }

  void rethrow() const {
    if (failure_) std::rethrow_exception(failure_);
  }

 private:
  std::mutex mutex_;
  std::condition_variable changed_;
  std::packaged_task<void()>* errand_ = nullptr;
  std::atomic<bool> is_cancelled_ = false;
  bool is_done_ = false;
  std::exception_ptr failure_;
};

thread_local Job* own_job = nullptr;

/// OpenBLAS's destructor unmaps its buffers, which abandoned work may still be using. Python has
/// finished by now, and so have the exit handlers that were set after the import.
void leave_before_destructors(int status, void* /*unused*/) {
  if (unfinished_jobs == 0) return;
  std::fflush(nullptr);
  _exit(status);
}

}  // namespace

void listen_for_signals() {
  set_progress_handler([](std::string_view /*task*/, double /*fraction*/) {
    own_job != nullptr ? own_job->require_wanted() : check_signals();
  });
  on_exit(leave_before_destructors, nullptr);
  pthread_atfork(nullptr, nullptr, [] { unfinished_jobs = 0; });
}

void run_abandonable(std::function<void()> work) {
  if (!is_main_thread()) return run_without_gil(work);  // Python gives it no signals.
  const auto job = std::make_shared<Job>();
  run_without_gil([&] {
    std::thread worker([job, threads = omp_get_max_threads(), work = std::move(work)]() mutable {
      own_job = job.get();
      omp_set_num_threads(threads);
      job->perform(std::move(work));
    });
    ++unfinished_jobs;
    try {
      job->attend();
    } catch (...) {
      job->cancel() ? worker.join() : worker.detach();
      throw;
    }
    worker.join();
  });
  job->rethrow();
}

void on_callers_thread(const std::function<void()>& code) {
  own_job != nullptr ? own_job->ask([&] { with_gil(code); }) : with_gil(code);
}

}  // namespace hypercheb::python
