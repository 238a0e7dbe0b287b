// All cores share a few arrays, since a file with thousands of small ones is slow.
#include <algorithm>
#include <numeric>

#include "base/instantiate.hpp"
#include "field/train_form.hpp"
#include "io/stored/stored.hpp"

namespace hypercheb {
namespace {

template <Real T, class Numbers>
Vector<T> joined(const tensor::DenseTrain<T>& train, const Numbers& numbers_of) {
  std::vector<T> all;
  for (const tensor::Core<T>& core : train) {
    const auto& numbers = numbers_of(core);
    all.insert(all.end(), numbers.data(), numbers.data() + numbers.size());
  }
  return Eigen::Map<const Vector<T>>(all.data(), std::ssize(all));
}

/// Hands out the consecutive parts of an array.
template <Real T>
class Reader {
 public:
  Reader(const Artifact& artifact, const std::string& name)
      : artifact_(artifact), numbers_(artifact.vector<T>(name)) {}

  /// The sizes come from the file, so their product is taken where it cannot overflow.
  Matrix<T> take(Index rows, Index more_rows, Index columns) {
    const double count =
        static_cast<double>(rows) * static_cast<double>(more_rows) * static_cast<double>(columns);
    require_shape(artifact_, std::min({rows, more_rows, columns}) > 0 &&
                                 count <= static_cast<double>(numbers_.size() - taken_));
    const Index first = std::exchange(taken_, taken_ + static_cast<Index>(count));
    return numbers_.segment(first, taken_ - first).reshaped(rows * more_rows, columns);
  }

  bool is_spent() const { return taken_ == numbers_.size(); }

 private:
  const Artifact& artifact_;
  Vector<T> numbers_;
  Index taken_ = 0;
};

template <Real T>
std::vector<Breakpoint<T>> stored_breaks(const Artifact& artifact, const Box<T>& box) {
  std::vector<Breakpoint<T>> breaks;
  if (!artifact.has("breaks/axes")) return breaks;
  const Vector<T> places = artifact.vector<T>("breaks/places");
  const std::vector<int> axes = artifact.integers("breaks/axes");
  require_shape(artifact, std::ssize(axes) == places.size());
  for (const int axis : axes) {
    require_shape(artifact, axis >= 0 && axis < box.dim());
    breaks.push_back({axis, places[std::ssize(breaks)]});
  }
  return breaks;
}

}  // namespace

template <Real T>
void put_train(Artifact& artifact, const TrainForm<T>& form) {
  const tensor::DenseTrain<T>& train = form.train();
  const auto put_each = [&](const std::string& name, const auto& count_of) {
    std::vector<int> counts;
    for (const tensor::Core<T>& core : train) counts.push_back(static_cast<int>(count_of(core)));
    artifact.put_integers("cores/" + name, counts);
  };
  put_box(artifact, form.box());
  put_each("axes", [](const auto& core) { return core.axis; });
  put_each("ranks", [](const auto& core) { return core.right(); });
  put_each("functions", [](const auto& core) { return core.functions(); });
  put_each("pieces", [](const auto& core) { return core.space.elements(); });
  put_each("degrees", [](const auto& core) { return core.space.degree; });
  artifact.put_vector("cores/nodes",
                      joined(train, [](const auto& core) { return core.space.nodes; }));
  artifact.put_vector("cores/series", joined(train, [](const auto& core) { return core.series; }));
  artifact.put_vector("cores/weights",
                      joined(train, [](const auto& core) { return core.weights; }));
  if (form.breaks().empty()) return;
  std::vector<int> axes;
  Vector<T> places(form.breaks().size());
  for (const auto& [axis, x] : form.breaks()) {
    places[std::ssize(axes)] = x;
    axes.push_back(axis);
  }
  artifact.put_integers("breaks/axes", axes);
  artifact.put_vector("breaks/places", places);
}

template <Real T>
Field<T> stored_train(const Artifact& artifact, Measures<T> measures) {
  const Box<T> box = stored_box<T>(artifact);
  require_shape(artifact, measures.empty() || std::ssize(measures) == box.dim());
  const auto counts = [&](const std::string& name) {
    std::vector<int> found = artifact.integers("cores/" + name);
    require_shape(artifact, std::ssize(found) == box.dim() && !found.empty());
    return found;
  };
  const std::vector<int> axes = counts("axes"), ranks = counts("ranks"),
                         functions = counts("functions"), pieces = counts("pieces"),
                         degrees = counts("degrees");
  std::vector<int> all_axes(box.dim());
  std::iota(all_axes.begin(), all_axes.end(), 0);
  require_shape(artifact, std::ranges::is_permutation(axes, all_axes) && ranks.back() == 1);
  Reader<T> nodes(artifact, "cores/nodes"), series(artifact, "cores/series"),
      weights(artifact, "cores/weights");
  tensor::DenseTrain<T> train;
  for (int k = 0; k < box.dim(); ++k) {
    const Vector<T> ends = nodes.take(Index{pieces[k]} + 1, 1, 1);
    require_ascending(artifact, ends);
    train.push_back({axes[k],
                     {{ends.begin(), ends.end()}, degrees[k]},
                     series.take(functions[k], 1, pieces[k] * (Index{degrees[k]} + 1)),
                     weights.take(k > 0 ? ranks[k - 1] : 1, functions[k], ranks[k])});
  }
  require_shape(artifact, nodes.is_spent() && series.is_spent() && weights.is_spent());
  return Field<T>(std::make_shared<const TrainForm<T>>(
      std::move(train), stored_breaks(artifact, box), std::move(measures)));
}

#define INSTANTIATE(T)                                     \
  template void put_train(Artifact&, const TrainForm<T>&); \
  template Field<T> stored_train(const Artifact&, Measures<T>);
HYPERCHEB_FOR_EACH_REAL(INSTANTIATE)

}  // namespace hypercheb
