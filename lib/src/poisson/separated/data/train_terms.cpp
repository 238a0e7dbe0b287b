#include "poisson/separated/data/train_terms.hpp"

#include <algorithm>

#include "base/instantiate.hpp"
#include "poisson/probes.hpp"

namespace hypercheb::separated {
namespace {

/// Links from the nodes that start at `from` to those that start at `to`.
template <Real T>
void add_links(tensor::Layer<T>& layer, const Matrix<T>& weights, int from, int to, int factor) {
  for (int a = 0; a < weights.rows(); ++a) {
    for (int b = 0; b < weights.cols(); ++b) {
      if (weights(a, b) != 0) layer.links.push_back({from + a, to + b, factor, weights(a, b)});
    }
  }
}

}  // namespace

template <Real T>
const TrainForm<T>* ordered_train_of(const Field<T>& f) {
  const TrainForm<T>* form = train_form_of(f);
  return form && std::ranges::is_sorted(form->train(), {}, &tensor::Core<T>::axis) ? form : nullptr;
}

template <Real T>
std::map<std::pair<int, int>, const Profile<T>*> profiles_of(const TrainForm<T>& f,
                                                             const Box<T>& box,
                                                             Profiles<T>& profiles) {
  std::map<std::pair<int, int>, const Profile<T>*> found;
  for (const tensor::Core<T>& core : f.train()) {
    const auto [lower, upper] = interval_of(box, core.axis);
    for (int j = 0; j < core.functions(); ++j) {
      Profile<T> own = axis::polynomial_profile<T>(core.space, core.series.row(j), lower, upper);
      own.is_term = false;
      for (const auto& [axis, x] : f.breaks()) {
        if (axis == core.axis && lower <= x && x <= upper) own.breaks.push_back(x);
      }
      axis::sort_nodes(own.breaks);
      found[{core.axis, j}] = profiles.keep(std::move(own));
    }
  }
  return found;
}

template <Real T>
void append_train(tensor::Train<T>& sum, const tensor::DenseTrain<T>& f, const Box<T>& box,
                  const std::vector<Face>& faces, const Placer& place) {
  const int layers = static_cast<int>(sum.size());
  const int first_face = faces.empty() ? -1 : faces.front().axis,
            last_face = faces.empty() ? -1 : faces.back().axis;
  const auto new_nodes = [&](int layer, Index count) {
    return layer == layers
               ? 0
               : std::exchange(sum[layer].width, sum[layer].width + static_cast<int>(count));
  };
  int before = 0, after = 0;  // The first nodes of the two blocks.
  for (int axis = 0; axis < layers; ++axis) {
    const bool is_beyond = axis >= std::ssize(f);
    const Index right = is_beyond ? 1 : f[axis].right();
    const int next_before = axis < last_face ? new_nodes(axis + 1, right) : 0;
    const int next_after = axis >= first_face ? new_nodes(axis + 1, right) : 0;
    if (is_beyond)
      sum[axis].links.push_back({after, next_after, place(axis, tensor::unit_factor, 0), T(1)});
    for (int j = 0; !is_beyond && j < f[axis].functions(); ++j) {
      const Matrix<T> slice = f[axis].slice(j);
      if (axis < last_face)
        add_links(sum[axis], slice, before, next_before, place(axis, j, faces.size() - 1));
      if (axis > first_face) add_links(sum[axis], slice, after, next_after, place(axis, j, 0));
    }
    for (std::size_t k = 0; k < faces.size(); ++k) {
      if (faces[k].axis != axis) continue;
      const Matrix<T> at_end =
          functions_at<T>(f[axis], Vector<T>::Constant(1, end_of(box, faces[k])));
      add_links(sum[axis], f[axis].combined(at_end.transpose()), before, next_after,
                place(axis, tensor::unit_factor, k));
    }
    std::ranges::stable_sort(sum[axis].links, {}, &tensor::Link<T>::from);
    std::tie(before, after) = std::pair(next_before, next_after);
  }
}

#define INSTANTIATE(T)                                                                       \
  template const TrainForm<T>* ordered_train_of(const Field<T>&);                            \
  template std::map<std::pair<int, int>, const Profile<T>*> profiles_of(                     \
      const TrainForm<T>&, const Box<T>&, Profiles<T>&);                                     \
  template void append_train(tensor::Train<T>&, const tensor::DenseTrain<T>&, const Box<T>&, \
                             const std::vector<Face>&, const Placer&);
HYPERCHEB_FOR_EACH_REAL(INSTANTIATE)

}  // namespace hypercheb::separated
