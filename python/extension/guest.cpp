#include "extension/guest.hpp"

#include <cxxabi.h>
#include <unistd.h>

#include <chrono>
#include <filesystem>

#include "extension/conversions.hpp"
#include "hypercheb/core/error.hpp"

namespace hypercheb::python {
namespace {

using Clock = std::chrono::steady_clock;

/// Taking the GIL may mean a wait of 5 ms for another thread.
constexpr std::chrono::milliseconds between_signal_checks(50);

thread_local bool hears_signals = false;
thread_local Clock::time_point next_signal_check;

/// A request to stop, such as KeyboardInterrupt. The library ignores the exception of a callable
/// that it tried outside its face, but never this one.
struct Interrupt : Cancelled {
  // NOLINTNEXTLINE(bugprone-throw-keyword-missing): it is kept, to be raised later.
  explicit Interrupt(const py::error_already_set& raised) : cause(raised) {}
  py::error_already_set cause;
};

/// While Python shuts down it ends a daemon thread that asks for the GIL, by an unwinding that
/// OpenMP and destructors cannot take. So the thread waits for the end of the process instead.
template <class Acquire>
void acquire_or_hang(const Acquire& acquire) {
  try {
    acquire();
  } catch (...) {
    while (true) pause();
  }
}

class HeldGil {
 public:
  HeldGil() {
    acquire_or_hang([&] { state_ = PyGILState_Ensure(); });
  }
  HeldGil(const HeldGil&) = delete;
  HeldGil& operator=(const HeldGil&) = delete;
  ~HeldGil() { PyGILState_Release(state_); }

 private:
  PyGILState_STATE state_ = PyGILState_UNLOCKED;
};

class ReleasedGil {
 public:
  ReleasedGil() : state_(PyEval_SaveThread()) {}
  ReleasedGil(const ReleasedGil&) = delete;
  ReleasedGil& operator=(const ReleasedGil&) = delete;
  ~ReleasedGil() {
    acquire_or_hang([&] { PyEval_RestoreThread(state_); });
  }

 private:
  PyThreadState* state_;
};

void raise_as(const char* kind, const std::string& message) {
  const py::module_ errors = py::module_::import("hypercheb.errors");
  PyErr_SetObject(errors.attr(kind).ptr(), errors.attr("with_keywords")(to_python(message)).ptr());
}

void translate(std::exception_ptr thrown) {
  try {
    std::rethrow_exception(std::move(thrown));
  } catch (Interrupt& interrupt) {
    interrupt.cause.restore();
  } catch (const InputError& error) {
    raise_as("InputError", error.what());
  } catch (const LimitError& error) {
    raise_as("LimitError", error.what());
  } catch (const std::bad_alloc&) {
    raise_as("LimitError", "out of memory; choose a smaller job");
  } catch (const FileError& error) {
    raise_as("FileError", error.what());
  } catch (const std::filesystem::filesystem_error& error) {
    raise_as("FileError", error.what());
  } catch (const ConvergenceError& error) {
    raise_as("ConvergenceError", error.what());
  }
}

}  // namespace

void translate_errors() { py::register_local_exception_translator(translate); }

void check_signals() {
  if (!hears_signals || Clock::now() < next_signal_check) return;
  next_signal_check = Clock::now() + between_signal_checks;
  const HeldGil gil;
  if (PyErr_CheckSignals() != 0) throw Interrupt(py::error_already_set());
}

bool is_main_thread() {
  const py::object main = py::module_::import("threading").attr("main_thread")();
  return main.attr("ident").cast<unsigned long>() == PyThread_get_thread_ident();
}

void run_without_gil(const std::function<void()>& work) {
  hears_signals = is_main_thread();
  const ReleasedGil released;
  work();
}

void with_gil(const std::function<void()>& work) {
  const HeldGil gil;
  try {
    work();
  } catch (const py::error_already_set& error) {
    if (error.matches(PyExc_Exception)) throw;
    throw Interrupt(error);
  } catch (const abi::__forced_unwind&) {  // As in acquire_or_hang(): Python code yields the GIL.
    while (true) pause();
  }
}

std::shared_ptr<const py::object> shared(py::object object) {
  return {new py::object(std::move(object)), [](const py::object* held) {
            const HeldGil gil;
            delete held;
          }};
}

}  // namespace hypercheb::python
