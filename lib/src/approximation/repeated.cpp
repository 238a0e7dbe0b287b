#include "approximation/repeated.hpp"

#include "approximation/validation.hpp"
#include "base/instantiate.hpp"
#include "base/stacked.hpp"
#include "expansion/restriction.hpp"
#include "field/converted.hpp"
#include "hypercheb/approximation/samples.hpp"

namespace hypercheb {
namespace {

constexpr Index probe_count = 256;

template <Real T>
Field<T> compared(const Field<T>& fitted, Expansion<Wider<T>> repeated,
                  const Matrix<T>& check_points) {
  const Matrix<T> probes =
      fitted.box().from_reference(validation_points<T>(fitted.dim(), 0, probe_count));
  return with_rounding_error(fitted, Field<Wider<T>>(std::move(repeated)),
                             stacked(probes, check_points));
}

}  // namespace

template <Real T>
Field<T> checked_by_rule(const Field<T>& fitted, const Function<T>& f, const RuleOptions& rule,
                         const Matrix<T>& check_points) {
  using W = Wider<T>;
  return compared(fitted,
                  fit(make_rule<W>(fitted.expansion()->indices(), rule), converted<W>(f),
                      converted<W>(fitted.box())),
                  check_points);
}

template <Real T>
Field<T> checked_by_cut(const Field<T>& fitted, const Expansion<T>& whole,
                        const Matrix<T>& check_points) {
  using W = Wider<T>;
  const Expansion<W> all =
      restricted(converted<W>(whole), converted<W>(fitted.box())).in_basis(Basis::chebyshev);
  const IndexSet& kept = fitted.expansion()->indices();
  Vector<W> coefficients(kept.size());
  for (Member k = 0; k < kept.size(); ++k) {
    coefficients[k] = all.coefficients()[all.indices().find(kept.multi_index(k)).value()];
  }
  return compared(fitted, Expansion<W>(kept, std::move(coefficients), all.box()), check_points);
}

template <Real T>
Field<T> checked_by_samples(const Field<T>& fitted, const Samples<T>& samples,
                            const Matrix<T>& check_points) {
  using W = Wider<T>;
  SampleFit<W> repeated =
      fit_samples<W>(samples.points.template cast<W>(), samples.values.template cast<W>(),
                     converted<W>(samples.box), {fitted.expansion()->indices()});
  return compared(fitted, std::move(repeated.expansion), check_points);
}

#define INSTANTIATE(T)                                                                       \
  template Field<T> checked_by_rule(const Field<T>&, const Function<T>&, const RuleOptions&, \
                                    const Matrix<T>&);                                       \
  template Field<T> checked_by_cut(const Field<T>&, const Expansion<T>&, const Matrix<T>&);  \
  template Field<T> checked_by_samples(const Field<T>&, const Samples<T>&, const Matrix<T>&);
HYPERCHEB_FOR_EACH_REAL(INSTANTIATE)

}  // namespace hypercheb
