#include "base/instantiate.hpp"
#include "base/text.hpp"
#include "hypercheb/io/expansion_file.hpp"
#include "io/stored.hpp"
#include "io/variable_names.hpp"

namespace hypercheb {
namespace {

void put_lines(Artifact& artifact, const std::string& name, const std::vector<std::string>& lines) {
  std::string text;
  for (const std::string& line : lines) text += line + '\n';
  artifact.put_text(name, text);
}

std::vector<std::string> stored_lines(const Artifact& artifact, const std::string& name) {
  const std::string text = artifact.has(name) ? artifact.text(name) : "";
  const std::vector<std::string_view> lines = split(text, '\n');
  return {lines.begin(), lines.end() - 1};
}

}  // namespace

void put_warnings(Artifact& artifact, const std::vector<std::string>& warnings) {
  put_lines(artifact, "warnings", warnings);
}

std::vector<std::string> stored_warnings(const Artifact& artifact) {
  return stored_lines(artifact, "warnings");
}

void put_names(Artifact& artifact, const VariableNames& names) {
  if (!names.inputs.empty()) put_lines(artifact, "input_names", names.inputs);
  if (!names.output.empty()) put_lines(artifact, "output_names", {names.output});
}

VariableNames stored_names(const Artifact& artifact, int dim) {
  const std::vector<std::string> inputs = stored_lines(artifact, "input_names");
  const std::vector<std::string> outputs = stored_lines(artifact, "output_names");
  if (!inputs.empty() && std::ssize(inputs) != dim) {
    artifact.refuse_contents("it does not have one name for each variable");
  }
  return {inputs, outputs.empty() ? "" : outputs[0]};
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
