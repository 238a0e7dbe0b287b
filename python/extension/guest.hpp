// Life inside an interpreter: its lock, its signals and its exceptions.
#pragma once

#include <pybind11/pybind11.h>
#include <pybind11/stl.h>

#include <functional>
#include <memory>
#include <optional>

namespace hypercheb::python {

namespace py = pybind11;

/// Turns the library's exceptions into those of hypercheb.errors.
void translate_errors();

bool is_main_thread();

/// Runs Python's signal handlers if this is its main thread, and throws what they raise. It is
/// called without the GIL, and may be called often.
void check_signals();

/// Runs `work` with the GIL released. A signal, such as Ctrl-C, stops it at a report of progress.
void run_without_gil(const std::function<void()>& work);

/// The same for work that has a result, which must hold no Python object.
template <class Work>
auto without_gil(const Work& work) {
  std::optional<decltype(work())> result;
  run_without_gil([&] { result.emplace(work()); });
  return std::move(*result);
}

/// Runs Python code from any thread of the library. Its exception reaches the caller as itself.
void with_gil(const std::function<void()>& work);

/// An object that the library may copy and drop on any thread.
std::shared_ptr<const py::object> shared(py::object object);

}  // namespace hypercheb::python
