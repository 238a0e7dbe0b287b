// Numbers from a field, each with its warnings.
#include <fmt/format.h>

#include <algorithm>

#include "base/instantiate.hpp"
#include "base/largest.hpp"
#include "base/require.hpp"
#include "base/stacked.hpp"
#include "field/coverage.hpp"
#include "field/doubts.hpp"
#include "field/law_form.hpp"
#include "field/train_form.hpp"
#include "hypercheb/core/error.hpp"

namespace hypercheb {
namespace {

template <Real T>
Evaluation<T> covered_values(const Field<T>& f, const Matrix<T>& points) {
  Evaluation<T> result{Matrix<T>(points.rows(), f.outputs()), {}};
  for (int k = 0; k < f.outputs(); ++k) {
    const Field<T> output = f.output(k);
    if (points.rows() > 0) result.values.col(k) = output.values(points);
    append_new(result.warnings, output.accuracy().warnings);
    append_new(result.warnings, coverage_doubts(output, points, Quantity::value));
  }
  return result;
}

template <Real T>
std::vector<std::string> break_doubts(const Field<T>& f, const Matrix<T>& points,
                                      axis::Order order) {
  const LawForm<T>* outer = law_form_of(f);
  const TrainForm<T>* form = train_form_of(outer ? outer->inner() : f);
  const T error = f.accuracy().converged() ? 4 * f.error_estimate() : T(0);
  if (!form) return {};
  return form->break_doubts(outer ? outer->inside(points) : points, order, error);
}

template <Real T>
Statistics<T> only_the_mean(const Field<T>& f) {
  const T none = std::numeric_limits<T>::quiet_NaN();
  const Vector<T> indices = Vector<T>::Constant(f.dim(), none);
  return {f.mean(), none, indices, indices, none, none, none, f.warnings()};
}

template <Real T>
Vector<T> medians(const Field<T>& f) {
  const LawForm<T>* form = law_form_of(f.output(0));
  Vector<T> point(f.dim());
  for (int q = 0; q < f.dim(); ++q)
    point[q] = form ? form->law().laws()[q].quantile(0.5) : f.box().centre(q);
  return point;
}

/// The root mean square of the error, or a bound. It is empty if nothing is known.
template <Real T>
std::optional<T> felt_error(const Accuracy<T>& accuracy, const Statistics<T>& found) {
  using std::hypot;
  if (accuracy.typical_error) return accuracy.typical_error;
  if (accuracy.relative_l2_error) {
    const T norm = hypot(found.mean, found.standard_deviation);
    return norm == 0 ? norm : *accuracy.relative_l2_error * norm;
  }
  return accuracy.error_estimate ? std::optional(error_anywhere(accuracy)) : std::nullopt;
}

}  // namespace

template <Real T>
Evaluation<T> evaluate(const Field<T>& f, const std::type_identity_t<Matrix<T>>& points) {
  Evaluation<T> result = covered_values(f, points);
  for (int k = 0; k < f.outputs(); ++k) {
    const Field<T> output = f.output(k);
    append_new(result.warnings, break_doubts(output, points, axis::Order::value));
    // A missed tolerance has its own warning, which says more.
    if (output.accuracy().missed() || !output.accuracy().error_estimate) continue;
    append_new(result.warnings,
               value_doubts<T>(output, points, result.values.col(k), value_errors(output, points)));
  }
  return result;
}

template <Real T>
Accuracy<T> worst_accuracy(const Field<T>& f) {
  using A = Accuracy<T>;
  A worst = f.output(0).accuracy();
  for (int k = 1; k < f.outputs(); ++k) {
    const A own = f.output(k).accuracy();
    for (const auto size :
         {&A::error_estimate, &A::magnitude, &A::mean_error_estimate, &A::typical_error,
          &A::relative_l2_error, &A::boundary_residual, &A::true_error, &A::rounding_error,
          &A::gradient_error_estimate, &A::flux_error_estimate, &A::edge_error, &A::rms_error}) {
      worst.*size = std::max(worst.*size, own.*size);
    }
    for (const auto count : {&A::samples, &A::validation_samples}) {
      if (own.*count) worst.*count = (worst.*count).value_or(0) + *(own.*count);
    }
    if (own.missed()) worst.tolerance_met = false;
    if (own.cover == Cover::bulk) worst.cover = Cover::bulk;
    worst.is_unbounded = worst.is_unbounded || own.is_unbounded;
    append_new(worst.warnings, own.warnings);
    worst.check_errors = worst.planes = {};
  }
  return worst;
}

template <Real T>
Vector<T> value_errors(const Field<T>& f, const std::type_identity_t<Matrix<T>>& points) {
  return errors_at(f, points, Quantity::value);
}

template <Real T>
Gradients<T> differentiate(const Field<T>& f, const std::type_identity_t<Matrix<T>>& points) {
  Gradients<T> result{f.gradients(points), {}, f.accuracy().warnings};
  append_all(result.warnings, break_doubts(f, points, axis::Order::slope));
  if (law_form_of(f)) append_all(result.warnings, coverage_doubts(f, points, Quantity::value));
  if (!f.accuracy().gradient_error_estimate) return result;
  const Vector<T> errors = errors_at(f, points, Quantity::gradient);
  result.error_estimate = largest(errors);
  append_all(result.warnings, coverage_doubts(f, points, Quantity::gradient));
  append_all(result.warnings, gradient_doubts(f, points, result.values, errors));
  return result;
}

template <Real T>
Slice<T> slice(const Field<T>& f, const std::vector<int>& axes, Index side,
               const std::type_identity_t<std::optional<Vector<T>>>& through) {
  if (axes.empty() || axes.size() > 2 || (axes.size() == 2 && axes[0] == axes[1])) {
    throw InputError("`axes` needs one axis for a curve, or two different ones for a slice");
  }
  for (const int axis : axes) require_axis(axis, f.dim());
  require_between("the number of points along a slice", side, 2, 1'000'000'000);
  const Index count = axes.size() == 1 ? side : side * side;
  require_memory(static_cast<double>(count) * 3 * sizeof(T) * f.dim(), "the slice",
                 "take fewer points");
  if (through) f.box().to_reference(through->transpose());
  Matrix<T> points = Matrix<T>::Zero(count, f.dim());
  for (Index i = 0; i < count; ++i) {
    const Index slow = i / side, fast = i % side;
    points(i, axes.front()) = T(2 * slow) / T(side - 1) - 1;
    points(i, axes.back()) = T(2 * fast) / T(side - 1) - 1;
  }
  points = f.output(0).form().usual_box().from_reference(std::move(points));
  const Vector<T> anchor = through ? *through : medians(f);
  for (int q = 0; q < f.dim(); ++q) {
    if (std::ranges::count(axes, q) == 0) points.col(q).setConstant(anchor[q]);
  }
  Evaluation<T> found = covered_values(f, points);
  return {std::move(points), std::move(found.values), std::move(found.warnings)};
}

/// An error of root mean square e moves the standard deviation σ by at most e. An index is the
/// squared cosine of an angle between the function and a subspace, and moves by at most e / σ.
template <Real T>
Statistics<T> statistics(const Field<T>& f) {
  if (f.accuracy().is_unbounded) return only_the_mean(f);
  Statistics<T> found = f.form().statistics();
  const T& deviation = found.standard_deviation;
  const std::optional<T> felt = felt_error(f.accuracy(), found);
  // A variance that is lost in the rounding of its terms may be as large as that rounding.
  const T rounding =
      found.sobol_error > 0 ? found.sobol_error * deviation : sqrt(found.variance_error);
  const T error = felt.value_or(T(0)) + rounding;
  found.warnings = f.warnings();
  if (10 * rounding > std::max(deviation, felt.value_or(T(0)))) {
    found.warnings.emplace_back(
        "the terms of this function cancel, so its variance and Sobol indices may have no correct "
        "digit; take any constant out of the data, or raise the precision");
  } else if (f.accuracy().warnings.empty()) {  // A method's own has the better remedy.
    const T of_mean =
        f.accuracy().mean_error_estimate.value_or(f.accuracy().error_estimate.value_or(T(0)));
    append_new(found.warnings, statistics_doubts<T>({found.mean, deviation}, of_mean, error));
  }
  if (!felt) {
    found.variance_error = found.sobol_error = std::numeric_limits<T>::infinity();
  } else if (error > 0) {
    found.variance_error = error * (2 * deviation + error);
    found.sobol_error = error < deviation ? error / deviation : T(1);
  }
  return found;
}

#define INSTANTIATE(T)                                                     \
  template Evaluation<T> evaluate(const Field<T>&, const Matrix<T>&);      \
  template Accuracy<T> worst_accuracy(const Field<T>&);                    \
  template Vector<T> value_errors(const Field<T>&, const Matrix<T>&);      \
  template Gradients<T> differentiate(const Field<T>&, const Matrix<T>&);  \
  template Slice<T> slice(const Field<T>&, const std::vector<int>&, Index, \
                          const std::optional<Vector<T>>&);                \
  template Statistics<T> statistics(const Field<T>&);
HYPERCHEB_FOR_EACH_REAL(INSTANTIATE)

}  // namespace hypercheb
