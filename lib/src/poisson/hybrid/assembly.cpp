// A(m, n) = Σ_q K_q(m_q, n_q) ∏_(p≠q) S(m_p, n_p) + c ∏_p S(m_p, n_p), where S = s/2 and K_q is the
// form of axis q under the same measure dx/2.
#include "poisson/hybrid/assembly.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "base/instantiate.hpp"
#include "base/report_progress.hpp"
#include "base/require.hpp"
#include "hypercheb/core/error.hpp"
#include "hypercheb/core/limits.hpp"
#include "hypercheb/poisson/hybrid.hpp"
#include "indices/parity.hpp"
#include "machine/parallel.hpp"
#include "poisson/inputs.hpp"

namespace hypercheb {
namespace {

/// One end's part of the form: −(u ∂v + v ∂u) if it is Dirichlet, and else (alpha/beta) u v.
template <Real T>
T end_term(const Condition<T>& condition, int side, const T& half_width, Basis basis, int k,
           int j) {
  const T sign = side == 0 && (k + j) % 2 == 1 ? -1 : 1;
  if (condition.is_dirichlet()) return -sign * (end_slope<T>(basis, k) + end_slope<T>(basis, j));
  return sign * half_width * condition.alpha / condition.beta;
}

template <Real T>
bool is_symmetric(const std::array<Condition<T>, 2>& ends) {
  if (ends[0].is_dirichlet() != ends[1].is_dirichlet()) return false;
  return ends[0].is_dirichlet() || ends[0].alpha / ends[0].beta == ends[1].alpha / ends[1].beta;
}

template <Real T>
class HybridForm {
 public:
  HybridForm(const Problem<T>& problem, const IndexSet& indices, const BasisIntegrals<T>& integrals)
      : mass_(integrals.mass / T(2)), shift_(problem.reaction) {
    for (int axis = 0; axis < problem.dim(); ++axis) {
      const int count = indices.max_degree(axis) + 1;
      const T h = problem.box.half_width(axis);
      const auto& [lower, upper] = problem.faces[axis];
      Matrix<T>& form = forms_.emplace_back(count, count);
      for (int j = 0; j < count; ++j) {
        for (int k = 0; k < count; ++k) {
          const T ends = end_term(lower, 0, h, integrals.basis, k, j) +
                         end_term(upper, 1, h, integrals.basis, k, j);
          form(k, j) = (integrals.stiffness(k, j) + ends) / (2 * h * h);
        }
      }
      // Moving K(0, 0)·S into the reaction lets entry() skip the axes where m and n are both 0.
      const T corner = form(0, 0);
      shift_ += corner;
      if (corner != 0) form -= corner * mass_.topLeftCorner(count, count);
    }
  }

  /// Each list of non-zero entries ends with one on an axis past the last.
  T entry(const Entry* m, const Entry* n) const {
    T product = 1, sum = shift_;
    for (int axis = 0; (axis = std::min(m->axis, n->axis)) < max_dim;) {
      const int k = m->axis == axis ? m++->degree : 0;
      const int j = n->axis == axis ? n++->degree : 0;
      sum = sum * mass_(k, j) + product * forms_[axis](k, j);
      product *= mass_(k, j);
    }
    return sum;
  }

