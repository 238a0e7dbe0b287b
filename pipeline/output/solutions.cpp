#include "output/solutions.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "base/instantiate.hpp"
#include "base/largest.hpp"

namespace hypercheb::pipeline {
namespace {

template <Real T>
void describe_point_errors(const Settings& settings, const Field<T>& u, const Matrix<T>& points,
                           Results& results) {
  if (points.rows() == 0) return;
  const Vector<T> errors = value_errors(u, points);
  std::vector<Results::Line> lines;
  for (const std::string& point : settings.all("at")) {
    lines.push_back({"error estimate at " + point,
                     fmt::format("{:.3g}", static_cast<double>(errors[std::ssize(lines)]))});
  }
  results.add("value_error_estimates", json_list(errors), lines);
}

template <Real T>
void describe_fluxes(const Field<T>& u, const std::vector<Face>& faces, Results& results) {
  Vector<T> fluxes(faces.size());
  std::vector<Results::Line> lines;
  for (const auto& [axis, side] : faces) {
    const T& flux = fluxes[std::ssize(lines)] = u.flux(axis, side);
    lines.push_back({"flux through " + face_name(axis, side), to_text(flux)});
  }
  if (!faces.empty()) results.add("fluxes", json_list(fluxes), lines);
}

}  // namespace

template <Real T>
void describe_solution(const Settings& settings, const Field<T>& u, const SolveOptions<T>& options,
                       Results& results) {
  const Matrix<T>& points = options.check_points;
  describe_values(settings, u, points, results);
  std::optional<T> gradient_error;
  int degree = 0;
  describe_each(u, results, [&](const Field<T>& output, Results& own) {
    describe_point_errors(settings, output, points, own);
    describe_fluxes(output, options.fluxes, own);
    own.add_integral(output.mean(), output.box());
    if (points.rows() > 0)
      gradient_error = std::max(gradient_error, differentiate(output, points).error_estimate);
    degree = std::max(degree, output.degree());
  });
  Accuracy<T> accuracy = worst_accuracy(u);
  if (gradient_error) accuracy.gradient_error_estimate = gradient_error;
  describe_accuracy(accuracy, results);
  describe_margins(accuracy, results);
  if (const auto* conditioning = u.template details<Conditioning<T>>()) {
    results.add_count("size", u.expansion()->indices().size());
    results.add_number("kappa", conditioning->kappa);
  } else {
    results.add_count("degree", degree);
  }
  results.add_warnings(u.warnings());
}

template <Real T>
void describe_margins(const Accuracy<T>& accuracy, Results& results) {
  if (accuracy.planes.rows() == 0) return;
  results.add_estimate("edge_margin", T(accuracy.planes.col(2).maxCoeff()));
  results.add_estimate("gradient_edge_margin", T(accuracy.planes.col(3).maxCoeff()));
}

template <Real T>
void describe_eigenvalues(const Eigenvalues<T>& found, Results& results) {
  std::vector<Results::Line> lines;
  for (const T& value : found.values)
    lines.push_back({fmt::format("eigenvalue {}", lines.size() + 1), to_text(value)});
  results.add("eigenvalues", json_list(found.values), lines);
  results.add("eigenvalue_error_estimates", json_list(found.error_estimates), {});
  results.add_estimate("error_estimate", largest(found.error_estimates));
  results.add_flag("converged", found.converged);
  results.add_warnings(found.warnings);
}

#define INSTANTIATE(T)                                                                      \
  template void describe_solution(const Settings&, const Field<T>&, const SolveOptions<T>&, \
                                  Results&);                                                \
  template void describe_margins(const Accuracy<T>&, Results&);                             \
  template void describe_eigenvalues(const Eigenvalues<T>&, Results&);
HYPERCHEB_FOR_EACH_REAL(INSTANTIATE)

}  // namespace hypercheb::pipeline
