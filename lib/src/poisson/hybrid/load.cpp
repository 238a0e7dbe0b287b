#include "poisson/hybrid/load.hpp"

#include <map>
#include <memory>

#include "base/instantiate.hpp"
#include "expansion/evaluation.hpp"
#include "expansion/sweep.hpp"
#include "indices/lines.hpp"
#include "poisson/compatibility.hpp"
#include "poisson/probes.hpp"

namespace hypercheb {
namespace {

template <Real T>
Function<T> face_data(const Problem<T>& problem, Face face) {
  return restricted<T>(problem.faces[face.axis][face.side].data, problem.box, face);
}

/// What unit data on one end gives the test function φ_k of that axis.
template <Real T>
T end_load(const Condition<T>& condition, int side, const T& half_width, Basis basis, int k) {
  const T value = side == 0 && k % 2 == 1 ? -1 : 1;
  if (!condition.is_dirichlet()) return value / (2 * half_width * condition.beta);
  return -value * end_slope<T>(basis, k) / (2 * half_width * half_width * condition.alpha);
}

/// Adds end_load(m_axis) · on_face(m without that axis) to the load of each member m.
template <Real T>
void add_face_load(const IndexSet& indices, const Problem<T>& problem, int axis, int side,
                   Basis basis, const Vector<T>& on_face, Vector<T>& load) {
  const auto factor = [&](int k) {
    return end_load(problem.faces[axis][side], side, problem.box.half_width(axis), basis, k);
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

}  // namespace

template <Real T>
DatumFits<T> fits_by(const HybridRules<T>& rules, const Problem<T>& problem) {
  return [&](std::optional<Face> face) {
    if (!face) return fit(rules.interior, problem.source, problem.box);
    return fit(rules.faces[face->axis], face_data(problem, *face), problem.box.face(face->axis));
  };
}

template <Real T>
DatumFits<T> remembered(DatumFits<T> fits) {
  const auto known = std::make_shared<std::map<int, Expansion<T>>>();
  return [known, fits = std::move(fits)](std::optional<Face> face) {
    if (!known->contains(datum_number(face))) known->emplace(datum_number(face), fits(face));
    return known->at(datum_number(face));
  };
}

template <Real T>
Vector<T> hybrid_load(const Problem<T>& problem, const DatumFits<T>& fits,
                      const BasisIntegrals<T>& integrals) {
  const SymmetricProduct<T> mass_product(integrals.mass / T(2));
  const Basis basis = integrals.basis;
  const Expansion<T> source = fits(std::nullopt).in_basis(basis);
  const IndexSet& indices = source.indices();
  Vector<T> load = mass_product(indices, source.coefficients());
  for (int axis = 0; axis < problem.dim(); ++axis) {
    for (const int side : {0, 1}) {
      const Expansion<T> fitted = fits(Face{axis, side}).in_basis(basis);
      add_face_load(indices, problem, axis, side, basis,
                    mass_product(fitted.indices(), fitted.coefficients()), load);
    }
  }
  if (!problem.is_pure_neumann()) return load;
  // The load of the constant is ∫ f + ∮ g. What the fits' errors leave of it comes off the source.
  return load - load[0] * member_products(indices, basis_means<T>(basis, indices.max_degree()));
}

template <Real T>
void require_compatible_fits(const Problem<T>& problem, const DatumFits<T>& fits) {
  const Expansion<T> source = fits(std::nullopt);
  T defect = source.mean(), uncertainty = mean_uncertainty(source, problem.source);
  for (int axis = 0; axis < problem.dim(); ++axis) {
    for (const int side : {0, 1}) {
      const Expansion<T> fitted = fits(Face{axis, side});
      const T weight = end_load(problem.faces[axis][side], side, problem.box.half_width(axis),
                                fitted.basis(), 0);
      defect += weight * fitted.mean();
      uncertainty += abs(weight) * mean_uncertainty(fitted, face_data(problem, {axis, side}));
    }
  }
  require_compatible<T>(defect, uncertainty, problem.box);
}

#define INSTANTIATE(T)                                                           \
  template DatumFits<T> fits_by(const HybridRules<T>&, const Problem<T>&);       \
  template DatumFits<T> remembered(DatumFits<T>);                                \
  template void require_compatible_fits(const Problem<T>&, const DatumFits<T>&); \
  template Vector<T> hybrid_load(const Problem<T>&, const DatumFits<T>&, const BasisIntegrals<T>&);
HYPERCHEB_FOR_EACH_REAL(INSTANTIATE)

}  // namespace hypercheb