 private:
  Matrix<T> mass_;
  std::vector<Matrix<T>> forms_;
  T shift_;
};

template <Real T>
Matrix<T> block_matrix(const HybridForm<T>& form, const IndexSet& indices,
                       const std::vector<Member>& members) {
  const Index size = std::ssize(members);
  std::vector<std::vector<Entry>> entries(size);
  for (Index i = 0; i < size; ++i) {
    indices.entries(members[i], entries[i]);
    entries[i].push_back({max_dim, 0});
  }
  Matrix<T> matrix(size, size);
  parallel_for(size, size > 200, [&](Index j) {
    for (Index i = j; i < size; ++i) {
      matrix(i, j) = matrix(j, i) = form.entry(entries[i].data(), entries[j].data());
    }
  });
  return matrix;
}

/// The members of each block, after a check that the blocks and their factors fit in memory.
template <Real T>
std::vector<std::vector<Member>> block_members(const Problem<T>& problem, const IndexSet& indices) {
  std::vector<bool> symmetric;
  for (const auto& ends : problem.faces) symmetric.push_back(is_symmetric(ends));
  std::vector<std::vector<Member>> classes = parity_classes(indices, symmetric);
  if (problem.is_pure_neumann()) classes[0].erase(classes[0].begin());
  std::erase_if(classes, [](const auto& members) { return members.empty(); });

  double entries = 0, largest = 0;
  for (const auto& members : classes) {
    entries += std::pow(members.size(), 2);
    largest = std::max(largest, static_cast<double>(members.size()));
  }
  require_memory((2 * entries + 2 * largest * largest) * sizeof(T),
                 fmt::format("a system whose largest block has {} unknowns", largest),
                 "lower the level, or use the separated solver");
  return classes;
}

template <Real T>
double relative_error(const BasisIntegrals<T>& integrals) {
  const auto exact =
      basis_integrals<T>(integrals.basis, static_cast<int>(integrals.mass.rows()) - 1);
  if (!integrals.mass.allFinite() || !integrals.stiffness.allFinite()) {
    return std::numeric_limits<double>::infinity();
  }
  const auto error = [](const Matrix<T>& computed, const Matrix<T>& truth) {
    return static_cast<double>((computed - truth).cwiseAbs().maxCoeff() /
                               std::max(T(1), truth.maxCoeff()));
  };
  return std::max(error(integrals.mass, exact.mass), error(integrals.stiffness, exact.stiffness));
}

}  // namespace

template <Real T>
HybridRules<T> hybrid_rules(const IndexSet& indices, const RuleOptions& options) {
  HybridRules<T> rules{make_rule<T>(indices, options)};
  for (int axis = 0; axis < indices.dim(); ++axis) {
    const IndexSet face = indices.face(axis);
    const auto same = std::find_if(rules.faces.begin(), rules.faces.end(),
                                   [&](const Rule<T>& rule) { return rule.indices() == face; });
    rules.faces.push_back(same != rules.faces.end() ? Rule<T>(*same) : make_rule<T>(face, options));
  }
  return rules;
}

template <Real T>
void require_rules(const Problem<T>& problem, const HybridRules<T>& rules) {
  validate(problem);
  if (!is_classical(problem) || !problem.periodic.empty()) {
    throw InputError(
        "the hybrid method solves only -Laplace(u) + c*u = f, with a constant c that is not "
        "negative and no periodic axis; use the separated solver");
  }
  const IndexSet& indices = rules.interior.indices();
  if (problem.dim() != indices.dim() || std::ssize(rules.faces) != indices.dim()) {
    throw InputError(fmt::format(
        "the problem has {} dimensions and the quadrature {}; make the index set with `dim={}`",
        problem.dim(), indices.dim(), problem.dim()));
  }
  for (int axis = 0; axis < indices.dim(); ++axis) {
    if (rules.faces[axis].indices() == indices.face(axis)) continue;
    throw InputError(fmt::format("the rule of axis {} is not on that face of the set", axis + 1));
  }
}

template <Real T>
HybridSystem<T> assemble_from(const Problem<T>& problem, const IndexSet& indices,
                              const DatumFits<T>& fits, const BasisIntegrals<T>& integrals) {
  std::vector<std::vector<Member>> classes = block_members(problem, indices);
  const HybridForm<T> form(problem, indices, integrals);
  HybridSystem<T> system{.indices = indices,
                         .box = problem.box,
                         .blocks = std::vector<Block<T>>(classes.size()),
                         .load = hybrid_load(problem, fits, integrals),
                         .zero_mean = problem.is_pure_neumann(),
                         .basis = integrals.basis};
  for (Index b = 0; b < std::ssize(classes); ++b) {
    report_progress("assembling", fraction(b, std::ssize(classes)));
    system.blocks[b].matrix = block_matrix(form, indices, classes[b]);
    system.blocks[b].members = std::move(classes[b]);
  }
  return system;
}

template <Real T>
HybridSystem<T> assemble(const Problem<T>& problem, const HybridRules<T>& rules,
                         IntegralRoute route, Basis basis) {
  require_rules(problem, rules);
  const IndexSet& indices = rules.interior.indices();
  const BasisIntegrals<T> integrals = basis_integrals<T>(basis, indices.max_degree(), route);
  DatumFits<T> fits = fits_by(rules, problem);
  if (problem.is_pure_neumann()) {
    fits = remembered(std::move(fits));
    require_compatible_fits(problem, fits);
  }
  HybridSystem<T> system = assemble_from(problem, indices, fits, integrals);
  system.gram_kappa = rules.interior.gram_kappa();
  for (const Rule<T>& face : rules.faces) {
    system.gram_kappa = std::max(system.gram_kappa, face.gram_kappa());
  }
  if (route != IntegralRoute::exact) system.integral_error = relative_error(integrals);
  return system;
}

#define INSTANTIATE(T)                                                                            \
  template HybridRules<T> hybrid_rules(const IndexSet&, const RuleOptions&);                      \
  template void require_rules(const Problem<T>&, const HybridRules<T>&);                          \
  template HybridSystem<T> assemble_from(const Problem<T>&, const IndexSet&, const DatumFits<T>&, \
                                         const BasisIntegrals<T>&);                               \
  template HybridSystem<T> assemble(const Problem<T>&, const HybridRules<T>&, IntegralRoute, Basis);
HYPERCHEB_FOR_EACH_REAL(INSTANTIATE)

}  // namespace hypercheb
