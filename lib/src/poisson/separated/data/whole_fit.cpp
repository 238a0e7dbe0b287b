#include "poisson/separated/data/whole_fit.hpp"

#include "approximation/choice.hpp"
#include "approximation/train/pool.hpp"
#include "base/instantiate.hpp"
#include "base/largest.hpp"
#include "expansion/variation.hpp"
#include "field/converted.hpp"
#include "field/train_form.hpp"
#include "formula/split.hpp"
#include "poisson/separated/data/data_fit.hpp"

namespace hypercheb::separated {
namespace {

constexpr Index agreeing_points = 64;

template <Real To, Real From>
Field<To> converted_train(const TrainForm<From>& form, const Box<To>& box) {
  tensor::DenseTrain<To> train = converted<To>(form.train());
  for (tensor::Core<To>& core : train) {
    for (To& x : core.space.nodes) x = meant<To>(static_cast<From>(x));
    core.space.nodes.front() = box.lower()[core.axis];
    core.space.nodes.back() = box.upper()[core.axis];
  }
  std::vector<Breakpoint<To>> breaks;
  for (const auto& [axis, x] : form.breaks()) breaks.push_back({axis, meant<To>(x)});
  return Field<To>(std::make_shared<const TrainForm<To>>(std::move(train), std::move(breaks)));
}

}  // namespace

template <Real T>
WholeFit<T> fit_whole(const train::Target<T>& target, const Function<T>& given, Index budget) {
  Chosen<T> chosen = choose_fit(target, {.max_samples = budget, .aim = Aim::values});
  auto* trained = std::get_if<train::Trained<T>>(&chosen);
  const auto* sparse = std::get_if<Adapted<T>>(&chosen);
  const Field<T> field = sparse
                             ? sparse->fit.field()
                             : Field<T>(std::make_shared<const TrainForm<T>>(
                                            std::move(trained->train), std::move(trained->breaks)),
                                        trained->accuracy);
  Accuracy<T> accuracy = field.accuracy();
  const T magnitude = accuracy.magnitude.value();
  const bool is_flat =
      is_rounding<T>(abs(abs(field.mean()) - magnitude) + field.error_estimate(), magnitude);
  accuracy.warnings = datum_doubts(given, target.witnesses, magnitude, is_flat);
  return {field.with_accuracy(std::move(accuracy)), sparse ? sparse->fit.cause : trained->cause};
}

template <Real T>
std::optional<Field<double>> kept(const Field<T>& fit) {
  if constexpr (std::same_as<T, double>) {
    return fit;
  } else if constexpr (std::same_as<T, float>) {
    if (fit.expansion()) return Field<double>(converted<double>(*fit.expansion()));
    return converted_train(*train_form_of(fit), converted<double>(fit.box()));
  } else {
    return std::nullopt;
  }
}

template <Real T>
Field<T> fit_whole_as(const Function<T>& f, const Box<T>& box, const Field<double>& earlier) {
  if (const TrainForm<double>* form = train_form_of(earlier)) return converted_train(*form, box);
  return Field<T>(
      fit(interpolation_rule<T>(earlier.expansion()->indices(), PointKind::leja), f, box));
}

template <Real T>
Function<T> rest_inside(const Input<T>& input) {
  if (!input.datum.formula()) return input.datum;
  formula::Graph<T> graph, factors;
  const formula::NodeId root = formula::unroll(*input.datum.formula(), graph);
  const std::optional<formula::NodeId> rest = formula::split(graph, root, factors).remainder;
  return formula::compile(graph, rest.value_or(root), input.box.dim());
}

template <Real T>
Function<T> rest_across(const Function<T>& rest, const Input<T>& input) {
  if (!input.face) return rest;
  const auto on_face = [rest, box = input.box, face = *input.face](const Matrix<T>& points) {
    return rest.values(onto_face(box, face, points));
  };
  return Function<T>::from_batch(on_face, rest.threads());
}

template <Real T>
bool agree_on_face(const Function<T>& g, const Function<T>& rest, const Input<T>& input) {
  Random random;
  const Matrix<T> points = onto_face(input.box, input.face.value(),
                                     train::tilted_points(input.box, agreeing_points, random));
  const Vector<T> values = rest.values(points);
  return largest<T>(g.values(points) - values) <=
         T(16 + input.box.dim()) * epsilon<T>() * largest(values);
}

#define INSTANTIATE(T)                                                                     \
  template WholeFit<T> fit_whole(const train::Target<T>&, const Function<T>&, Index);      \
  template std::optional<Field<double>> kept(const Field<T>&);                             \
  template Field<T> fit_whole_as(const Function<T>&, const Box<T>&, const Field<double>&); \
  template Function<T> rest_inside(const Input<T>&);                                       \
  template Function<T> rest_across(const Function<T>&, const Input<T>&);                   \
  template bool agree_on_face(const Function<T>&, const Function<T>&, const Input<T>&);
HYPERCHEB_FOR_EACH_REAL(INSTANTIATE)

}  // namespace hypercheb::separated
