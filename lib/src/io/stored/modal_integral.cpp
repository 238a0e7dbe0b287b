#include <fmt/format.h>

#include "base/instantiate.hpp"
#include "io/stored/stored.hpp"
#include "poisson/separated/spectral/modal_integral.hpp"

namespace hypercheb {
namespace {

using separated::ModalSystem;
using tensor::Layer;

std::string axis_array(int axis, std::string_view name) {
  return fmt::format("axes/{}/{}", axis + 1, name);
}

std::string modes_array(std::size_t number, std::string_view name) {
  return fmt::format("modes/{}/{}", number, name);
}

template <Real T>
Layer<T> stored_layer(const Artifact& artifact, int axis, int width) {
  const std::vector<int> links = artifact.integers(axis_array(axis, "links"));
  const Vector<T> weights = artifact.vector<T>(axis_array(axis, "weights"));
  if (std::ssize(links) != 3 * weights.size()) artifact.refuse_contents("its links are uneven");
  Layer<T> layer{.width = width};
  for (Index k = 0; k < weights.size(); ++k) {
    layer.links.push_back({links[3 * k], links[3 * k + 1], links[3 * k + 2], weights[k]});
  }
  return layer;
}

template <Real T>
ModalSystem<T> stored_modal_system(const Artifact& artifact) {
  ModalSystem<T> system{.box = stored_box<T>(artifact),
                        .reaction = artifact.scalar<T>("reaction"),
                        .modes_of_axis = artifact.integers("modes_of_axis")};
  const Index size = artifact.vector<T>(modes_array(0, "eigenvalues")).size();
  for (std::size_t k = 0; artifact.has(modes_array(k, "eigenvalues")); ++k) {
    system.modes.push_back({artifact.vector<T>(modes_array(k, "eigenvalues")),
                            artifact.matrix<T>(modes_array(k, "shapes"))});
    const separated::Modes<T>& modes = system.modes.back();
    require_shape(artifact, modes.eigenvalues.size() == size && modes.shapes.rows() == size &&
                                modes.shapes.cols() == size);
  }
  const std::vector<int> widths = artifact.integers("widths");
  require_shape(artifact, size > 1 && std::ssize(system.modes_of_axis) == system.dim() &&
                              std::ssize(widths) == system.dim());
  std::vector<Index> factors;
  for (int axis = 0; axis < system.dim(); ++axis) {
    const Matrix<T>& loads =
        system.loads.emplace_back(artifact.matrix<T>(axis_array(axis, "loads")));
    const int modes = system.modes_of_axis[axis];
    require_shape(artifact, loads.rows() == size && modes >= 0 && modes < std::ssize(system.modes));
    system.train.push_back(stored_layer<T>(artifact, axis, widths[axis]));
    factors.push_back(loads.cols());
  }
  require_links(artifact, system.train, factors);
  return system;
}

}  // namespace

template <Real T>
tensor::TrainSum<T> stored_modal_integral(const Artifact& artifact) {
  return separated::modal_integral(stored_modal_system<T>(artifact), artifact.scalar<T>("step"));
}

#define INSTANTIATE(T) template tensor::TrainSum<T> stored_modal_integral(const Artifact&);
HYPERCHEB_FOR_EACH_REAL(INSTANTIATE)

}  // namespace hypercheb
