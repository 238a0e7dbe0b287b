#include "poisson/separated/hp/history.hpp"

#include "base/instantiate.hpp"
#include "base/require.hpp"

namespace hypercheb::separated {
namespace {

/// A row for each term, and a column for each factor.
template <Real T>
Matrix<T> time_values(const std::vector<Factor<T>>& factors, const TimeRule<T>& rule, Index terms) {
  const Index count = rule.times.size();
  const T time = rule.times[count - 1];
  Vector<T> earlier(count);
  earlier << time, time - rule.times.head(count - 1).array();
  earlier = earlier.cwiseMin(time * (1 - 2 * epsilon<T>())).cwiseMax(axis::spacing<T>(0, time));
  Matrix<T> values = Matrix<T>::Zero(terms, std::ssize(factors));
  for (Index f = 0; f < values.cols(); ++f) {
    if (factors[f].profile) {
      values.col(f).head(count) = factors[f].profile->sample(earlier);
    } else {
      values(count, f) = 1;
    }
  }
  return values;
}

}  // namespace

template <Real T>
axis::Nodes<T> history_cuts(const std::vector<Factor<T>>& time_factors, const T& time) {
  axis::Nodes<T> cuts;
  for (const Factor<T>& factor : time_factors) {
    if (!factor.profile) continue;
    const axis::Nodes<T>& panels = factor.profile->panels;
    for (std::size_t k = 1; k < panels.size(); ++k) {
      cuts.insert(cuts.end(), {time - panels[k - 1], time - (panels[k - 1] + panels[k]) / 2});
    }
  }
  return cuts;
}

/// Each node before the last axis gets one factor, the sum of all that follows it.
template <Real T>
void fold_history(tensor::TrainSum<T>& sum, const std::vector<Factor<T>>& time_factors,
                  const TimeRule<T>& rule) {
  const Index terms = sum.terms();
  const Matrix<T> values = time_values(time_factors, rule, terms);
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

#define INSTANTIATE(T)                                                            \
  template axis::Nodes<T> history_cuts(const std::vector<Factor<T>>&, const T&);  \
  template void fold_history(tensor::TrainSum<T>&, const std::vector<Factor<T>>&, \
                             const TimeRule<T>&);
HYPERCHEB_FOR_EACH_REAL(INSTANTIATE)

}  // namespace hypercheb::separated
