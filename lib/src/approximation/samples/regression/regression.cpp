#include "approximation/samples/regression/regression.hpp"

#include <algorithm>
#include <numeric>

#include "approximation/samples/levels.hpp"
#include "approximation/samples/regression/search.hpp"
#include "base/instantiate.hpp"
#include "base/largest.hpp"
#include "hypercheb/core/error.hpp"
#include "indices/builder.hpp"

namespace hypercheb {
namespace {

using regression::Polynomial, regression::Term, regression::Terms;

/// The constant, and the terms that are above the rounding of a double.
template <Real T>
Terms large_terms(const OrthonormalSeries<T>& f) {
  const T least = T(1e-12) * largest(f.coefficients);
  Terms terms{Term()};
  for (Member k = 1; k < f.indices.size(); ++k) {
    if (abs(f.coefficients[k]) > least) f.indices.entries(k, terms.emplace_back());
  }
  return terms;
}

template <Real To, Real From>
Recurrence<To> converted(const Recurrence<From>& polynomials, int degree) {
  std::vector<typename Recurrence<To>::Step> steps;
  for (int k = 0; k < degree; ++k) {
    const auto& [scale, shift, previous] = polynomials.step(k);
    steps.push_back({static_cast<To>(scale), static_cast<To>(shift), static_cast<To>(previous)});
  }
  return Recurrence<To>(std::move(steps));
}

/// Poses a problem in T to the search, which works in W on values of size 1, and reads its answer.
template <Real T, Real W>
class Translation {
 public:
  Translation(const Vector<T>& values, int dim) : values_(values), dim_(dim) {
    magnitude_ = largest(values) > 0 ? largest(values) : T(1);
    // Quad may be beyond the range of W, and a sum beyond that of T.
    using Wide = std::conditional_t<(sizeof(T) > sizeof(W)), T, W>;
    const Vector<W> small = (values.template cast<Wide>() / Wide(magnitude_)).template cast<W>();
    mean_ = small[0] + (small.array() - small[0]).mean();
    centred_ = small.array() - mean_;
    spread_ = std::max(largest(centred_), epsilon<W>());
    centred_ /= spread_;
  }

  Regression<T> run(const std::vector<Recurrence<T>>& polynomials, const Matrix<T>& points,
                    const std::vector<int>& degrees, const Groups& groups,
                    const RegressionOptions<T>& options,
                    const Terms& first_terms = {Term()}) const {
    const double rounding = std::max(double(epsilon<T>()) / 10, double(epsilon<W>()));
    regression::Task<W> task{{{}, degrees},
                             points.template cast<W>(),
                             centred_,
                             groups,
                             options.probes.template cast<W>(),
                             options.shape,
                             scaled(options.goal),
                             rounding / static_cast<double>(spread_),
                             {}};
    task.first_terms = first_terms;
    for (int q = 0; q < dim_; ++q) {
      task.families.polynomials.push_back(converted<W>(polynomials[q], degrees[q]));
    }
    if (options.hidden_error) {
      task.hidden_error = [&](const Polynomial<W>& f, double error) {
        return scaled(options.hidden_error(series(f), unscaled(error)));
      };
    }
    return answer(regression::search(task));
  }

 private:
  double scaled(const T& error) const {
    return static_cast<double>(error / magnitude_) / static_cast<double>(spread_);
  }
  T unscaled(const W& size) const { return static_cast<T>(size * spread_) * magnitude_; }

  /// On the least lower set that holds the terms.
  OrthonormalSeries<T> series(const Polynomial<W>& f) const {
    LowerSetBuilder set(dim_);
    std::vector<Member> numbers;
    for (const Term& term : f.terms) numbers.push_back(set.insert(term));
    Vector<W> by_number = Vector<W>::Zero(set.size());
    by_number(numbers) = spread_ * f.coefficients;
    by_number[0] += mean_;
    const LowerSetBuilder::Snapshot made = set.snapshot();
    return {made.indices, by_number(made.numbers).template cast<T>() * magnitude_};
  }

  Regression<T> answer(const regression::Outcome<W>& found) const {
    Matrix<T> held_out = values_(found.held_out_rows).replicate(1, 2);
    for (Index k = 0; k < held_out.rows(); ++k) held_out(k, 1) += unscaled(found.errors[k]);
    return {series(found.fit),
            std::move(held_out),
            found.held_out_rows,
            unscaled(found.rms_error),
            unscaled(found.largest_error),
            unscaled(found.misfit),
            found.errors_at_probes.unaryExpr([&](double error) { return unscaled(error); }),
            found.limited_by,
            found.level};
  }

  const Vector<T>& values_;
  int dim_;
  T magnitude_;
  W mean_, spread_;  ///< Relative to the magnitude.
  Vector<W> centred_;
};

}  // namespace

template <Real T>
Regression<T> regress(const std::vector<Recurrence<T>>& polynomials, const Matrix<T>& points,
                      const Vector<T>& values, const RegressionOptions<T>& options) {
  const auto dim = static_cast<int>(points.cols());
  const Matrix<double> spread_out = stretched(points).template cast<double>();
  const Groups groups = group_near_points(spread_out);
  if (count_places(groups, values.size()) < 2) {
    throw InputError("a regression needs samples at two points or more");
  }
  std::vector<int> degrees;
  for (const auto& column : spread_out.colwise()) {
    degrees.push_back(
        static_cast<int>(std::min<Index>(count_distinct(column) - 1, options.max_degree)));
  }
  Regression<T> found =
      Translation<T, double>(values, dim).run(polynomials, points, degrees, groups, options);
  if constexpr (sizeof(T) > sizeof(double)) {
    if (found.limited_by == Limit::rounding) {
      Regression<T> finer =
          Translation<T, T>(values, dim)
              .run(polynomials, points, degrees, groups, options, large_terms(found.series));
      if (finer.rms_error <= 2 * found.rms_error + epsilon<T>() * 100 * largest(values))
        return finer;
      found.limited_by = Limit::terms;
    }
  }
  const bool needs_degree = 10 * found.series.indices.max_degree() >= 9 * options.max_degree;
  const bool is_short = found.limited_by == Limit::noise || found.limited_by == Limit::samples;
  if (needs_degree && is_short) found.limited_by = Limit::terms;
  return found;
}

#define INSTANTIATE(T)                                                                \
  template Regression<T> regress(const std::vector<Recurrence<T>>&, const Matrix<T>&, \
                                 const Vector<T>&, const RegressionOptions<T>&);
HYPERCHEB_FOR_EACH_REAL(INSTANTIATE)

}  // namespace hypercheb
