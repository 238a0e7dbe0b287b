// The four parts of the method, each in a precision of its own.
#include "base/largest.hpp"
#include "base/precision.hpp"
#include "base/require.hpp"
#include "poisson/converted.hpp"
#include "poisson/hybrid/assembly.hpp"

namespace hypercheb {
namespace {

template <Real To, Real From>
BasisIntegrals<To> cast(const BasisIntegrals<From>& integrals) {
  return {integrals.mass.template cast<To>(), integrals.stiffness.template cast<To>(),
          integrals.basis};
}

template <Real To, Real From>
HybridSystem<To> cast(const HybridSystem<From>& system) {
  HybridSystem<To> result{.indices = system.indices,
                          .box = converted<To>(system.box),
                          .load = system.load.template cast<To>(),
                          .zero_mean = system.zero_mean,
                          .basis = system.basis};
  for (const auto& [members, matrix] : system.blocks) {
    result.blocks.push_back({members, matrix.template cast<To>()});
  }
  return result;
}

template <Real To, Real From>
DatumFits<To> cast(DatumFits<From> fits) {
  return [fits = std::move(fits)](std::optional<Face> face) { return converted<To>(fits(face)); };
}

}  // namespace

template <Real Narrow, Real Wide>
requires(sizeof(Narrow) < sizeof(Wide)) RoundingByPart
    rounding_by_part(const Problem<Wide>& problem, const HybridRules<Narrow>& narrow,
                     const HybridRules<Wide>& wide,
                     const std::type_identity_t<Matrix<Wide>>& points, IntegralRoute route,
                     Basis basis) {
  require_rules(problem, wide);
  require_at_least("the number of points", points.rows(), 1);
  const Problem<Narrow> rounded = converted<Narrow>(problem);
  require_rules(rounded, narrow);
  const IndexSet& indices = wide.interior.indices();
  if (narrow.interior.indices() != indices || narrow.interior.size() != wide.interior.size()) {
    throw InputError("the two rules must have the same index set and the same points");
  }
  const DatumFits<Wide> fits = remembered(fits_by(wide, problem));
  if (problem.is_pure_neumann()) require_compatible_fits(problem, fits);
  const DatumFits<Narrow> narrow_fits = remembered(fits_by(narrow, rounded));
  const auto integrals = basis_integrals<Wide>(basis, indices.max_degree());
  const auto narrow_integrals = basis_integrals<Narrow>(basis, indices.max_degree(), route);
  HybridSystem<Wide> system = assemble_from(problem, indices, fits, integrals);
  const Vector<Wide> reference = solve(system).u.coefficients();

  const auto distance = [&](const auto& equations) {
    const Vector<Wide> coefficients = solve(equations).u.coefficients().template cast<Wide>();
    const Expansion<Wide> difference(indices, coefficients - reference, problem.box, basis);
    return static_cast<double>(largest(difference.values(points)));
  };
  RoundingByPart found{};
  found.integrals = distance(assemble_from(problem, indices, fits, cast<Wide>(narrow_integrals)));
  found.assembly = distance(cast<Wide>(
      assemble_from(rounded, indices, cast<Narrow, Wide>(fits), cast<Narrow>(integrals))));
  found.solve = distance(cast<Narrow>(system));
  found.all = distance(assemble_from(rounded, indices, narrow_fits, narrow_integrals));
  system.load = hybrid_load(problem, cast<Wide, Narrow>(narrow_fits), integrals);
  found.rule = distance(system);
  return found;
}

#define INSTANTIATE(Narrow, Wide)                                                 \
  template RoundingByPart rounding_by_part<Narrow, Wide>(                         \
      const Problem<Wide>&, const HybridRules<Narrow>&, const HybridRules<Wide>&, \
      const Matrix<Wide>&, IntegralRoute, Basis);
INSTANTIATE(float, double)
#if HYPERCHEB_HAS_QUAD
INSTANTIATE(float, quad)
INSTANTIATE(double, quad)
#endif

}  // namespace hypercheb
