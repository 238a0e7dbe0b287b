// The arguments of a call, from a Request of hypercheb/_request.py and a Table of _tables.py.
#pragma once

#include "base/precision.hpp"
#include "extension/conversions.hpp"
#include "extension/worker.hpp"
#include "hypercheb/approximation/model.hpp"
#include "hypercheb/io/file.hpp"
#include "hypercheb/io/table_file.hpp"
#include "requests/choices.hpp"

namespace hypercheb::python {

/// The class `Field` of the extension.
struct Result {
  AnyField field;
};

Settings settings_in(const py::object& request);

/// The callables and fields that the settings name.
template <Real T>
NamedData<T> data_in(const py::object& request);

/// From a Sampler of hypercheb/_sampler.py, which checks the shape of what it returns.
template <Real T>
typename Model<T>::Batch batch_of(const py::object& sampler);

/// From a Table, or the bytes of a path.
template <Real T>
TableSource<T> table_from(const py::object& table);

/// Makes a field in the precision of the request, by work(settings, data).
template <class Work>
Result compute(const py::object& request, const Work& work) {
  const Settings settings = settings_in(request);
  return with_precision(read_precision(settings), [&]<Real T>() {
    const NamedData<T> data = data_in<T>(request);
    return Result{abandonable([=] { return work.template operator()<T>(settings, data); })};
  });
}

}  // namespace hypercheb::python
