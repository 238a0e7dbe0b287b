#include <fmt/format.h>

#include <algorithm>

#include "base/instantiate.hpp"
#include "io/stored/stored.hpp"
#include "poisson/separated/heat_integral.hpp"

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
void put_layer(Artifact& artifact, int axis, const Layer<T>& layer) {
  std::vector<int> links;
  Vector<T> weights(layer.links.size());
  for (const auto& [from, to, factor, weight] : layer.links) {
    weights[std::ssize(links) / 3] = weight;
    links.insert(links.end(), {from, to, factor});
  }
  artifact.put_integers(axis_array(axis, "links"), links);
  artifact.put_vector(axis_array(axis, "weights"), weights);
}

template <Real T>
Layer<T> stored_layer(const Artifact& artifact, int axis, int width, int next_width,
                      Index factors) {
  const std::vector<int> links = artifact.integers(axis_array(axis, "links"));
  const Vector<T> weights = artifact.vector<T>(axis_array(axis, "weights"));
  if (std::ssize(links) != 3 * weights.size()) artifact.refuse_contents("its links are uneven");
  Layer<T> layer{.width = width};
  for (Index k = 0; k < weights.size(); ++k) {
    const int from = links[3 * k], to = links[3 * k + 1], factor = links[3 * k + 2];
    if (std::min({from, to, factor}) < 0 || from >= width || to >= next_width ||
        factor >= factors) {
      artifact.refuse_contents("a link leads nowhere");
    }
    layer.links.push_back({from, to, factor, weights[k]});
  }
  return layer;
}

template <Real T>
void put_modal_system(Artifact& artifact, const ModalSystem<T>& system) {
  put_box(artifact, system.box);
  artifact.put_scalar("reaction", system.reaction);
  artifact.put_integers("modes_of_axis", system.modes_of_axis);
  for (std::size_t k = 0; k < system.modes.size(); ++k) {
    artifact.put_vector(modes_array(k, "eigenvalues"), system.modes[k].eigenvalues);
    artifact.put_matrix(modes_array(k, "shapes"), system.modes[k].shapes);
  }
  std::vector<int> widths;
  for (int axis = 0; axis < system.dim(); ++axis) {
    widths.push_back(system.train[axis].width);
    put_layer(artifact, axis, system.train[axis]);
    artifact.put_matrix(axis_array(axis, "loads"), system.loads[axis]);
  }
  artifact.put_integers("widths", widths);
}

template <Real T>
ModalSystem<T> stored_modal_system(const Artifact& artifact) {
  ModalSystem<T> system{.box = stored_box<T>(artifact),
                        .reaction = artifact.scalar<T>("reaction"),
                        .modes_of_axis = artifact.integers("modes_of_axis")};
  const auto require = [&](bool holds) {
    if (!holds) artifact.refuse_contents("the shapes of its arrays do not agree");
  };
  const Index size = artifact.vector<T>(modes_array(0, "eigenvalues")).size();
  for (std::size_t k = 0; artifact.has(modes_array(k, "eigenvalues")); ++k) {
    system.modes.push_back({artifact.vector<T>(modes_array(k, "eigenvalues")),
                            artifact.matrix<T>(modes_array(k, "shapes"))});
    const separated::Modes<T>& modes = system.modes.back();
    require(modes.eigenvalues.size() == size && modes.shapes.rows() == size &&
            modes.shapes.cols() == size);
  }
  std::vector<int> widths = artifact.integers("widths");
  widths.push_back(1);
  require(size > 1 && system.dim() > 0 && std::ssize(system.modes_of_axis) == system.dim() &&
          std::ssize(widths) == system.dim() + 1 && widths[0] == 1 &&
          std::ranges::min(widths) >= 0);
  for (int axis = 0; axis < system.dim(); ++axis) {
    const Matrix<T>& loads =
        system.loads.emplace_back(artifact.matrix<T>(axis_array(axis, "loads")));
    const int modes = system.modes_of_axis[axis];
    require(loads.rows() == size && modes >= 0 && modes < std::ssize(system.modes));
    system.train.push_back(
        stored_layer<T>(artifact, axis, widths[axis], widths[axis + 1], loads.cols()));
  }
  return system;
}

}  // namespace

template <Real T>
void put_heat_integral(Artifact& artifact, const separated::HeatIntegral<T>& u) {
  put_modal_system(artifact, u.system());
  artifact.put_scalar("step", u.step());
}

template <Real T>
Solution<T> stored_heat_integral(const Artifact& artifact) {
  return Solution<T>(
      separated::HeatIntegral<T>(stored_modal_system<T>(artifact), artifact.scalar<T>("step")));
}

#define INSTANTIATE(T)                                                           \
  template void put_heat_integral(Artifact&, const separated::HeatIntegral<T>&); \
  template Solution<T> stored_heat_integral(const Artifact&);
HYPERCHEB_FOR_EACH_REAL(INSTANTIATE)

}  // namespace hypercheb
