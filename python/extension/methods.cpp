// The calls that do the work of a command.
#include "base/require.hpp"
#include "extension/topics.hpp"
#include "requests/design.hpp"
#include "requests/equation.hpp"
#include "requests/fit.hpp"
#include "requests/fit_table.hpp"
#include "requests/hydrogen.hpp"

namespace hypercheb::python {
namespace {

using namespace py::literals;

Result fit_any(const py::object& request) {
  return compute(request, []<Real T>(const Settings& settings, const NamedData<T>& data) {
    return fit_function(settings, data);
  });
}

Result fit_model(const py::object& request, const py::object& sampler) {
  const Settings settings = settings_in(request);
  return with_precision(read_precision(settings), [&]<Real T>() {
    const typename Model<T>::Batch batch = batch_of<T>(sampler);
    return Result{abandonable([=] { return fit_function<T>(settings, {}, batch); })};
  });
}

/// `tell` gets the notes on the reading of the table, before the work.
Result fit_table(const py::object& request, const py::object& table, const py::function& tell) {
  const Settings settings = settings_in(request);
  return with_precision(read_precision(settings), [&]<Real T>() {
    const TableSource<T> source = table_from<T>(table);
    const TableJob<T> job = without_gil([&] { return read_table_job<T>(settings, source); });
    tell(to_python(job.table.reading.notes));
    return Result{abandonable([=] { return job.fit(); })};
  });
}

py::tuple points(const py::object& request) {
  const Settings settings = settings_in(request);
  return with_precision(read_precision(settings), [&]<Real T>() -> py::tuple {
    const PointDesign<T> design = abandonable([=] { return read_design<T>(settings); });
    require_memory(3.0 * sizeof(T) * static_cast<double>(design.count) * design.dim,
                   "the array of points", "take a lower `level`");
    const Matrix<T> all = without_gil([&] { return design.points(0, design.count); });
    return py::make_tuple(to_python(all), to_python(design.weights));
  });
}

Result solve_steady(const py::object& request) {
  return compute(request, []<Real T>(const Settings& settings, const NamedData<T>& data) {
    const PoissonJob<T> job = read_poisson_job(settings, data);
    return poisson(job.problem, job.options);
  });
}

Result solve_transient(const py::object& request) {
  return compute(request, []<Real T>(const Settings& settings, const NamedData<T>& data) {
    const HeatJob<T> job = read_heat_job(settings, data);
    return heat(job.problem, job.transient, job.options);
  });
}

Result solve_eigenproblem(const py::object& request) {
  return compute(request, []<Real T>(const Settings& settings, const NamedData<T>& data) {
    return find_modes(settings, read_steady_job(settings, data)).modes;
  });
}

Result solve_random(const py::object& request) {
  const Settings settings = settings_in(request);
  const NamedData<double> data = data_in<double>(request);
  return {abandonable([=] {
    const RandomDiffusionJob job = read_random_job(settings, data);
    return solve(job.problem, job.options).field().with_provenance({job.parameters});
  })};
}

py::dict solve_hydrogen(const py::object& request) {
  const Settings settings = settings_in(request);
  const graded::HydrogenSpectrum found =
      abandonable([=] { return find_hydrogen_levels(settings); });
  py::list levels;
  for (const graded::HydrogenLevel& level : found.levels) levels.append(level.number);
  return py::dict("eigenvalues"_a = to_python(found.eigenvalues),
                  "exact"_a = to_python(found.exact),
                  "relative_errors"_a = to_python(found.relative_errors), "levels"_a = levels,
                  "radii"_a = to_python(found.space.mesh().radii()),
                  "unknowns"_a = found.space.size(), "warnings"_a = to_python(found.warnings));
}

}  // namespace

void bind_methods(py::module_& module) {
  module.def("fit", fit_any);
  module.def("fit_model", fit_model);
  module.def("fit_table", fit_table);
  module.def("points", points);
  module.def("poisson", solve_steady);
  module.def("heat", solve_transient);
  module.def("eigen", solve_eigenproblem);
  module.def("stochastic", solve_random);
  module.def("hydrogen", solve_hydrogen);
}

}  // namespace hypercheb::python
