#include "poisson/separated/hp/history.hpp"

#include <algorithm>

#include "base/instantiate.hpp"
#include "base/require.hpp"
#include "base/stacked.hpp"
#include "hypercheb/polynomial/gauss.hpp"

namespace hypercheb::separated {
namespace {

/// The polynomial through `values` at `nodes`, in Newton's form.
template <Real T>
Vector<T> interpolated(const Vector<T>& nodes, Vector<T> values, const Vector<T>& x) {
  const Index count = nodes.size();
  for (Index order = 1; order < count; ++order) {
    for (Index k = count - 1; k >= order; --k) {
      values[k] = (values[k] - values[k - 1]) / (nodes[k] - nodes[k - order]);
    }
  }
  Vector<T> result = Vector<T>::Zero(x.size());
  for (Index k = count - 1; k >= 0; --k) {
    result = result.array() * (x.array() - nodes[k]) + values[k];
  }
  return result;
}

/// f(T − s) at the first and least of the ascending `ages` s, from a polynomial in s. The rounding
/// of T − s would make a staircase of f, and the flux through a face feels a step like 1/√s.
template <Real T>
Vector<T> latest_values(const Profile<T>& f, const Vector<T>& ages) {
  const T time = f.panels.back(), reach = (time - f.panels.rbegin()[1]) / 64;
  if (f.is_constant() || reach < 256 * epsilon<T>() * time) return {};
  const Vector<T> times =
      time - reach / 2 * (1 + chebyshev_gauss_nodes<T>(axis::panel_nodes<T> / 2).array());
  const Vector<T> inside = times.cwiseMin(time * (1 - epsilon<T>()));
  return interpolated<T>((time - inside.array()) / reach, f.sample(inside),
                         ages.head((ages.array() < reach).count()) / reach);
}

/// A row for each term, and a column for each factor.
template <Real T>
Matrix<T> time_values(const std::vector<Factor<T>>& factors, const History<T>& history,
                      Index terms) {
  const Index count = history.rule.times.size();
  const T time = history.rule.times[count - 1];
  const Vector<T> earlier = stacked<Vector<T>>(Vector<T>::Constant(1, time), history.load_times)
                                .cwiseMin(time * (1 - 2 * epsilon<T>()));
  const Vector<T> ages = stacked<Vector<T>>(Vector<T>::Zero(1), history.rule.times.head(count - 1));
  Matrix<T> values = Matrix<T>::Zero(terms, std::ssize(factors));
  for (Index f = 0; f < values.cols(); ++f) {
    if (factors[f].profile) {
      values.col(f).head(count) = factors[f].profile->sample(earlier);
      const Vector<T> latest = latest_values(*factors[f].profile, ages);
      values.col(f).head(latest.size()) = latest;
    } else {
      values(count, f) = 1;
    }
  }
  return values;
}

/// Times between which every factor is resolved. The finest go first, and mostly serve the others.
template <Real T>
Nodes<T> load_cuts(std::vector<const Profile<T>*> profiles, const T& time) {
  std::ranges::stable_sort(profiles, std::greater(),
                           [](const Profile<T>* f) { return f->panels.size(); });
  Nodes<T> cuts{T(0), time};
  for (const Profile<T>* f : profiles) {
    Nodes<T> more = f->breaks;
    for (std::size_t k = 1; k < f->panels.size(); ++k) {
      const T &a = f->panels[k - 1], &b = f->panels[k];
      const auto above = std::upper_bound(cuts.begin() + 1, cuts.end() - 1, a + (b - a) / 2);
      if (*above - *(above - 1) > b - a) more.insert(more.end(), {a, b});
    }
    append_all(cuts, more);
    axis::sort_nodes(cuts);
  }
  return cuts;
}

}  // namespace

template <Real T>
History<T> history_of(const std::vector<Factor<T>>& time_factors, const Nodes<T>& ends,
                      int points) {
  const T time = ends.back(), half = time / 2;
  const Vector<T> whole = Vector<T>::Constant(1, time), one = Vector<T>::Ones(1);
  std::vector<const Profile<T>*> profiles;
  for (const Factor<T>& factor : time_factors) {
    if (factor.profile) profiles.push_back(factor.profile);
  }
  if (profiles.empty()) return {{whole, one, T(0)}, {}};
  Nodes<T> recent{half}, early{half};  // In s, and in T − s.
  for (const T& s : ends) s < half ? recent.push_back(s) : early.push_back(time - s);
  for (const T& t : load_cuts(profiles, time)) {
    if (t < half) early.push_back(t);
    if (t >= half && time - t > ends[0]) recent.push_back(time - t);
  }
  const TimeRule<T> first = gauss_panels(recent, points), second = gauss_panels(early, points);
  const Vector<T> starts = second.times.reverse();
  return {{stacked(stacked<Vector<T>>(first.times, time - starts.array()), whole),
           stacked(stacked<Vector<T>>(first.weights, second.weights.reverse()), one), first.rest},
          stacked<Vector<T>>(time - first.times.array(), starts)};
}

template <Real T>
T youngest_layer(const std::vector<Factor<T>>& time_factors, const T& time) {
  T age = time;
  for (const Factor<T>& factor : time_factors) {
    if (factor.profile) age = std::min<T>(age, time - factor.profile->panels.rbegin()[1]);
  }
  return sqrt(age);
}

/// Each node before the last axis gets one factor, the sum of all that follows it.
template <Real T>
void fold_history(tensor::TrainSum<T>& sum, const std::vector<Factor<T>>& time_factors,
                  const History<T>& history) {
  const Index terms = sum.terms();
  const Matrix<T> values = time_values(time_factors, history, terms);
  Matrix<T> histories = Matrix<T>::Zero(terms, sum.train.back().width);
  for (const auto& [from, to, factor, weight] : sum.train.back().links) {
    histories.col(from) += weight * values.col(factor);
  }
  sum.train.pop_back();
  tensor::Layer<T>& layer = sum.train.back();
  const auto& [space, series, noise] = sum.on(sum.dim() - 1);
  require_memory(static_cast<double>(sizeof(T) * terms * layer.width * space.size()),
                 "the solution", "loosen the tolerance");
  tensor::Factors<T> folded{space, Matrix<T>::Zero(terms * layer.width, space.size()), noise};
  for (const auto& [from, to, factor, weight] : std::exchange(layer.links, {})) {
    folded.series.middleRows(terms * from, terms) +=
        (weight * histories.col(to)).asDiagonal() * series.middleRows(terms * factor, terms);
  }
  for (int node = 0; node < layer.width; ++node) layer.links.push_back({node, 0, node, T(1)});
  int& group = sum.group_of_axis.back();
  if (std::ranges::count(sum.group_of_axis, group) > 1) {
    group = static_cast<int>(sum.groups.size());
    sum.groups.emplace_back();
  }
  sum.groups[group] = std::move(folded);
}

#define INSTANTIATE(T)                                                                 \
  template History<T> history_of(const std::vector<Factor<T>>&, const Nodes<T>&, int); \
  template T youngest_layer(const std::vector<Factor<T>>&, const T&);                  \
  template void fold_history(tensor::TrainSum<T>&, const std::vector<Factor<T>>&,      \
                             const History<T>&);
HYPERCHEB_FOR_EACH_REAL(INSTANTIATE)

}  // namespace hypercheb::separated
