#include "poisson/hybrid/load.hpp"

#include "base/instantiate.hpp"
#include "expansion/evaluation.hpp"
#include "expansion/sweep.hpp"
#include "indices/lines.hpp"
#include "poisson/compatibility.hpp"
#include "poisson/probes.hpp"

namespace hypercheb {
namespace {

/// What unit data on one end gives the test function T_k of that axis.
template <Real T>
T end_load(const Condition<T>& condition, int side, const T& half_width, int k) {
  const T value = side == 0 && k % 2 == 1 ? -1 : 1;
  if (!condition.is_dirichlet()) return value / (2 * half_width * condition.beta);
  return -value * T(k) * T(k) / (2 * half_width * half_width * condition.alpha);
}

/// Adds end_load(m_axis) · on_face(m without that axis) to the load of each member m.
template <Real T>
void add_face_load(const IndexSet& indices, const Problem<T>& problem, int axis, int side,
                   const Vector<T>& on_face, Vector<T>& load) {
  const auto factor = [&](int k) {
    return end_load(problem.faces[axis][side], side, problem.box.half_width(axis), k);
  };
  const std::vector<Member> members = indices.face_members(axis);
  Vector<T> at_base(indices.size());
  for (Index j = 0; j < on_face.size(); ++j) {
    at_base[members[j]] = on_face[j];
    load[members[j]] += factor(0) * on_face[j];
  }
  const Lines& lines = indices.lines(axis);
  for (Index j = 0; j < lines.size(); ++j) {
    const std::span<const Member> line = lines[j];
    for (int k = 1; k < std::ssize(line); ++k) load[line[k]] += factor(k) * at_base[line[0]];
  }
}

/// How far the mean of a fit may be from that of its function: generously, twice their mean
/// distance at points that the fit has not seen, plus rounding.
template <Real T>
T mean_uncertainty(const Expansion<T>& fitted, const Function<T>& f) {
  const Matrix<T> points =
      fitted.box().from_reference(chebyshev_points<T>(PointKind::random, fitted.dim(), 128, 1));
  const Vector<T> values = f.values(points);
  return 2 * (values - fitted.values(points)).cwiseAbs().mean() +
         1000 * epsilon<T>() * values.cwiseAbs().maxCoeff();
}

/// Pure Neumann data must have ∫ f + ∮ g = 0, which is the load of the constant. What the fits'
/// errors leave of it is taken from the source.
template <Real T>
void make_compatible(const IndexSet& indices, const Box<T>& box, const T& uncertainty,
                     Vector<T>& load) {
  const T defect = load[0];
  require_compatible<T>(defect, uncertainty, box);
  load -= defect * member_products(indices, basis_means<T>(Basis::chebyshev, indices.max_degree()));
}

}  // namespace

template <Real T>
Vector<T> hybrid_load(const Problem<T>& problem, const HybridRules<T>& rules,
                      const Matrix<T>& mass) {
  const IndexSet& indices = rules.interior.indices();
  const SymmetricProduct<T> mass_product(mass);
  const bool pure_neumann = problem.is_pure_neumann();

  const Expansion<T> source = fit(rules.interior, problem.source, problem.box);
  Vector<T> load = mass_product(indices, source.coefficients());
  T uncertainty = pure_neumann ? mean_uncertainty(source, problem.source) : T(0);
  for (int axis = 0; axis < problem.dim(); ++axis) {
    for (const int side : {0, 1}) {
      const Function<T> data =
          restricted<T>(problem.faces[axis][side].data, problem.box, {axis, side});
      const Expansion<T> fitted = fit(rules.faces[axis], data, problem.box.face(axis));
      add_face_load(indices, problem, axis, side,
                    mass_product(fitted.indices(), fitted.coefficients()), load);
      if (!pure_neumann) continue;
      uncertainty +=
          mean_uncertainty(fitted, data) *
          abs(end_load(problem.faces[axis][side], side, problem.box.half_width(axis), 0));
    }
  }
  if (pure_neumann) make_compatible(indices, problem.box, uncertainty, load);
  return load;
}

#define INSTANTIATE(T) \
  template Vector<T> hybrid_load(const Problem<T>&, const HybridRules<T>&, const Matrix<T>&);
HYPERCHEB_FOR_EACH_REAL(INSTANTIATE)

}  // namespace hypercheb
