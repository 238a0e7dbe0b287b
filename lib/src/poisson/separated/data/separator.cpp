#include "poisson/separated/data/separator.hpp"

#include <algorithm>

#include "base/instantiate.hpp"
#include "base/largest.hpp"
#include "field/expansion_form.hpp"
#include "formula/compiled.hpp"
#include "poisson/separated/data/field_profiles.hpp"

namespace hypercheb::separated {
namespace {

/// Two orders of evaluating one formula may differ by this many ε, and more for each axis.
constexpr int rounding_allowance = 512;

}  // namespace

template <Real T>
T Products<T>::largest(T Profile<T>::*size) const {
  const std::vector<bool> reached = diagram.reached(term);
  std::vector<T> best(diagram.size(), T(0));
  best[tensor::unit_node] = 1;
  for (int node = 0; node < diagram.size(); ++node) {
    if (!reached[node]) continue;
    for (const auto& [factor, rest] : diagram.edges(node)) {
      const T own =
          factor == tensor::unit_factor ? T(1) : profiles.at({diagram.axis(node), factor})->*size;
      best[node] = std::max<T>(best[node], own * abs(rest.weight) * best[rest.node]);
    }
  }
  return abs(term.weight) * best[term.node];
}

template <Real T>
Separator<T>::Separator(Profiles<T>& profiles, const Box<T>& box, const Matrix<T>& features)
    : profiles_(profiles), probes_(probes(box, features)), feature_count_(features.rows()) {}

template <Real T>
const Profile<T>* Separator<T>::profile(formula::NodeId factor, int axis, const Input<T>& input,
                                        Matrix<T> point) {
  try {
    return profiles_.factor(factor, interval_of(input.box, axis));
  } catch (const NotFinite<T>& fault) {
    point(axis) = fault.x;
    input.datum.values(point);  // Throws, naming the point, if the fault is the datum's own.
    return nullptr;
  }
}

template <Real T>
bool Separator<T>::split_formula(const Input<T>& input, const Matrix<T>& points, const T& tolerance,
                                 SplitDatum<T>& result) {
  const auto& [datum, box, face, is_initial] = input;
  formula::Graph<T> graph;
  if (face) graph.fix(face->axis, points(0, face->axis));
  const formula::NodeId root = formula::unroll(*datum.formula(), graph);
  formula::Split<T> parts = formula::split(graph, root, profiles_.factors());

  Vector<T> misfits =
      datum.values(points) - formula::product_values(parts, profiles_.factors(), points);
  if (parts.remainder) {
    result.rest = formula::compile(graph, *parts.remainder, box.dim());
    misfits -= (*formula::formula_of(*result.rest))(points);
  }
  const T misfit = misfits.cwiseAbs().template maxCoeff<Eigen::PropagateNaN>();
  if (!(misfit <= T(rounding_allowance + 4 * box.dim()) * epsilon<T>() * result.magnitude)) {
    if (!(misfit <= tolerance * result.magnitude)) return false;
    result.error = misfit;
  }

  T relative_error = 0, blur = 0;
  for (const auto& [axis, factors] : parts.diagram.factors(parts.products)) {
    for (const formula::NodeId factor : factors) {
      const Profile<T>* found = profile(factor, axis, input, points.row(0));
      if (found == nullptr) return false;
      result.products.profiles[{axis, factor}] = found;
      if (found->error > 0) relative_error += found->error / found->magnitude;
      blur += found->blur;
    }
  }
  for (const auto& [axis, factor] : parts.remainder_parts) {
    const Profile<T>* found = profile(factor, axis, input, points.row(0));
    for (const T& x : found ? found->breaks : Nodes<T>()) result.rest_breaks.push_back({axis, x});
  }
  result.products.diagram = std::move(parts.diagram);
  result.products.term = parts.products;
  const T mean = result.products.largest(&Profile<T>::mean_magnitude);
  result.error += relative_error * result.products.largest(&Profile<T>::magnitude) + blur * mean;
  // The integrals of a peak that no probe sees still round, by some tens of ε of its mean.
  result.usual_magnitude =
      std::max(result.usual_magnitude, std::min<T>(result.magnitude, 32 * mean));
  return true;
}

template <Real T>
SplitDatum<T> Separator<T>::split(const Input<T>& input, const T& tolerance) {
  const auto& [datum, box, face, is_initial] = input;
  const bool is_constant = datum.constant() || (face && box.dim() == 1);
  Matrix<T> points = probes_.topLeftCorner(is_constant ? 1 : probes_.rows(), box.dim());
  if (face) points = onto_face(box, *face, std::move(points));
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
    if (split_field(*field, input, result)) return result;
  }
  if (datum.formula() && split_formula(input, points, tolerance, result)) return result;
  result = sizes;
  result.rest = datum;
  return result;
}

template <Real T>
bool Separator<T>::split_field(const Field<T>& field, const Input<T>& input,
                               SplitDatum<T>& result) {
  std::optional<tensor::SumOfProducts<T>> terms = field.form().products();
  if (!terms) return false;
  if (input.face) fix_at(*terms, field, input.face->axis, end_of(input.box, *input.face));
  for (const auto& [axis, factors] : terms->diagram.factors(terms->term)) {
    const Interval<T> part = interval_of(input.box, axis);
    std::vector<const Profile<T>*> polynomials;
    // The faces usually share one field, and its axes their factors.
    auto& own = terms->factors ? of_fields_[{&terms->factors->on(axis), part}] : polynomials;
    if (own.empty()) own = profiles_on(*terms, field, axis, part, profiles_);
    for (const int factor : factors) result.products.profiles[{axis, factor}] = own[factor];
  }
  result.products.diagram = std::move(terms->diagram);
  result.products.term = terms->term;
  result.error = 8 * epsilon<T>() * result.products.largest(&Profile<T>::magnitude);
  return true;
}

template <Real T>
Products<T> Separator<T>::products(const Expansion<T>& f, const Input<T>& input,
                                   const Box<T>& cell) {
  const std::optional<Face>& face = input.face;
  tensor::SumOfProducts<T> terms = sum_of_products(f, face ? face->axis : max_dim);
  Products<T> result{std::move(terms.diagram), terms.term};
  for (int own = 0; own < f.dim(); ++own) {
    const int axis = face && own >= face->axis ? own + 1 : own;
    for (int degree = 0; degree <= f.indices().max_degree(own); ++degree) {
      result.profiles[{axis, degree == 0 ? tensor::unit_factor : degree}] =
          profiles_.legendre(degree, interval_of(cell, axis), interval_of(input.box, axis));
    }
  }
  return result;
}

#define INSTANTIATE(T)         \
  template struct Products<T>; \
  template class Separator<T>;
HYPERCHEB_FOR_EACH_REAL(INSTANTIATE)

}  // namespace hypercheb::separated
