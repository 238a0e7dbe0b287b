// Numbers that are computed from a field. Each comes with its warnings.
#include "extension/topics.hpp"
#include "hypercheb/field/distribution.hpp"

namespace hypercheb::python {
namespace {

using namespace py::literals;

template <Real T>
py::tuple values_at(const Field<T>& f, const py::object& array) {
  const Matrix<T> points = matrix_from<T>(array);
  const Evaluation<T> found = without_gil([&] { return evaluate(f, points); });
  return py::make_tuple(to_python(found.values), to_python(found.warnings));
}

template <Real T>
py::tuple gradients_at(const Field<T>& f, const py::object& array) {
  const Matrix<T> points = matrix_from<T>(array);
  const Gradients<T> found = without_gil([&] { return differentiate(f, points); });
  return py::make_tuple(to_python(found.values), to_python(found.warnings));
}

template <Real T>
py::object errors_at(const Field<T>& f, const py::object& array) {
  const Matrix<T> points = matrix_from<T>(array);
  return to_python(without_gil([&] { return value_errors(f, points); }));
}

template <Real T>
py::tuple points_in(const Field<T>& f, const py::object& table) {
  const TableSource<T> source = table_from<T>(table);
  const PointList<T> found = without_gil([&] { return read_points(source, f); });
  return py::make_tuple(to_python(found.points), to_python(found.reading.notes));
}

template <Real T>
py::tuple slice_of(const Field<T>& f, const std::vector<int>& axes, Index side,
                   const py::object& array) {
  std::optional<Vector<T>> through;
  if (!array.is_none()) through = matrix_from<T>(array).reshaped();
  const Slice<T> found = without_gil([&] { return slice(f, axes, side, through); });
  return py::make_tuple(to_python(found.points), to_python(found.values),
                        to_python(found.warnings));
}

template <Real T>
py::dict statistics_of(const Field<T>& f) {
  const Statistics<T> found = without_gil([&] { return statistics(f); });
  return py::dict("variance"_a = to_python(found.variance),
                  "std"_a = to_python(found.standard_deviation),
                  "sobol_first"_a = to_python(found.sobol_first),
                  "sobol_total"_a = to_python(found.sobol_total),
                  "variance_error_estimate"_a = to_python(found.variance_error),
                  "sobol_error_estimate"_a = to_python(found.sobol_error),
                  "warnings"_a = to_python(found.warnings));
}

template <Real T>
py::tuple quantiles_of(const Field<T>& f, const py::object& array) {
  const std::vector<double> levels = list_from<double>(array);
  const OutputDistribution<T> found = without_gil([&] { return output_distribution(f, levels); });
  return py::make_tuple(to_python(found.quantiles), to_python(found.quantile_errors),
                        to_python(found.warnings));
}

template <Real T>
py::tuple probabilities_of(const Field<T>& f, const py::object& array) {
  const std::vector<T> thresholds = list_from<T>(array);
  const OutputDistribution<T> found =
      without_gil([&] { return output_distribution(f, {}, thresholds); });
  return py::make_tuple(to_python(found.probabilities), to_python(found.probability_errors),
                        to_python(found.warnings));
}

/// Only the faces that were asked for have an estimate, and are known to have a finite flux.
template <Real T>
Vector<T> fluxes_of(const Field<T>& f) {
  const std::vector<std::string> faces =
      read_words(settings_from(f.provenance().parameters), "flux");
  if (faces.empty())
    throw InputError("no flux was asked for; solve with flux='x1_min', or a list of faces");
  Vector<T> fluxes = Vector<T>::Constant(std::ssize(faces), std::numeric_limits<T>::quiet_NaN());
  for (Index k = 0; k < fluxes.size(); ++k) {
    for (int face = 0; face < 2 * f.dim(); ++face) {
      if (face_name(face / 2, face % 2) == faces[k]) fluxes[k] = f.flux(face / 2, face % 2);
    }
  }
  return fluxes;
}

}  // namespace

void bind_values(FieldClass& field) {
  using Array = py::object;
  define<Array>(field, "values", [](const auto&... all) { return values_at(all...); });
  define<Array>(field, "gradients", [](const auto&... all) { return gradients_at(all...); });
  define<Array>(field, "value_errors", [](const auto&... all) { return errors_at(all...); });
  define<Array>(field, "points_in", [](const auto&... all) { return points_in(all...); });
  define<std::vector<int>, Index, Array>(field, "slice",
                                         [](const auto&... all) { return slice_of(all...); });
  define<Array>(field, "quantiles", [](const auto&... all) { return quantiles_of(all...); });
  define<Array>(field, "probabilities",
                [](const auto&... all) { return probabilities_of(all...); });
  define(field, "statistics", [](const auto& f) { return statistics_of(f); });
  define(field, "pairs", [](const auto& f) {
    return to_python(without_gil([&] { return sobol_pairs(f).indices; }));
  });
  define(field, "mean",
         [](const auto& f) { return to_python(without_gil([&] { return f.mean(); })); });
  define(field, "integral",
         [](const auto& f) { return to_python(without_gil([&] { return f.integral(); })); });
  define(field, "fluxes",
         [](const auto& f) { return to_python(without_gil([&] { return fluxes_of(f); })); });
  define(field, "warnings",
         [](const auto& f) { return to_python(without_gil([&] { return f.warnings(); })); });
}

}  // namespace hypercheb::python
