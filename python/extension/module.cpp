// The private extension under the package hypercheb.
#include "extension/topics.hpp"
#include "hypercheb/core/limits.hpp"

namespace hypercheb::python {
namespace {

py::object load_any(const std::string& path) {
  const SavedFile file = without_gil([&] { return SavedFile(path); });
  if (py::object stage = stage_in(file); !stage.is_none()) return stage;
  return py::cast(with_precision(file.precision(), [&]<Real T>() {
    return Result{without_gil([&] { return file.field<T>(); })};
  }));
}

void bind_all(py::module_& module) {
  translate_errors();
  listen_for_signals();
  FieldClass field(module, "Field", py::module_local());
  bind_values(field);
  bind_facts(field);
  bind_methods(module);
  bind_stages(module);
  module.def("load", load_any);
  module.def("precision_named",
             [](const std::string& word) { return name(parse_precision(word)); });
  module.def("memory_budget", memory_budget);
  module.def("set_memory_budget", set_memory_budget);
  module.attr("version") = HYPERCHEB_VERSION;
  module.attr("program") = HYPERCHEB_PROGRAM;
}

}  // namespace
}  // namespace hypercheb::python

PYBIND11_MODULE(_core, module) { hypercheb::python::bind_all(module); }
