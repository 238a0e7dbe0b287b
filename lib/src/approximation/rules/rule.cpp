#include "hypercheb/approximation/rule.hpp"

#include <fmt/format.h>

#include "approximation/rules/rule_method.hpp"
#include "base/buffer.hpp"
#include "base/instantiate.hpp"
#include "base/report_progress.hpp"
#include "base/require.hpp"
#include "expansion/evaluation.hpp"
#include "expansion/sweep.hpp"
#include "hypercheb/core/error.hpp"
#include "hypercheb/polynomial/integrals.hpp"
#include "machine/parallel.hpp"

namespace hypercheb {
namespace {

constexpr Index samples_per_task = 504;  // Not a power of two, whose columns collide in the cache.

void require_size(std::string_view what, Index given, Index needed) {
  if (given != needed) {
    throw InputError(fmt::format("the rule needs {} {}, not {}", needed, what, given));
  }
}

template <Real T>
Matrix<T> checked_identity(const Rule<T>& rule) {
  const Index members = rule.indices().size();
  require_memory(static_cast<double>((rule.size() + 2 * members) * members) * sizeof(T),
                 fmt::format("a {} x {} table of weights", rule.size(), members),
                 "apply the rule itself, which needs none");
  return Matrix<T>::Identity(members, members);
}

/// Turns weights for means into weights for integrals.
template <Real T, class Weights>
void scale_to_volume(Weights& weights, const Box<T>& box) {
  using std::frexp, std::ldexp;
  int exponent = 0;
  frexp(weights.cwiseAbs().maxCoeff(), &exponent);
  const T unit = ldexp(T(1), exponent), scaled = box.times_volume(unit);
  if (!isfinite(scaled) || scaled < std::numeric_limits<T>::min()) {
    throw LimitError(fmt::format(
        "the weights for the box {} are beyond the range of {} precision; use a box of volume 1, "
        "whose weights give the mean",
        box.text(), name(precision_of<T>)));
  }
  weights = weights / unit * scaled;
}

}  // namespace

template <Real T>
Rule<T>::Rule(std::shared_ptr<const Method> method) : method_(std::move(method)) {
  if (!method_) throw InputError("a rule needs a method; call make_rule");
}

template <Real T>
const IndexSet& Rule<T>::indices() const {
  return method_->indices();
}

template <Real T>
Index Rule<T>::size() const {
  return method_->size();
}

template <Real T>
Matrix<T> Rule<T>::points(Index first, Index count) const {
  if (first < 0 || count < 0 || count > size() - first) {
    throw InputError(
        fmt::format("the rule has {} points, and no run of {} from {}", size(), count, first));
  }
  return method_->points(first, count);
}

template <Real T>
Vector<T> Rule<T>::coefficients(const Vector<T>& values) const {
  require_size("values", values.size(), size());
  return method_->coefficients(values);
}

template <Real T>
Matrix<T> Rule<T>::weights(const Matrix<T>& functionals) const {
  require_size("rows in a functional", functionals.rows(), indices().size());
  return method_->weights(functionals);
}

template <Real T>
double Rule<T>::gram_kappa() const {
  return method_->gram_kappa();
}

template <Real T>
Rule<T> make_rule(const IndexSet& indices, const RuleOptions& options) {
  return is_scattered(options.points) ? least_squares_rule<T>(indices, options)
                                      : interpolation_rule<T>(indices, options.points);
}

template <Real T>
Vector<T> sample_in_runs(const Function<T>& f, Index count,
                         const std::function<Matrix<T>(Index, Index)>& points) {
  Vector<T> values = large_vector<T>(count);
  const bool threaded = f.threads() == Threads::many;
  parallel_runs(count, samples_per_task, threaded, [&](Index first, Index length) {
    values.segment(first, length) = f.values(points(first, length));
    if (first > 0) report_progress("sampling", fraction(first, count));
  });
  return values;
}

template <Real T>
Expansion<T> fit(const Rule<T>& rule, const FunctionArgument<T>& f, const Box<T>& box) {
  require_size("axes in its box", box.dim(), rule.indices().dim());
  const Vector<T> values = sample_in_runs<T>(f, rule.size(), [&](Index first, Index count) {
    return box.from_reference(rule.points(first, count));
  });
  return {rule.indices(), rule.coefficients(values), box};
}

template <Real T>
Vector<T> integral_weights(const Rule<T>& rule, const Box<T>& box) {
  require_size("axes in its box", box.dim(), rule.indices().dim());
  const Vector<T> means = basis_means<T>(Basis::chebyshev, rule.indices().max_degree());
  Vector<T> weights = rule.weights(member_products(rule.indices(), means));
  scale_to_volume(weights, box);
  return weights;
}

template <Real T>
Matrix<T> coefficient_weights(const Rule<T>& rule) {
  return rule.weights(checked_identity(rule));
}

template <Real T>
Matrix<T> load_weights(const Rule<T>& rule) {
  const IndexSet& indices = rule.indices();
  Matrix<T> mass = checked_identity(rule);
  const SymmetricProduct<T> mean_mass(chebyshev_integrals<T>(indices.max_degree()).mass / T(2));
  for (Index k = 0; k < mass.cols(); ++k) mass.col(k) = mean_mass(indices, mass.col(k));
  Matrix<T> weights = rule.weights(mass);
  scale_to_volume(weights, Box<T>(indices.dim()));
  return weights;
}

Parameters parameters_of(const RuleOptions& options) {
  Parameters parameters{{"points", std::string(name(options.points))}};
  if (is_scattered(options.points)) parameters["oversampling"] = to_text(options.oversampling);
  if (options.seed != 0) parameters["seed"] = std::to_string(options.seed);
  return parameters;
}

#define INSTANTIATE(T)                                                                  \
  template class Rule<T>;                                                               \
  template Rule<T> make_rule(const IndexSet&, const RuleOptions&);                      \
  template Vector<T> sample_in_runs(const Function<T>&, Index,                          \
                                    const std::function<Matrix<T>(Index, Index)>&);     \
  template Expansion<T> fit(const Rule<T>&, const FunctionArgument<T>&, const Box<T>&); \
  template Vector<T> integral_weights(const Rule<T>&, const Box<T>&);                   \
  template Matrix<T> coefficient_weights(const Rule<T>&);                               \
  template Matrix<T> load_weights(const Rule<T>&);
HYPERCHEB_FOR_EACH_REAL(INSTANTIATE)

}  // namespace hypercheb
