#include "hypercheb/io/file.hpp"

#include "base/instantiate.hpp"
#include "base/precision.hpp"
#include "base/stacked.hpp"
#include "hypercheb/io/expansion_file.hpp"
#include "hypercheb/io/solution_file.hpp"
#include "io/stored/stored.hpp"

namespace hypercheb {

template <Real T>
void save(const std::filesystem::path& path, const Field<T>& field) {
  artifact_of(field).write(path);
}

template <Real T>
void save(const std::filesystem::path& path, const Expansion<T>& expansion) {
  save(path, Field<T>(expansion));
}

template <Real T>
void save(const std::filesystem::path& path, const PoissonResult<T>& result) {
  save(path, result.field());
}

template <Real T>
Field<T> load(const std::filesystem::path& path) {
  return SavedFile(path).field<T>();
}

AnyField load(const std::filesystem::path& path) {
  const SavedFile file(path);
  return with_precision(file.precision(), [&]<Real T>() { return AnyField(file.field<T>()); });
}

template <Real T>
Expansion<T> load_expansion(const std::filesystem::path& path) {
  return stored_expansion<T>(Artifact::read(path, {"expansion", "solution"}));
}

template <Real T>
Solution<T> load_solution(const std::filesystem::path& path) {
  return Solution<T>(stored_field<T>(Artifact::read(path, {"separated-solution", "solution"})));
}

SavedFile::SavedFile(const std::filesystem::path& path)
    : artifact_(std::make_shared<const Artifact>(Artifact::read(path))) {}

const std::string& SavedFile::kind() const { return artifact_->kind(); }
Precision SavedFile::precision() const { return artifact_->precision(); }
const std::string& SavedFile::hash() const { return artifact_->hash(); }
const std::string& SavedFile::program_version() const { return artifact_->program_version(); }
const Provenance& SavedFile::provenance() const { return artifact_->provenance(); }

Provenance SavedFile::inherited_by(Provenance own) const {
  own.parameters.insert(provenance().parameters.begin(), provenance().parameters.end());
  append_new(own.inputs, {{kind(), hash()}});
  append_new(own.inputs, provenance().inputs);
  return own;
}

template <Real T>
Field<T> SavedFile::field() const {
  return stored_field<T>(*artifact_);
}

IndexSet SavedFile::indices() const {
  if (!artifact_->has("indices/dim")) artifact_->refuse_kind("one with an index set");
  return stored_indices(*artifact_);
}

#define INSTANTIATE(T)                                                       \
  template void save(const std::filesystem::path&, const Field<T>&);         \
  template void save(const std::filesystem::path&, const Expansion<T>&);     \
  template void save(const std::filesystem::path&, const PoissonResult<T>&); \
  template Field<T> load(const std::filesystem::path&);                      \
  template Expansion<T> load_expansion(const std::filesystem::path&);        \
  template Solution<T> load_solution(const std::filesystem::path&);          \
  template Field<T> SavedFile::field() const;
HYPERCHEB_FOR_EACH_REAL(INSTANTIATE)

}  // namespace hypercheb
