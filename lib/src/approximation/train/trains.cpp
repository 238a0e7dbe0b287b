#include "hypercheb/approximation/train.hpp"

#include <algorithm>

#include "approximation/adaptive/adaptation.hpp"
#include "approximation/train/expand.hpp"
#include "approximation/train/pool.hpp"
#include "approximation/validation.hpp"
#include "base/instantiate.hpp"
#include "base/largest.hpp"
#include "base/stable_norm.hpp"
#include "base/stacked.hpp"
#include "field/law_form.hpp"
#include "field/train_form.hpp"

namespace hypercheb {
namespace {

constexpr Index comparisons = 600;

/// Points where an expansion must agree with the train, with the middle of each of its pieces.
template <Real T>
Matrix<T> places_to_compare(const Field<T>& f, const tensor::DenseTrain<T>& train) {
  Random random;
  const Accuracy<T>& accuracy = f.accuracy();
  Matrix<T> points = f.box().from_reference(validation_points<T>(f.dim(), 0, comparisons));
  if (accuracy.cover != Cover::bulk)
    points = stacked(points, train::tilted_points(f.box(), comparisons, random));
  points = stacked(stacked(points, accuracy.features), accuracy.check_points);
  Index highest = 0;
  f.values(points).cwiseAbs().maxCoeff(&highest);
  for (const tensor::Core<T>& core : train) {
    const Index pieces = core.space.elements();
    if (pieces == 1) continue;
    const Eigen::Map<const Vector<T>> nodes(core.space.nodes.data(), pieces + 1);
    Matrix<T> line = points.row(highest).replicate(2 * pieces, 1);
    line.col(core.axis) << nodes.head(pieces), nodes.head(pieces) / 2 + nodes.tail(pieces) / 2;
    points = stacked(points, line);
  }
  return points;
}

}  // namespace

template <Real T>
std::optional<TrainShape> train_shape(const Field<T>& f) {
  if (const auto* kept = f.template details<TrainShape>()) return *kept;
  const TrainForm<T>* form = train_form_of(law_form_of(f) ? law_form_of(f)->inner() : f);
  if (!form) return std::nullopt;
  TrainShape shape{.size = stored_numbers(form->train())};
  for (const tensor::Core<T>& core : form->train()) {
    shape.axes.push_back(core.axis);
    shape.functions.push_back(static_cast<int>(core.functions()));
    shape.ranks.push_back(static_cast<int>(core.right()));
  }
  shape.ranks.pop_back();
  return shape;
}

template <Real T>
Field<T> expanded(const Field<T>& f, Basis basis) {
  const TrainForm<T>* form = train_form_of(f);
  Accuracy<T> accuracy = form ? f.accuracy() : Accuracy<T>();
  if (!form || accuracy.is_unbounded || !accuracy.error_estimate || !accuracy.magnitude) return f;
  const double tolerance = accuracy.tolerance.value_or(default_tolerance<T>);
  const T tolerated = T(tolerance) * *accuracy.magnitude;
  const T allowed = accuracy.missed() ? f.error_estimate() : tolerated - f.error_estimate();
  // The statistics must not suffer, though they may be far below the largest value.
  const T deviation = form->statistics().standard_deviation;
  const T felt_allowed =
      std::max<T>({T(statistics_goal(tolerance)) * deviation / 4,
                   accuracy.typical_error.value_or(T(0)), 4 * epsilon<T>() * abs(f.mean())});

  const Matrix<T> points = places_to_compare(f, form->train());
  const Vector<T> values = f.values(points);
  std::optional<Expansion<T>> changed;
  Vector<T> errors;
  T felt = 0;
  const auto is_close = [&](const Expansion<T>& terms) {
    errors = changed.emplace(terms.in_basis(basis)).values(points) - values;
    felt = 3 * stable_norm(errors.head(comparisons)) / sqrt(T(comparisons));
    return 2 * largest(errors) <= allowed && felt <= felt_allowed;
  };
  if (!train::expand<T>(*form, std::min(allowed, felt_allowed), T(tolerance), is_close)) return f;
  *accuracy.error_estimate += largest(errors);
  accuracy.typical_error = accuracy.typical_error.value_or(T(0)) + felt;
  accuracy.mean_error_estimate = accuracy.mean_error_estimate.value_or(T(0)) +
                                 std::max<T>(abs(changed.value().mean() - f.mean()),
                                             errors.head(comparisons).cwiseAbs().mean());
  return Field<T>(changed.value(), std::move(accuracy))
      .with_names(f.names())
      .with_provenance(f.provenance())
      .with_details(train_shape(f).value());
}

#define INSTANTIATE(T)                                             \
  template std::optional<TrainShape> train_shape(const Field<T>&); \
  template Field<T> expanded(const Field<T>&, Basis);
HYPERCHEB_FOR_EACH_REAL(INSTANTIATE)

}  // namespace hypercheb
