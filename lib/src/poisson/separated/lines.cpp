#include "poisson/separated/lines.hpp"

#include <algorithm>

#include "base/instantiate.hpp"
#include "base/stacked.hpp"
#include "formula/compiled.hpp"
#include "formula/split.hpp"

namespace hypercheb::separated {
namespace {

/// Of the way along each axis. No usual coefficient vanishes or jumps there.
constexpr double anchor_place = 0.5319;

}  // namespace

template <Real T>
Lines<T>::Lines(const Problem<T>& problem, Profiles<T>& profiles)
    : problem_(problem),
      box_(problem.box),
      profiles_(profiles),
      anchor_(box_.from_reference(Matrix<T>::Constant(1, box_.dim(), T(2 * anchor_place - 1)))) {}

template <Real T>
std::optional<std::vector<int>> variables_of(const Datum<T>& f) {
  if (f.constant()) return std::vector<int>();
  if (f.formula()) return formula::formula_of<T>(f)->expression->axes();
  return std::nullopt;
}

template <Real T>
const Profile<T>* Lines<T>::canonical(const Profile<T>* f, int q) {
  const T slack = 4 * T(box_.dim()) * epsilon<T>();
  if (f->least > 0 && f->magnitude - f->least <= slack * f->least) return constant(f->least, q);
  if (f->magnitude == 0) return constant(0, q);
  for (const Profile<T>* g : distinct_) {
    if (g->panels != f->panels) continue;
    Vector<T> x(0);
    for (std::size_t k = 1; k < f->panels.size(); ++k) {
      x = stacked(x, axis::points_within(axis::panel_rule<T>().nodes, f->panels[k - 1],
                                         f->panels[k], f->length()));
    }
    const Vector<T> own = f->sample(x);
    if (((own - g->sample(x)).array().abs() <= 4 * slack * own.array().abs()).all()) return g;
  }
  return distinct_.emplace_back(f);
}

template <Real T>
const Profile<T>* Lines<T>::surveyed(axis::Sampler<T> sample, int q, axis::Hints<T> hints) {
  for (const auto& [axis, x] : problem_.breakpoints) {
    if (axis == q) hints.breaks.push_back(x);
  }
  return canonical(
      profiles_.keep(axis::survey(std::move(sample), box_.lower()[q], box_.upper()[q], hints)), q);
}

template <Real T>
const Profile<T>* Lines<T>::along(const Datum<T>& f, int q) {
  const std::optional<std::vector<int>> used = variables_of(f);
  const T at_anchor = f.values(anchor_)[0];
  if (used && std::ranges::count(*used, q) == 0) return constant(at_anchor, q);
  if (!used) {
    const auto sample = [f, q, anchor = anchor_](const Vector<T>& x) {
      Matrix<T> points = anchor.replicate(x.size(), 1);
      points.col(q) = x;
      return f.values(points);
    };
    return surveyed(sample, q, {});
  }
  formula::Graph<T> graph, &factors = profiles_.factors();
  for (const int other : *used) {
    if (other != q) graph.fix(other, anchor_(other));
  }
  const formula::NodeId root = formula::unroll(*f.formula(), graph);
  const formula::Sum<T> sum = formula::split_sum(graph, root, factors).value();
  if (!sum.terms.contains(q)) return constant(at_anchor, q);  // As if(y > 1, x, 0) is at y = 0.
  const Profile<T>* found = profiles_.factor(sum.terms.at(q), interval_of(box_, q));
  return used->size() > 1 ? canonical(found, q) : found;
}

template <Real T>
const Profile<T>* Lines<T>::quotient(const Profile<T>* f, const T& scale, const T& offset,
                                     const Profile<T>* w, int q) {
  axis::Hints<T> hints;
  for (const Profile<T>* part : {f, w}) {
    append_all(hints.breaks, part->breaks);
    for (std::size_t k = 1; k < part->panels.size(); ++k) {
      hints.witnesses.push_back(part->panels[k - 1] / 2 + part->panels[k] / 2);
    }
  }
  const auto sample = [=](const Vector<T>& x) -> Vector<T> {
    return (scale * f->sample(x).array() + offset) / w->sample(x).array();
  };
  return surveyed(sample, q, hints);
}

#define INSTANTIATE(T)                                                    \
  template std::optional<std::vector<int>> variables_of(const Datum<T>&); \
  template class Lines<T>;
HYPERCHEB_FOR_EACH_REAL(INSTANTIATE)

}  // namespace hypercheb::separated
