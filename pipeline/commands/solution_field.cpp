#include "commands/solution_field.hpp"

#include <fmt/format.h>

#include "base/instantiate.hpp"
#include "io/stored.hpp"
#include "io/stored_separated.hpp"

namespace hypercheb::pipeline {
namespace {

/// The boundary residual, if it is worse than what was promised inside; otherwise 0.
template <Real T>
double doubt_near_boundary(const Artifact& artifact) {
  if (!artifact.has("boundary_residual")) return 0;
  T promised = artifact.scalar<T>("error_estimate");
  if (artifact.parameters().contains("tolerance")) {
    const T tolerance = parse_real<T>(artifact.parameter("tolerance")).value_or(T(0));
    promised = std::max<T>(promised, tolerance * artifact.scalar<T>("magnitude"));
  }
  const T residual = artifact.scalar<T>("boundary_residual");
  return residual > promised ? static_cast<double>(residual) : 0;
}

template <Real T>
Index count_uncovered(const Box<T>& box, const Matrix<T>& points) {
  const Matrix<T> reference = box.to_reference(points);
  const T limit = T(covered_part + 1e-6);  // Rounding moves no point out.
  return (reference.cwiseAbs().rowwise().maxCoeff().array() > limit).count();
}

}  // namespace

template <Real T>
Field<T> solution_field(const Artifact& artifact) {
  const Solution<T> u = stored_polynomial<T>(artifact);
  const auto warnings = [u, stored = stored_warnings(artifact),
                         doubt = doubt_near_boundary<T>(artifact)](const Matrix<T>& points) {
    std::vector<std::string> all = stored;
    if (const Index count = doubt > 0 ? count_uncovered(u.box(), points) : 0) {
      all.push_back(fmt::format(
          "the error estimate does not cover the outer 5% of each half-width, which holds {} of "
          "the {} points; the error there may be as large as the boundary residual, {:.1e}. Give "
          "such a point to `poisson --at` to have it covered",
          count, points.rows(), doubt));
    }
    return all;
  };
  return {u.box(),
          {{"values", "value", [u](const Matrix<T>& points) { return u.values(points); }}},
          [u](const Matrix<T>& points) { return u.gradients(points); },
          warnings,
          {},
          stored_estimate<T>(artifact)};
}

template <Real T>
void describe_separated(const Artifact& artifact, Results& results) {
  const Solution<T> u = stored_polynomial<T>(artifact);
  if (!u.expansion()) results.add_count("dim", u.dim());
  results.add_count("degree", u.degree());
  results.add_box(u.box());
  results.add_integral(u.mean(), u.box());
}

#define INSTANTIATE(T)                               \
  template Field<T> solution_field(const Artifact&); \
  template void describe_separated<T>(const Artifact&, Results&);
HYPERCHEB_FOR_EACH_REAL(INSTANTIATE)

}  // namespace hypercheb::pipeline
