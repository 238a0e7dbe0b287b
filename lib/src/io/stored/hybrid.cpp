#include <fmt/format.h>

#include "approximation/rules/least_squares.hpp"
#include "base/instantiate.hpp"
#include "hypercheb/io/file.hpp"
#include "io/stored/stored.hpp"

namespace hypercheb {
namespace {

std::string face_prefix(int axis) { return fmt::format("faces/{}/", axis + 1); }

/// An interpolation rule is rebuilt from its index set alone.
template <Real T>
void put_rule(Artifact& artifact, const Rule<T>& rule, const std::string& prefix) {
  const auto* least_squares = dynamic_cast<const LeastSquares<T>*>(&rule.method());
  if (least_squares == nullptr) return;
  const auto& factor = least_squares->factor();
  artifact.put_matrix(prefix + "points", rule.points());
  artifact.put_scalar(prefix + "gram_kappa", rule.gram_kappa());
  if (factor.is_coarse()) {
    artifact.put_buffer(prefix + "double_factor", factor.coarse.lower);
  } else {
    artifact.put_buffer(prefix + "factor", factor.own.lower);
  }
}

template <Real T>
Rule<T> stored_rule(const Artifact& artifact, const IndexSet& indices, const std::string& prefix) {
  const PointKind kind = parse_point_kind(artifact.parameter("points"));
  if (!is_scattered(kind)) return interpolation_rule<T>(indices, kind);
  const auto kappa = artifact.scalar<double>(prefix + "gram_kappa");
  typename LeastSquares<T>::Factor factor;
  if (artifact.has(prefix + "double_factor")) {
    factor.coarse = {artifact.buffer<double>(prefix + "double_factor"), kappa};
  } else {
    factor.own = {artifact.buffer<T>(prefix + "factor"), kappa};
  }
  return Rule<T>(std::make_shared<LeastSquares<T>>(indices, artifact.matrix<T>(prefix + "points"),
                                                   std::move(factor)));
}

template <Real T>
void put_weights(Artifact& artifact, const Rule<T>& rule) {
  artifact.put_matrix("points", rule.points());
  artifact.put_vector("weights/alpha", integral_weights(rule, Box<T>(rule.indices().dim())));
  artifact.put_matrix("weights/lambda", coefficient_weights(rule));
  artifact.put_matrix("weights/mu", load_weights(rule));
}

}  // namespace

void save(const std::filesystem::path& path, const IndexSet& indices, Precision precision,
          const Provenance& provenance) {
  Artifact artifact("indices", precision, provenance);
  put_indices(artifact, indices);
  artifact.write(path);
}

template <Real T>
void save(const std::filesystem::path& path, const HybridRules<T>& rules,
          const RuleOptions& options, Provenance provenance, bool with_weights) {
  for (const auto& [key, value] : parameters_of(options)) provenance.parameters[key] = value;
  Artifact artifact("quadrature", precision_of<T>, std::move(provenance));
  put_indices(artifact, rules.interior.indices());
  put_rule(artifact, rules.interior, "");
  std::vector<int> owners;
  for (int axis = 0; axis < std::ssize(rules.faces); ++axis) {
    int owner = 0;
    while (&rules.faces[owner].method() != &rules.faces[axis].method()) ++owner;
    if (owner == axis) put_rule(artifact, rules.faces[axis], face_prefix(axis));
    owners.push_back(owner + 1);
  }
  artifact.put_integers("face_rules", owners);
  if (with_weights) put_weights(artifact, rules.interior);
  artifact.write(path);
}

template <Real T>
HybridRules<T> SavedFile::rules() const {
  const Artifact& artifact = *artifact_;
  artifact.require_kind({"quadrature"});
  artifact.require_precision(precision_of<T>);
  const IndexSet indices = stored_indices(artifact);
  HybridRules<T> rules{stored_rule<T>(artifact, indices, "")};
  const std::vector<int> owners = artifact.integers("face_rules");
  for (int axis = 0; axis < indices.dim(); ++axis) {
    const int owner = owners.at(axis) - 1;
    rules.faces.push_back(owner < axis
                              ? Rule<T>(rules.faces.at(owner))
                              : stored_rule<T>(artifact, indices.face(axis), face_prefix(axis)));
  }
  return rules;
}

template <Real T>
void save(const std::filesystem::path& path, const HybridSystem<T>& system,
          const Provenance& provenance) {
  Artifact artifact("system", precision_of<T>, provenance);
  std::vector<int> sizes, members;
  Index count = 0;
  for (const Block<T>& block : system.blocks) count += block.matrix.size();
  Vector<T> entries(count);
  T* next = entries.data();
  for (const Block<T>& block : system.blocks) {
    sizes.push_back(static_cast<int>(block.members.size()));
    members.insert(members.end(), block.members.begin(), block.members.end());
    next = std::copy_n(block.matrix.data(), block.matrix.size(), next);
  }
  put_indices(artifact, system.indices);
  put_box(artifact, system.box);
  artifact.put_integers("blocks/sizes", sizes);
  artifact.put_integers("blocks/members", members);
  artifact.put_vector("blocks/entries", entries);
  artifact.put_vector("load", system.load);
  artifact.put_integer("zero_mean", system.zero_mean ? 1 : 0);
  artifact.put_scalar("gram_kappa", system.gram_kappa);
  artifact.put_scalar("integral_error", system.integral_error);
  if (system.basis != Basis::chebyshev) artifact.put_text("basis", name(system.basis));
  artifact.write(path);
}

template <Real T>
HybridSystem<T> SavedFile::system() const {
  const Artifact& artifact = *artifact_;
  artifact.require_kind({"system"});
  artifact.require_precision(precision_of<T>);
  HybridSystem<T> system{stored_indices(artifact),
                         stored_box<T>(artifact),
                         {},
                         artifact.vector<T>("load"),
                         artifact.integer("zero_mean") != 0,
                         artifact.scalar<double>("gram_kappa"),
                         artifact.scalar<double>("integral_error")};
  if (artifact.has("basis")) system.basis = parse_basis(artifact.text("basis"));
  const std::vector<int> members = artifact.integers("blocks/members");
  const Vector<T> entries = artifact.vector<T>("blocks/entries");
  Index member = 0, entry = 0;
  for (const Index size : artifact.integers("blocks/sizes")) {
    if (size < 1 || member + size > std::ssize(members) || entry + size * size > entries.size()) {
      artifact.refuse_contents("its blocks do not add up");
    }
    system.blocks.push_back({{members.begin() + member, members.begin() + member + size},
                             Eigen::Map<const Matrix<T>>(entries.data() + entry, size, size)});
    member += size;
    entry += size * size;
  }
  return system;
}

template <Real T>
void put_solution(Artifact& artifact, const HybridSolution<T>& solution) {
  put_expansion(artifact, solution.u);
  artifact.put_scalar("kappa", solution.conditioning.kappa);
  artifact.put_scalar("gram_kappa", solution.conditioning.gram_kappa);
  artifact.put_scalar("residual", solution.conditioning.residual);
  artifact.put_scalar("integral_error", solution.conditioning.integral_error);
  artifact.put_scalar("digits_at_risk", solution.conditioning.digits_at_risk());
  artifact.put_lines("warnings", solution.conditioning.warnings());
}

template <Real T>
HybridSolution<T> stored_solution(const Artifact& artifact) {
  return {stored_expansion<T>(artifact),
          {artifact.scalar<T>("kappa"), artifact.scalar<double>("gram_kappa"),
           artifact.scalar<T>("residual"), artifact.scalar<double>("integral_error")}};
}

template <Real T>
void save(const std::filesystem::path& path, const HybridSolution<T>& solution,
          const Provenance& provenance) {
  Artifact artifact("solution", precision_of<T>, provenance);
  put_solution(artifact, solution);
  artifact.write(path);
}

template <Real T>
HybridSolution<T> SavedFile::hybrid_solution() const {
  artifact_->require_kind({"solution"});
  return stored_solution<T>(*artifact_);
}

#define INSTANTIATE(T)                                                                           \
  template void save(const std::filesystem::path&, const HybridRules<T>&, const RuleOptions&,    \
                     Provenance, bool);                                                          \
  template void save(const std::filesystem::path&, const HybridSystem<T>&, const Provenance&);   \
  template void save(const std::filesystem::path&, const HybridSolution<T>&, const Provenance&); \
  template HybridRules<T> SavedFile::rules() const;                                              \
  template HybridSystem<T> SavedFile::system() const;                                            \
  template HybridSolution<T> SavedFile::hybrid_solution() const;                                 \
  template void put_solution(Artifact&, const HybridSolution<T>&);                               \
  template HybridSolution<T> stored_solution(const Artifact&);
HYPERCHEB_FOR_EACH_REAL(INSTANTIATE)

}  // namespace hypercheb
