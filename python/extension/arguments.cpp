#include "extension/arguments.hpp"

#include <fmt/format.h>

#include "base/instantiate.hpp"

namespace hypercheb::python {
namespace {

template <Real T>
Datum<T> datum_of(const py::object& given) {
  if (py::isinstance<Result>(given)) {
    if (const auto* field = std::get_if<Field<T>>(&given.cast<const Result&>().field))
      return field->function();
    throw InputError(fmt::format(
        "a field that is given as data must be in {} precision, as the work is; set `precision`",
        name(precision_of<T>)));
  }
  const Function<T> function =
      Function<T>::from_batch([batch = batch_of<T>(given)](const Matrix<T>& points) -> Vector<T> {
        return batch(points).reshaped();
      });
  return given.attr("has_time").cast<bool>() ? Datum<T>::in_time(function) : Datum<T>(function);
}

}  // namespace

Settings settings_in(const py::object& request) {
  return Settings(request.attr("settings").cast<std::vector<Settings::Item>>());
}

template <Real T>
NamedData<T> data_in(const py::object& request) {
  NamedData<T> data;
  for (const auto& [key, given] : request.attr("data").cast<std::map<std::string, py::object>>())
    data.emplace(key, datum_of<T>(given));
  return data;
}

template <Real T>
typename Model<T>::Batch batch_of(const py::object& sampler) {
  return [held = shared(sampler)](const Matrix<T>& points) {
    Matrix<T> values;
    on_callers_thread([&] { values = matrix_from<T>((*held)(to_python(points))); });
    return values;
  };
}

template <Real T>
TableSource<T> table_from(const py::object& table) {
  if (py::isinstance<py::bytes>(table)) return table.cast<std::string>();
  return NumberTable<T>{matrix_from<T>(table.attr("cells")),
                        table.attr("names").cast<std::vector<std::string>>(),
                        table.attr("text_columns").cast<std::vector<Index>>(),
                        table.attr("source").cast<std::string>()};
}

#define INSTANTIATE(T)                                     \
  template NamedData<T> data_in<T>(const py::object&);     \
  template Model<T>::Batch batch_of<T>(const py::object&); \
  template TableSource<T> table_from<T>(const py::object&);
HYPERCHEB_FOR_EACH_REAL(INSTANTIATE)

}  // namespace hypercheb::python
