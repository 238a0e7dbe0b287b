// What a field holds: its names, its accuracy, its form and what its method found besides.
#include "base/require.hpp"
#include "extension/topics.hpp"
#include "hypercheb/approximation/train.hpp"
#include "hypercheb/field/size.hpp"
#include "hypercheb/poisson/eigen.hpp"
#include "requests/fit.hpp"

namespace hypercheb::python {
namespace {

using namespace py::literals;

template <class Choice>
py::object word_for(const std::optional<Choice>& choice) {
  return choice ? to_python(name(*choice)) : py::none();
}

template <Real T>
py::dict outline_of(const Field<T>& f) {
  Matrix<T> box(f.dim(), 2);
  box << f.box().lower(), f.box().upper();
  std::vector<std::string> inputs(f.dim());
  for (int q = 0; q < f.dim(); ++q) inputs[q] = f.names().input(q);
  py::dict parameters, laws;
  for (const auto& [key, text] : f.provenance().parameters)
    parameters[to_python(key)] = to_python(text);
  if (has_laws(f)) {
    for (const RandomInput<T>& input : inputs_of(f)) laws[to_python(input.name)] = input.law.text();
  }
  return py::dict("precision"_a = name(precision_of<T>), "box"_a = to_python(box),
                  "box_text"_a = f.box().text(), "input_names"_a = to_python(inputs),
                  "output_names"_a = to_python(f.names().outputs), "parameters"_a = parameters,
                  "laws"_a = laws);
}

template <Real T>
py::dict accuracy_of(const Field<T>& f) {
  const Accuracy<T> a = worst_accuracy(f);
  return py::dict(
      "error_estimate"_a = to_python(a.error_estimate), "magnitude"_a = to_python(a.magnitude),
      "tolerance"_a = a.tolerance, "converged"_a = a.tolerance_met,
      "mean_error_estimate"_a = to_python(a.mean_error_estimate),
      "gradient_error_estimate"_a = to_python(a.gradient_error_estimate),
      "flux_error_estimate"_a = to_python(a.flux_error_estimate),
      "typical_error"_a = to_python(a.typical_error), "rms_error"_a = to_python(a.rms_error),
      "relative_l2_error"_a = to_python(a.relative_l2_error),
      "edge_error"_a = to_python(a.edge_error),
      "boundary_residual"_a = to_python(a.boundary_residual),
      "true_error"_a = to_python(a.true_error), "rounding_error"_a = to_python(a.rounding_error),
      "samples"_a = a.samples, "validation_samples"_a = a.validation_samples,
      "cover"_a = word_for(a.cover), "limited_by"_a = word_for(a.limited_by),
      "is_unbounded"_a = a.is_unbounded);
}

template <Real T>
py::dict form_of(const Field<T>& f) {
  const std::optional<TrainShape> train = train_shape(f);
  return py::dict("size"_a = size_of(f), "method"_a = size_of(f) ? method_of(f) : std::nullopt,
                  "ranks"_a = train ? py::cast(train->ranks) : py::none());
}

template <Real T>
py::object expansion_of(const Field<T>& f) {
  const Expansion<T>* found = f.expansion();
  if (found == nullptr) return py::none();
  return py::make_tuple(multi_indices(found->indices()), to_python(found->coefficients()),
                        name(found->basis()));
}

template <Real T>
py::object conditioning_of(const Field<T>& f) {
  const auto* found = f.template details<Conditioning<T>>();
  if (found == nullptr) return py::none();
  return py::dict("kappa"_a = to_python(found->kappa), "gram_kappa"_a = found->gram_kappa,
                  "residual"_a = to_python(found->residual),
                  "digits_at_risk"_a = found->digits_at_risk());
}

template <Real T>
py::object eigenvalues_of(const Field<T>& f) {
  const auto* found = f.template details<Eigenvalues<T>>();
  if (found == nullptr) return py::none();
  return py::dict("values"_a = to_python(found->values),
                  "error_estimates"_a = to_python(found->error_estimates),
                  "converged"_a = found->converged, "warnings"_a = to_python(found->warnings));
}

py::object collocation_of(const stochastic::RandomDiffusionSolution* found) {
  if (found == nullptr) return py::none();
  return py::dict("eigenvalues"_a = to_python(found->eigenvalues),
                  "captured_variance"_a = found->captured_variance,
                  "least_coefficient"_a = found->least_coefficient, "solves"_a = found->solves,
                  "warnings"_a = to_python(found->warnings));
}

}  // namespace

py::object multi_indices(const IndexSet& indices) {
  require_memory(4.0 * indices.size() * indices.dim(), "the array of multi-indices",
                 "take a smaller set");
  auto [array, row] = new_array<std::int32_t>(py::make_tuple(indices.size(), indices.dim()));
  std::vector<Entry> entries;
  for (Member member = 0; member < indices.size(); ++member, row += indices.dim()) {
    indices.entries(member, entries);
    for (const auto [axis, degree] : entries) row[axis] = degree;
  }
  return array;
}

void bind_facts(FieldClass& field) {
  define(field, "outline", [](const auto& f) { return outline_of(f); });
  define(field, "accuracy", [](const auto& f) { return accuracy_of(f); });
  define(field, "held_out", [](const auto& f) { return to_python(f.accuracy().held_out); });
  define(field, "form", [](const auto& f) { return form_of(f); });
  define(field, "expansion", [](const auto& f) { return expansion_of(f); });
  define(field, "conditioning", [](const auto& f) { return conditioning_of(f); });
  define(field, "eigenvalues", [](const auto& f) { return eigenvalues_of(f); });
  define(field, "collocation", [](const auto& f) {
    return collocation_of(f.template details<stochastic::RandomDiffusionSolution>());
  });
  define<std::string>(field, "axis", [](const auto& f, const auto& word) { return f.axis(word); });
  define<int>(field, "output", [](const auto& f, int number) { return Result{f.output(number)}; });
  define<std::string>(field, "output",
                      [](const auto& f, const auto& word) { return Result{f.output(word)}; });
  define<std::string>(field, "expanded", [](const auto& f, const auto& basis) {
    return Result{without_gil([&] { return expanded(f, parse_basis(basis)); })};
  });
  define<std::string>(field, "save", [](const auto& f, const auto& path) {
    run_without_gil([&] { save(path, f); });
  });
}

}  // namespace hypercheb::python
