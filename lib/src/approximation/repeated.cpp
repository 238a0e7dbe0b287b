#include "approximation/repeated.hpp"

#include "approximation/rules/newton_grid.hpp"
#include "approximation/validation.hpp"
#include "base/clamped.hpp"
#include "base/instantiate.hpp"
#include "base/largest.hpp"
#include "base/stacked.hpp"
#include "expansion/restriction.hpp"
#include "field/converted.hpp"
#include "field/train_form.hpp"
#include "hypercheb/approximation/samples.hpp"
#include "hypercheb/sampling/points.hpp"

namespace hypercheb {
namespace {

constexpr Index probe_count = 256;

template <Real T>
Matrix<T> probes(const Field<T>& fitted, const Matrix<T>& check_points) {
  return stacked(fitted.box().from_reference(validation_points<T>(fitted.dim(), 0, probe_count)),
                 check_points);
}

template <Real T, class Repeat>
Field<T> compared(const Field<T>& fitted, const Matrix<T>& check_points, const Repeat& repeat) {
  const auto as_field = [&] { return Field<Wider<T>>(repeat()); };
  return with_rounding_error<T>(fitted, as_field, probes(fitted, check_points));
}

template <Real T>
T rounding_of_train(const Field<T>& fitted, const Function<T>& f, const Matrix<T>& points) {
  using W = Wider<T>;
  const Box<W> box = converted<W>(fitted.box());
  const TrainForm<T>& form = *train_form_of(fitted);
  const Vector<W> of_train =
      tensor::values(converted<W>(form.train()), Matrix<W>(points.template cast<W>())) -
      fitted.values(points).template cast<W>();
  const Vector<W> of_f =
      converted<W>(f).values(clamped<W>(points.template cast<W>(), box.lower(), box.upper())) -
      f.values(points).template cast<W>();
  return static_cast<T>(largest<W>(of_train + of_f));
}

/// What the stored polynomial misses at its nodes, in the wider precision, is interpolated in turn.
template <Real T>
T rounding_of_chaos(const ChaosForm<T>& form, const Function<T>& f, const Measures<T>& measures,
                    const Matrix<T>& points) {
  using W = Wider<T>;
  std::vector<JacobiMatrix<W>> axes;
  for (const JacobiMatrix<T>& axis : form.axes())
    axes.push_back({axis.a.template cast<W>(), axis.b.template cast<W>()});
  const IndexSet& indices = form.indices();
  const ChaosForm<W> wide(indices, form.coefficients().template cast<W>(), axes,
                          converted<W>(form.box()));
  NewtonGrid<T> grid(measures);
  grid.reach(indices);
  const Matrix<W> nodes = grid.points(indices, 0, indices.size()).template cast<W>();
  const Vector<T> missed = (converted<W>(f).values(nodes) - wide.values(nodes)).template cast<T>();
  const Vector<W> of_sums =
      wide.values(points.template cast<W>()) - form.values(points).template cast<W>();
  return largest<T>(grid.values(indices, grid.surpluses(indices, missed), points) +
                    of_sums.template cast<T>());
}

}  // namespace

template <Real T>
Field<T> checked_by_rule(const Field<T>& fitted, const Function<T>& f, const RuleOptions& rule,
                         const Matrix<T>& check_points) {
  using W = Wider<T>;
  return compared(fitted, check_points, [&] {
    return fit(make_rule<W>(fitted.expansion()->indices(), rule), converted<W>(f),
               converted<W>(fitted.box()));
  });
}

template <Real T>
Field<T> checked_by_cut(const Field<T>& fitted, const Expansion<T>& whole,
                        const Matrix<T>& check_points) {
  using W = Wider<T>;
  return compared(fitted, check_points, [&] {
    const Expansion<W> all =
        restricted(converted<W>(whole), converted<W>(fitted.box())).in_basis(Basis::chebyshev);
    const IndexSet& kept = fitted.expansion()->indices();
    Vector<W> coefficients(kept.size());
    for (Member k = 0; k < kept.size(); ++k) {
      coefficients[k] = all.coefficients()[all.indices().find(kept.multi_index(k)).value()];
    }
    return Expansion<W>(kept, std::move(coefficients), all.box());
  });
}

template <Real T>
Field<T> checked_by_samples(const Field<T>& fitted, const Samples<T>& samples,
                            const Matrix<T>& check_points) {
  using W = Wider<T>;
  // The box stays as it was rounded, like the points that it holds.
  const Box<W> box(samples.box.lower().template cast<W>(), samples.box.upper().template cast<W>());
  return compared(fitted, check_points, [&]() -> Expansion<W> {
    const Expansion<T>& f = *fitted.expansion();
    if (fitted.accuracy().limited_by) {
      return {f.indices(), f.coefficients().template cast<W>(), box, f.basis()};
    }
    return fit_samples<W>(samples.points.template cast<W>(), samples.values.template cast<W>(), box,
                          {f.indices()})
        .expansion;
  });
}

template <Real T>
Field<T> checked_by_values(const Field<T>& fitted, const Function<T>& f,
                           const Matrix<T>& check_points) {
  const Matrix<T> points = probes(fitted, check_points);
  return with_rounding_error<T>(fitted, [&] { return rounding_of_train(fitted, f, points); });
}

template <Real T>
Field<T> checked_under_measures(const Field<T>& fitted, const Function<T>& f,
                                const Measures<T>& measures, const Matrix<T>& check_points) {
  const Matrix<T> drawn =
      quantiles(measures, uniform_points<double>(PointKind::sobol, fitted.dim(), probe_count));
  const Matrix<T> points =
      clamped<T>(stacked(drawn, check_points), fitted.box().lower(), fitted.box().upper());
  return with_rounding_error<T>(fitted, [&] {
    return chaos_form_of(fitted) ? rounding_of_chaos(*chaos_form_of(fitted), f, measures, points)
                                 : rounding_of_train(fitted, f, points);
  });
}

#define INSTANTIATE(T)                                                                        \
  template Field<T> checked_under_measures(const Field<T>&, const Function<T>&,               \
                                           const Measures<T>&, const Matrix<T>&);             \
  template Field<T> checked_by_values(const Field<T>&, const Function<T>&, const Matrix<T>&); \
  template Field<T> checked_by_rule(const Field<T>&, const Function<T>&, const RuleOptions&,  \
                                    const Matrix<T>&);                                        \
  template Field<T> checked_by_cut(const Field<T>&, const Expansion<T>&, const Matrix<T>&);   \
  template Field<T> checked_by_samples(const Field<T>&, const Samples<T>&, const Matrix<T>&);
HYPERCHEB_FOR_EACH_REAL(INSTANTIATE)

}  // namespace hypercheb
