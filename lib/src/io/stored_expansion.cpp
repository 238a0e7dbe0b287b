#include "core/instantiate.hpp"
#include "core/text.hpp"
#include "hypercheb/io/expansion_file.hpp"
#include "io/stored.hpp"

namespace hypercheb {

void put_warnings(Artifact& artifact, const std::vector<std::string>& warnings) {
  std::string lines;
  for (const std::string& warning : warnings) lines += warning + '\n';
  artifact.put_text("warnings", lines);
}

std::vector<std::string> stored_warnings(const Artifact& artifact) {
  const std::string text = artifact.has("warnings") ? artifact.text("warnings") : "";
  const std::vector<std::string_view> lines = split(text, '\n');
  return {lines.begin(), lines.end() - 1};
}

void put_indices(Artifact& artifact, const IndexSet& indices, const std::string& prefix) {
  std::vector<int> axes, degrees;
  for (const Entry entry : indices.last_entries()) {
    axes.push_back(entry.axis);
    degrees.push_back(entry.degree);
  }
  artifact.put_integer(prefix + "indices/dim", indices.dim());
  artifact.put_integers(prefix + "indices/parents", indices.parents());
  artifact.put_integers(prefix + "indices/axes", axes);
  artifact.put_integers(prefix + "indices/degrees", degrees);
}

IndexSet stored_indices(const Artifact& artifact, const std::string& prefix) {
  const std::vector<int> axes = artifact.integers(prefix + "indices/axes");
  const std::vector<int> degrees = artifact.integers(prefix + "indices/degrees");
  if (axes.size() != degrees.size()) artifact.refuse_contents("its index set is uneven");
  std::vector<Entry> entries(axes.size());
  for (std::size_t k = 0; k < axes.size(); ++k) {
    entries[k] = {static_cast<std::uint16_t>(axes[k]), static_cast<std::uint16_t>(degrees[k])};
  }
  return {artifact.integer(prefix + "indices/dim"), artifact.integers(prefix + "indices/parents"),
          std::move(entries)};
}

template <Real T>
void put_box(Artifact& artifact, const Box<T>& box, const std::string& prefix) {
  artifact.put_vector(prefix + "box/lower", box.lower());
  artifact.put_vector(prefix + "box/upper", box.upper());
}

template <Real T>
Box<T> stored_box(const Artifact& artifact, const std::string& prefix) {
  return {artifact.vector<T>(prefix + "box/lower"), artifact.vector<T>(prefix + "box/upper")};
}

template <Real T>
void put_expansion(Artifact& artifact, const Expansion<T>& f, const std::string& prefix) {
  put_indices(artifact, f.indices(), prefix);
  put_box(artifact, f.box(), prefix);
  artifact.put_text(prefix + "basis", name(f.basis()));
  artifact.put_vector(prefix + "coefficients", f.coefficients());
}

template <Real T>
Expansion<T> stored_expansion(const Artifact& artifact, const std::string& prefix) {
  artifact.require_precision(precision_of<T>);
  return {stored_indices(artifact, prefix), artifact.vector<T>(prefix + "coefficients"),
          stored_box<T>(artifact, prefix), parse_basis(artifact.text(prefix + "basis"))};
}

template <Real T>
void save(const std::filesystem::path& path, const Expansion<T>& expansion) {
  Artifact artifact("expansion", precision_of<T>);
  put_expansion(artifact, expansion);
  artifact.write(path);
}

template <Real T>
Expansion<T> load_expansion(const std::filesystem::path& path) {
  return stored_expansion<T>(Artifact::read(path, {"expansion", "solution"}));
}

#define INSTANTIATE(T)                                                             \
  template void put_box(Artifact&, const Box<T>&, const std::string&);             \
  template Box<T> stored_box(const Artifact&, const std::string&);                 \
  template void put_expansion(Artifact&, const Expansion<T>&, const std::string&); \
  template Expansion<T> stored_expansion(const Artifact&, const std::string&);     \
  template void save(const std::filesystem::path&, const Expansion<T>&);           \
  template Expansion<T> load_expansion(const std::filesystem::path&);
HYPERCHEB_FOR_EACH_REAL(INSTANTIATE)

}  // namespace hypercheb
