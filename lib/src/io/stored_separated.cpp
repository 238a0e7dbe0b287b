#include "io/stored_separated.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "base/instantiate.hpp"
#include "hypercheb/io/solution_file.hpp"
#include "io/stored.hpp"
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
void put_polynomial(Artifact& artifact, const Solution<T>& u) {
  if (u.expansion()) return put_expansion(artifact, *u.expansion());
  put_modal_system(artifact, u.separated_form()->system());
  artifact.put_scalar("step", u.separated_form()->step());
}

template <Real T>
Solution<T> stored_polynomial(const Artifact& artifact) {
  artifact.require_precision(precision_of<T>);
  if (artifact.kind() == "solution") require_solved(stored_solution<T>(artifact));
  if (!artifact.has("step")) return Solution<T>(stored_expansion<T>(artifact));
  return Solution<T>(
      separated::HeatIntegral<T>(stored_modal_system<T>(artifact), artifact.scalar<T>("step")));
}

template <Real T>
void put_accuracy(Artifact& artifact, const PoissonResult<T>& result) {
  artifact.put_scalar("error_estimate", result.error_estimate);
  artifact.put_scalar("mean_error_estimate", result.mean_error_estimate);
  artifact.put_scalar("magnitude", result.magnitude);
  artifact.put_scalar("boundary_residual", result.boundary_residual);
  put_warnings(artifact, result.warnings);
}

template <Real T>
void save(const std::filesystem::path& path, const PoissonResult<T>& result) {
  Artifact artifact(separated_kind, precision_of<T>);
  put_polynomial(artifact, result.u);
  put_accuracy(artifact, result);
  artifact.put_integer("converged", result.converged ? 1 : 0);
  artifact.write(path);
}

template <Real T>
Solution<T> load_solution(const std::filesystem::path& path) {
  return stored_polynomial<T>(Artifact::read(path, {separated_kind, "solution"}));
}

#define INSTANTIATE(T)                                                       \
  template void put_polynomial(Artifact&, const Solution<T>&);               \
  template Solution<T> stored_polynomial(const Artifact&);                   \
  template void put_accuracy(Artifact&, const PoissonResult<T>&);            \
  template void save(const std::filesystem::path&, const PoissonResult<T>&); \
  template Solution<T> load_solution(const std::filesystem::path&);
HYPERCHEB_FOR_EACH_REAL(INSTANTIATE)

}  // namespace hypercheb
