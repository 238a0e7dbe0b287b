#include "poisson/separated/separator.hpp"

#include <algorithm>
#include <memory>

#include "base/instantiate.hpp"
#include "base/largest.hpp"
#include "field/as_data.hpp"
#include "field/expansion_form.hpp"
#include "formula/compiled.hpp"
#include "formula/witnesses.hpp"

namespace hypercheb::separated {
namespace {

/// Two orders of evaluating one formula may differ by this many ε, and more for each axis.
constexpr int rounding_allowance = 512;

struct NotFinite {};

/// The witnesses of a factor, on [−1, 1]. Those where it is mostly rounding would mislead.
template <Real T>
std::vector<T> panel_breaks(const formula::Witnesses<T>& witnesses, const Box<T>& interval) {
  const Matrix<T> reference = interval.to_reference(witnesses.points);
  const T most_noise = rounding_allowance * epsilon<T>() * witnesses.magnitude();
  std::vector<T> breaks;
  for (Index k = 0; k < witnesses.size(); ++k) {
    if (witnesses.noise[k] <= most_noise) breaks.push_back(reference(k));
  }
  return breaks;
}

/// The mean error from rounding x, if a peak is only a few hundred spacings of the numbers wide.
template <Real T>
T placing_error(const Series<T>& series, const Box<T>& interval) {
  const T farthest = std::max<T>(abs(interval.lower()[0]), abs(interval.upper()[0]));
  const T error = series.magnitude * (epsilon<T>() * farthest / interval.half_width(0) / 2);
  const bool is_peaked = 100 * series.mean_magnitude < series.magnitude;
  return is_peaked && 300 * error > series.mean_magnitude ? error : T(0);
}

}  // namespace

template <Real T>
T Products<T>::largest(T Series<T>::*size) const {
  const std::vector<bool> reached = diagram.reached(term);
  std::vector<T> best(diagram.size(), T(0));
  best[tensor::unit_node] = 1;
  for (int node = 0; node < diagram.size(); ++node) {
    if (!reached[node]) continue;
    for (const auto& [factor, rest] : diagram.edges(node)) {
      const T own =
          factor == tensor::unit_factor ? T(1) : series.at({diagram.axis(node), factor})->*size;
      best[node] = std::max<T>(best[node], own * abs(rest.weight) * best[rest.node]);
    }
  }
  return abs(term.weight) * best[term.node];
}

template <Real T>
Separator<T>::Separator(Box<T> box, const Matrix<T>& features, int highest_degree)
    : box_(std::move(box)),
      probes_(probes(box_, features)),
      feature_count_(features.rows()),
      projector_(highest_degree) {}

template <Real T>
const Series<T>& Separator<T>::legendre(int degree) {
  const auto [entry, is_new] = polynomials_.try_emplace(degree);
  if (is_new) entry->second = legendre_series<T>(degree);
  return entry->second;
}

template <Real T>
const Series<T>* Separator<T>::series(formula::NodeId factor, int axis, const Datum<T>& datum,
                                      Matrix<T> point) {
  const std::tuple key(factor, box_.lower()[axis], box_.upper()[axis]);
  if (const auto known = projected_.find(key); known != projected_.end()) return &known->second;
  const Function<T> function = formula::compile(factors_, factor, 1);
  const formula::Compiled<T>& program = *formula::formula_of(function);
  const Box<T> interval(1, box_.lower()[axis], box_.upper()[axis]);
  const auto sample = [&](const Vector<T>& reference) -> Vector<T> {
    const Matrix<T> x = interval.from_reference(reference), values = program(x);
    for (Index i = 0; i < values.size(); ++i) {
      if (isfinite(values(i))) continue;
      point(axis) = x(i);
      datum.values(point);  // Throws, naming the point, if the fault is the datum's own.
      throw NotFinite();
    }
    return values;
  };
  const auto witnesses = formula::find_witnesses(function, interval.lower(), interval.upper());
  has_searched_all_ = has_searched_all_ && witnesses.is_complete;
  try {
    Series<T> found = projector_.series(sample, panel_breaks(witnesses, interval));
    found.error += placing_error(found, interval);
    return &projected_.emplace(key, std::move(found)).first->second;
  } catch (const NotFinite&) {
    return nullptr;
  }
}

template <Real T>
bool Separator<T>::split_formula(const Datum<T>& datum, std::optional<Face> face,
                                 const Matrix<T>& points, const T& tolerance,
                                 SplitDatum<T>& result) {
  formula::Graph<T> graph;
  if (face) graph.fix(face->axis, points(0, face->axis));
  const formula::NodeId root = formula::unroll(datum.formula()->text(), box_.dim(), graph);
  formula::Split<T> parts = formula::split(graph, root, factors_);

  Vector<T> misfits = datum.values(points) - formula::product_values(parts, factors_, points);
  if (parts.remainder) {
    result.rest = formula::compile(graph, *parts.remainder, box_.dim());
    misfits -= (*formula::formula_of(*result.rest))(points);
  }
  const T misfit = misfits.cwiseAbs().template maxCoeff<Eigen::PropagateNaN>();
  if (!(misfit <= T(rounding_allowance + 4 * box_.dim()) * epsilon<T>() * result.magnitude)) {
    if (!(misfit <= tolerance * result.magnitude)) return false;
    result.error = misfit;
  }

  T relative_error = 0;
  for (const auto& [axis, factors] : parts.diagram.factors(parts.products)) {
    for (const formula::NodeId factor : factors) {
      const Series<T>* found = series(factor, axis, datum, points.row(0));
      if (found == nullptr) return false;
      result.products.series[{axis, factor}] = found;
      if (found->error > 0) relative_error += found->error / found->magnitude;
    }
  }
  result.products.diagram = std::move(parts.diagram);
  result.products.term = parts.products;
  result.error += relative_error * result.products.largest(&Series<T>::magnitude);
  // The integrals of a peak that no probe sees still round, by some tens of ε of its mean.
  const T mean = result.products.largest(&Series<T>::mean_magnitude);
  result.usual_magnitude =
      std::max(result.usual_magnitude, std::min<T>(result.magnitude, 32 * mean));
  return true;
}

template <Real T>
SplitDatum<T> Separator<T>::split(const Datum<T>& datum, std::optional<Face> face,
                                  const T& tolerance) {
  const bool is_constant = datum.constant() || (face && box_.dim() == 1);
  Matrix<T> points = probes_.topRows(is_constant ? 1 : probes_.rows());
  if (face) points = onto_face(box_, *face, std::move(points));
  const Vector<T> values = datum.values(points);
  const T magnitude = values.cwiseAbs().maxCoeff();
  const T usual = is_constant ? magnitude : largest<T>(values.head(values.size() - feature_count_));
  const SplitDatum<T> sizes{.magnitude = magnitude, .usual_magnitude = usual};
  SplitDatum<T> result = sizes;
  if (is_constant) {
    result.products.term = {values[0]};
    return result;
  }
  if (const std::optional<Field<T>> field = field_of<T>(datum)) {
    if (split_field(*field, face, result)) return result;
  }
  if (datum.formula() && split_formula(datum, face, points, tolerance, result)) return result;
  result = sizes;
  result.rest = datum;
  return result;
}

template <Real T>
bool Separator<T>::split_field(const Field<T>& field, std::optional<Face> face,
                               SplitDatum<T>& result) {
  std::optional<tensor::SumOfProducts<T>> terms = field.form().products();
  if (!terms) return false;
  if (face) fix_at(*terms, field, face->axis, end_of(box_, *face));
  // The faces usually share one field, and then its series too.
  const void* form =
      field.expansion() ? static_cast<const void*>(field.expansion()) : &field.form();
  for (const auto& [axis, factors] : terms->diagram.factors(terms->term)) {
    const auto [entry, is_new] = of_fields_.try_emplace({form, axis});
    if (is_new) entry->second = series_on(*terms, field, box_, axis);
    for (const int factor : factors)
      result.products.series[{axis, factor}] = &entry->second[factor];
  }
  result.products.diagram = std::move(terms->diagram);
  result.products.term = terms->term;
  result.error = 8 * epsilon<T>() * result.products.largest(&Series<T>::magnitude);
  return true;
}

template <Real T>
Products<T> Separator<T>::products(const Expansion<T>& f, std::optional<Face> face) {
  tensor::SumOfProducts<T> terms = sum_of_products(f, face ? face->axis : max_dim);
  Products<T> result{std::move(terms.diagram), terms.term};
  for (int axis = 0; axis < f.dim(); ++axis) {
    const int full_axis = face && axis >= face->axis ? axis + 1 : axis;
    for (int degree = 1; degree <= f.indices().max_degree(axis); ++degree) {
      result.series[{full_axis, degree}] = &legendre(degree);
    }
  }
  return result;
}

#define INSTANTIATE(T)         \
  template struct Products<T>; \
  template class Separator<T>;
HYPERCHEB_FOR_EACH_REAL(INSTANTIATE)

}  // namespace hypercheb::separated
