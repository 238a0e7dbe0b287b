#include <fmt/format.h>

#include <algorithm>

#include "base/instantiate.hpp"
#include "io/stored/stored.hpp"

namespace hypercheb {
namespace {

std::string group_array(std::size_t number, std::string_view name) {
  return fmt::format("groups/{}/{}", number, name);
}

template <Real T>
tensor::Factors<T> stored_factors(const Artifact& artifact, std::size_t number, Index terms) {
  const Vector<T> nodes = artifact.vector<T>(group_array(number, "nodes"));
  Matrix<T> series = artifact.matrix<T>(group_array(number, "series"));
  const Vector<T> noise = artifact.vector<T>(group_array(number, "end_noise"));
  const Index elements = nodes.size() - 1;
  require_shape(artifact, noise.size() == 2 && elements > 0 && series.cols() > 0 &&
                              series.cols() % elements == 0 && series.rows() % terms == 0);
  require_ascending(artifact, nodes);
  return {{{nodes.begin(), nodes.end()}, static_cast<int>(series.cols() / elements) - 1},
          std::move(series),
          {noise[0], noise[1]}};
}

template <Real T>
tensor::Train<T> stored_links(const Artifact& artifact) {
  tensor::Train<T> train;
  for (const int width : artifact.integers("widths")) train.push_back({width});
  const std::vector<int> links = artifact.integers("links");
  const Vector<T> weights = artifact.vector<T>("link_weights");
  require_shape(artifact, std::ssize(links) == 4 * weights.size());
  for (Index k = 0; k < weights.size(); ++k) {
    require_shape(artifact, links[4 * k] >= 0 && links[4 * k] < std::ssize(train));
    train[links[4 * k]].links.push_back(
        {links[4 * k + 1], links[4 * k + 2], links[4 * k + 3], weights[k]});
  }
  return train;
}

}  // namespace

template <Real T>
void require_links(const Artifact& artifact, const tensor::Train<T>& train,
                   const std::vector<Index>& factors) {
  require_shape(artifact, !train.empty() && train.size() == factors.size() && train[0].width == 1);
  for (std::size_t axis = 0; axis < train.size(); ++axis) {
    const int next_width = axis + 1 < train.size() ? train[axis + 1].width : 1;
    require_shape(artifact, next_width >= 0);
    for (const auto& [from, to, factor, weight] : train[axis].links) {
      if (std::min({from, to, factor}) < 0 || from >= train[axis].width || to >= next_width ||
          factor >= factors[axis]) {
        artifact.refuse_contents("a link leads nowhere");
      }
    }
  }
}

template <Real T>
void put_train_sum(Artifact& artifact, const tensor::TrainSum<T>& sum) {
  std::vector<int> widths, links;
  Vector<T> weights(link_count(sum.train));
  for (int axis = 0; axis < sum.dim(); ++axis) {
    widths.push_back(sum.train[axis].width);
    for (const auto& [from, to, factor, weight] : sum.train[axis].links) {
      weights[std::ssize(links) / 4] = weight;
      links.insert(links.end(), {axis, from, to, factor});
    }
  }
  artifact.put_integers("widths", widths);
  artifact.put_integers("links", links);
  artifact.put_vector("link_weights", weights);
  artifact.put_vector("term_weights", sum.weights);
  artifact.put_scalar("constant", sum.constant);
  artifact.put_integers("group_of_axis", sum.group_of_axis);
  for (std::size_t k = 0; k < sum.groups.size(); ++k) {
    const auto& [space, series, noise] = sum.groups[k];
    artifact.put_vector<T>(
        group_array(k, "nodes"),
        Eigen::Map<const Vector<T>>(space.nodes.data(), std::ssize(space.nodes)));
    artifact.put_matrix(group_array(k, "series"), series);
    artifact.put_vector(group_array(k, "end_noise"), Vector<T>{{noise[0], noise[1]}});
  }
}

template <Real T>
tensor::TrainSum<T> stored_train_sum(const Artifact& artifact) {
  tensor::TrainSum<T> sum{stored_links<T>(artifact),
                          artifact.vector<T>("term_weights"),
                          artifact.scalar<T>("constant"),
                          {},
                          artifact.integers("group_of_axis")};
  require_shape(artifact, sum.terms() > 0 && sum.terms() % tensor::lanes == 0);
  for (std::size_t k = 0; artifact.has(group_array(k, "nodes")); ++k) {
    sum.groups.push_back(stored_factors<T>(artifact, k, sum.terms()));
  }
  std::vector<Index> factors;
  for (const int group : sum.group_of_axis) {
    require_shape(artifact, group >= 0 && group < std::ssize(sum.groups));
    factors.push_back(sum.groups[group].series.rows() / sum.terms());
  }
  require_links(artifact, sum.train, factors);
  return sum;
}

#define INSTANTIATE(T)                                                  \
  template void require_links(const Artifact&, const tensor::Train<T>&, \
                              const std::vector<Index>&);               \
  template void put_train_sum(Artifact&, const tensor::TrainSum<T>&);   \
  template tensor::TrainSum<T> stored_train_sum(const Artifact&);
HYPERCHEB_FOR_EACH_REAL(INSTANTIATE)

}  // namespace hypercheb
