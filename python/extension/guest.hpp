// Life inside an interpreter: its lock, its signals and its exceptions.
#pragma once

#include <pybind11/pybind11.h>
#include <pybind11/stl.h>

#include <functional>
#include <memory>
#include <optional>

namespace hypercheb::python {

namespace py = pybind11;

/// Sets the library's progress handler, and turns its exceptions into those of hypercheb.errors.
void become_guest();

/// Runs `work` with the GIL released. On the main thread a signal, such as Ctrl-C, stops it.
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
