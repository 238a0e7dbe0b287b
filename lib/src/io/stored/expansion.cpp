#include "base/instantiate.hpp"
#include "io/stored/stored.hpp"

namespace hypercheb {

void put_indices(Artifact& artifact, const IndexSet& indices) {
  std::vector<int> axes, degrees;
  for (const Entry entry : indices.last_entries()) {
    axes.push_back(entry.axis);
    degrees.push_back(entry.degree);
  }
  artifact.put_integer("indices/dim", indices.dim());
  artifact.put_integers("indices/parents", indices.parents());
  artifact.put_integers("indices/axes", axes);
  artifact.put_integers("indices/degrees", degrees);
}

IndexSet stored_indices(const Artifact& artifact) {
  const std::vector<int> axes = artifact.integers("indices/axes");
  const std::vector<int> degrees = artifact.integers("indices/degrees");
  if (axes.size() != degrees.size()) artifact.refuse_contents("its index set is uneven");
  std::vector<Entry> entries(axes.size());
  for (std::size_t k = 0; k < axes.size(); ++k) {
    entries[k] = {static_cast<std::uint16_t>(axes[k]), static_cast<std::uint16_t>(degrees[k])};
  }
  return {artifact.integer("indices/dim"), artifact.integers("indices/parents"),
          std::move(entries)};
}

template <Real T>
void put_box(Artifact& artifact, const Box<T>& box) {
  artifact.put_vector("box/lower", box.lower());
  artifact.put_vector("box/upper", box.upper());
}

template <Real T>
Box<T> stored_box(const Artifact& artifact) {
  return {artifact.vector<T>("box/lower"), artifact.vector<T>("box/upper")};
}

template <Real T>
void put_expansion(Artifact& artifact, const Expansion<T>& f) {
  put_indices(artifact, f.indices());
  put_box(artifact, f.box());
  artifact.put_text("basis", name(f.basis()));
  artifact.put_vector("coefficients", f.coefficients());
}

template <Real T>
Expansion<T> stored_expansion(const Artifact& artifact) {
  artifact.require_precision(precision_of<T>);
  return {stored_indices(artifact), artifact.vector<T>("coefficients"), stored_box<T>(artifact),
          parse_basis(artifact.text("basis"))};
}

#define INSTANTIATE(T)                                         \
  template void put_box(Artifact&, const Box<T>&);             \
  template Box<T> stored_box(const Artifact&);                 \
  template void put_expansion(Artifact&, const Expansion<T>&); \
  template Expansion<T> stored_expansion(const Artifact&);
HYPERCHEB_FOR_EACH_REAL(INSTANTIATE)

}  // namespace hypercheb
