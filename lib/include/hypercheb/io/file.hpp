// Results on disk, as `hypercheb eval`, `info` and `plot` read them; docs/files.md has the layout.
// Saving replaces a file whole or not at all. A file that is damaged or of the wrong kind is a
// FileError, and asking for another precision than it has is an InputError.
#pragma once

#include <filesystem>
#include <memory>
#include <string>
#include <variant>

#include "hypercheb/core/quad.hpp"
#include "hypercheb/field/field.hpp"
#include "hypercheb/poisson/hybrid.hpp"

namespace hypercheb {

/// Saves a function with its accuracy, its names and its provenance.
template <Real T>
void save(const std::filesystem::path& path, const Field<T>& field);

template <HasField Result>
void save(const std::filesystem::path& path, const Result& result) {
  save(path, result.field());
}

/// Loads a function of any kind whose precision is known.
template <Real T>
Field<T> load(const std::filesystem::path& path);

#if HYPERCHEB_HAS_QUAD
using AnyField = std::variant<Field<float>, Field<double>, Field<quad>>;
#else
using AnyField = std::variant<Field<float>, Field<double>>;
#endif

/// Loads a function of any kind, in the precision that it was saved in.
AnyField load(const std::filesystem::path& path);

class Artifact;

/// A file of any kind, read whole and checked against its hash.
class SavedFile {
 public:
  explicit SavedFile(const std::filesystem::path& path);

  /// Such as "expansion", "separated-solution" or "quadrature".
  const std::string& kind() const;
  Precision precision() const;
  const std::string& hash() const;
  const std::string& program_version() const;
  const Provenance& provenance() const;

  /// The provenance of a result that is made from this file: `own`, with this file and its inputs
  /// added, and those of its parameters that `own` does not set.
  Provenance inherited_by(Provenance own = {}) const;

  /// The function of a fit or a solution.
  template <Real T>
  Field<T> field() const;

  /// The work of the four stages of the hybrid method. Every later stage has the indices too.
  IndexSet indices() const;
  template <Real T>
  HybridRules<T> rules() const;
  template <Real T>
  HybridSystem<T> system() const;
  template <Real T>
  HybridSolution<T> hybrid_solution() const;

  /// The raw arrays, for the project's own programs.
  const Artifact& artifact() const { return *artifact_; }

 private:
  std::shared_ptr<const Artifact> artifact_;
};

/// Saves the first stage. `precision` is the default of the next.
void save(const std::filesystem::path& path, const IndexSet& indices, Precision precision,
          const Provenance& provenance);

/// Saves the second stage, whose rules were made with `options`. The explicit weights are L times
/// as large as the points, and no later stage needs them.
template <Real T>
void save(const std::filesystem::path& path, const HybridRules<T>& rules,
          const RuleOptions& options, Provenance provenance, bool with_weights = false);

/// Saves the third stage.
template <Real T>
void save(const std::filesystem::path& path, const HybridSystem<T>& system,
          const Provenance& provenance);

/// Saves the last stage, even if the system was singular.
template <Real T>
void save(const std::filesystem::path& path, const HybridSolution<T>& solution,
          const Provenance& provenance);

}  // namespace hypercheb
