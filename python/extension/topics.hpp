// Each source binds one topic. hypercheb/_core.pyi lists what they define.
#pragma once

#include "extension/arguments.hpp"

namespace hypercheb::python {

using FieldClass = py::class_<Result>;

/// Defines a method from a generic lambda []<Real T>(const Field<T>&, Arguments...), which returns
/// one type for every T.
template <class... Arguments, class Method>
void define(FieldClass& field, const char* name, Method method) {
  field.def(name, [method](const Result& result, const Arguments&... arguments) {
    return std::visit([&](const auto& f) { return method(f, arguments...); }, result.field);
  });
}

void bind_values(FieldClass& field);
void bind_facts(FieldClass& field);
void bind_methods(py::module_& module);
void bind_stages(py::module_& module);

/// The multi-indices of a set: members × dim.
py::object multi_indices(const IndexSet& indices);

/// The stage that a file holds, or None if it has a function.
py::object stage_in(const SavedFile& file);

}  // namespace hypercheb::python
