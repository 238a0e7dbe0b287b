#include "experiments/errors.hpp"

#include "base/instantiate.hpp"
#include "base/precision.hpp"
#include "papers/named_problems.hpp"
#include "study/plan.hpp"

namespace hypercheb::pipeline {
namespace {

/// A pure Neumann solution is defined up to a constant. This adds the one that makes its largest
/// error least.
template <Real T>
Expansion<T> aligned(const Expansion<T>& u, const Function<T>& exact) {
  const Matrix<T> points = probe_points(u.box());
  const Vector<T> errors = u.values(points) - exact.values(points);
  Vector<T> coefficients = u.coefficients();
  coefficients[0] -= errors.maxCoeff() / 2 + errors.minCoeff() / 2;
  return {u.indices(), coefficients, u.box(), u.basis()};
}

template <Real T>
void measure_solution(const SavedFile& file, Measurements& measurements) {
  const Artifact& artifact = file.artifact();
  const auto [u, conditioning] = file.hybrid_solution<T>();
  const NamedProblem<T> named = recorded_problem<T>(artifact, u.dim());
  const std::string& name = artifact.parameter("problem");
  if (const auto& exact = named.options.exact) {
    add_errors(measurements, name, named.problem.is_pure_neumann() ? aligned(u, *exact) : u, *exact,
               named.exact_integral);
  } else {
    const Vector<T> values = u.values(probe_points(u.box()).topRows(2));
    measurements.add(name + "_value_half", values[0]);
    measurements.add(name + "_value_zero", values[1]);
  }
  measurements.add(name + "_residual", conditioning.residual);
  // The paper's problems share their matrix; one from a file may have its own.
  const std::string prefix = artifact.parameters().contains("problem_file") ? name + "_" : "";
  measurements.add(prefix + "kappa", conditioning.kappa);
  measurements.add("gram_kappa", conditioning.gram_kappa);
  measurements.add(prefix + "digits_at_risk", conditioning.digits_at_risk());
  measurements.warnings = conditioning.warnings();
}

}  // namespace

template <Real T>
Matrix<T> probe_points(const Box<T>& box) {
  Matrix<T> points = 2 * uniform_points<T>(PointKind::random, box.dim(), 202, 2010).array() - 1;
  points.row(0).setConstant(T(1) / 2);
  points.row(1).setZero();
  return box.from_reference(points);
}

template <Real T>
void add_errors(Measurements& measurements, const std::string& name, const Expansion<T>& found,
                const Function<T>& exact, const std::optional<T>& integral) {
  const Matrix<T> points = probe_points(found.box());
  const Vector<T> errors = (found.values(points) - exact.values(points)).cwiseAbs();
  measurements.add(name + "_half", errors[0]);
  measurements.add(name + "_zero", errors[1]);
  if (integral) measurements.add<T>(name + "_integral", abs(found.integral() - *integral));
  measurements.add<T>(name + "_max", errors.template maxCoeff<Eigen::PropagateNaN>());
}

template <Real T>
void add_fit_errors(Measurements& measurements, const Rule<T>& rule, const Settings& settings) {
  for (const std::string& name : settings.list("functions")) {
    const PaperFunction<T> f = paper_function<T>(name, rule.indices().dim(), read_knots(settings));
    add_errors<T>(measurements, name, fit(rule, f.value), f.value, f.integral);
  }
}

std::vector<std::string> problem_names(const Settings& settings) {
  std::vector<std::string> names;
  for (const std::string& problem : settings.list("problems")) {
    names.push_back(
        load_problem<double>(problem_reference(settings, problem), settings.integer("dim"))
            .options.parameters.at("problem"));
  }
  return names;
}

Measurements measure_file(const SavedFile& file) {
  const Artifact& artifact = file.artifact();
  Measurements measurements;
  measurements.add_count("size", file.indices().size());
  if (artifact.kind() == "solution") {
    with_precision(artifact.precision(),
                   [&]<Real T>() { measure_solution<T>(file, measurements); });
  } else if (artifact.has("gram_kappa")) {
    measurements.add("gram_kappa", artifact.scalar<double>("gram_kappa"));
  }
  return measurements;
}

#define INSTANTIATE(T)                                                             \
  template Matrix<T> probe_points(const Box<T>&);                                  \
  template void add_fit_errors(Measurements&, const Rule<T>&, const Settings&);    \
  template void add_errors(Measurements&, const std::string&, const Expansion<T>&, \
                           const Function<T>&, const std::optional<T>&);
HYPERCHEB_FOR_EACH_REAL(INSTANTIATE)

}  // namespace hypercheb::pipeline
