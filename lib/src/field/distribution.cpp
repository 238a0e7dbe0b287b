// Quantiles and probabilities come from one set of Sobol points under several random shifts
// (Cranley and Patterson 1976). The scatter between the shifts measures the error of the sampling.
#include "hypercheb/field/distribution.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <bit>

#include "base/instantiate.hpp"
#include "base/report_progress.hpp"
#include "base/stacked.hpp"
#include "expansion/variation.hpp"
#include "field/coverage.hpp"
#include "field/law_form.hpp"
#include "hypercheb/field/size.hpp"

#include "hypercheb/core/error.hpp"
#include "hypercheb/sampling/points.hpp"

namespace hypercheb {
namespace {

constexpr Index shifts = 16;
constexpr Index fewest_points = 1 << 8, most_points = 1 << 17;  ///< For each shift.
constexpr Index points_of_a_run = 1 << 12;

/// Multiply-adds, for about a second.
constexpr double usual_work = 5e9;

/// So many standard errors; and a count is never surer than by so many points.
constexpr double standard_errors = 4, doubtful_points = 5;

/// In multiply-adds for a point. A quantile of a beta or a gamma law is found by iteration.
template <Real T>
double work_of(const Field<T>& f) {
  auto work = static_cast<double>(size_of(f).value_or(100'000));
  work *= std::is_floating_point_v<T> ? 1 : 300;
  for (const RandomInput<T>& input : inputs_of(f)) {
    const LawKind kind = input.law.kind();
    work += kind == LawKind::beta || kind == LawKind::gamma ? 6000 : 300;
  }
  return work;
}

template <Real T>
class Sample {
 public:
  explicit Sample(const Field<T>& f) {
    const auto affordable = static_cast<Index>(usual_work / work_of(f) / shifts);
    const auto count = static_cast<Index>(std::bit_floor(
        static_cast<std::size_t>(std::clamp(affordable, fewest_points, most_points))));
    const JointLaw<T> law(inputs_of(f));
    const Matrix<double> offsets = uniform_points<double>(PointKind::random, f.dim(), shifts, 2);
    by_shift_.resize(count, shifts);
    const Index run = std::min(count, points_of_a_run);
    for (Index first = 0; first < count; first += run) {
      // The sequence is given without its first point, the origin, which completes the net.
      Matrix<double> net = uniform_points<double>(PointKind::sobol, f.dim(), run, first);
      if (first + run == count) net.row(run - 1).setZero();
      for (Index shift = 0; shift < shifts; ++shift) {
        const Matrix<double> moved = net.rowwise() + offsets.row(shift);
        by_shift_.col(shift).segment(first, run) = f.values(
            law.from_inner(quantiles(law.measures(), moved.array() - moved.array().floor())));
      }
      report_progress("sampling", fraction(first, count));
    }
    for (auto values : by_shift_.colwise()) std::sort(values.begin(), values.end());
    all_ = by_shift_.reshaped();
    std::sort(all_.begin(), all_.end());
  }

  Index size() const { return all_.size(); }

  double share_above(const T& threshold) const { return share_above(all_, threshold); }

  double error_of_share(const T& threshold) const {
    Vector<double> shares(shifts);
    for (Index k = 0; k < shifts; ++k) shares[k] = share_above(by_shift_.col(k), threshold);
    const double variance = (shares.array() - shares.mean()).square().sum() / (shifts - 1);
    return standard_errors * sqrt(variance / shifts) +
           doubtful_points / static_cast<double>(size());
  }

  /// Infinite beyond the sample.
  T quantile(double level) const {
    if (level <= 0 || level >= 1) return T(level - 0.5) * std::numeric_limits<T>::infinity();
    return all_[std::min(static_cast<Index>(level * static_cast<double>(size())), size() - 1)];
  }

 private:
  template <class Sorted>
  static double share_above(const Sorted& values, const T& threshold) {
    return fraction(values.end() - std::upper_bound(values.begin(), values.end(), threshold),
                    values.size());
  }

  Matrix<T> by_shift_;  ///< Each column ascends, as does the next member.
  Vector<T> all_;
};

/// The error of f on an event of this probability. An estimate under laws was taken at typical
/// points, and all of the mean square error may lie in a rarer event.
template <Real T>
T error_on_event(const Field<T>& f, double probability) {
  const Accuracy<T>& accuracy = f.accuracy();
  if (!accuracy.error_estimate) return std::numeric_limits<T>::infinity();
  if (accuracy.cover != Cover::bulk && !law_form_of(f)) return error_anywhere(accuracy);
  return std::max<T>(f.error_estimate(),
                     accuracy.typical_error.value_or(T(0)) / T(3 * sqrt(probability)));
}

template <Real T>
void add_quantile(const Field<T>& f, const Sample<T>& sample, double level,
                  OutputDistribution<T>& found) {
  const T value = sample.quantile(level);
  const double spread = sample.error_of_share(value);
  const T of_sampling =
      std::max<T>(sample.quantile(level + spread) - value, value - sample.quantile(level - spread));
  found.quantiles = stacked<Vector<T>>(found.quantiles, Vector<T>::Constant(1, value));
  found.quantile_errors = stacked<Vector<T>>(
      found.quantile_errors,
      Vector<T>::Constant(1, of_sampling + error_on_event(f, std::min(level, 1 - level))));
  if (isfinite(of_sampling)) return;
  found.warnings.push_back(fmt::format(
      "the quantile for {} is beyond what {} samples can show; the value given is only one of "
      "the most extreme of them",
      level, sample.size()));
}

template <Real T>
void add_probability(const Field<T>& f, const Sample<T>& sample, const T& threshold,
                     OutputDistribution<T>& found) {
  const double share = sample.share_above(threshold), rarer = std::min(share, 1 - share);
  const double of_sampling = sample.error_of_share(threshold);
  const T blur = error_on_event(f, rarer + of_sampling);
  const double of_function = std::max(sample.share_above(threshold - blur) - share,
                                      share - sample.share_above(threshold + blur));
  found.probabilities = stacked<Vector<T>>(found.probabilities, Vector<T>::Constant(1, T(share)));
  found.probability_errors = stacked<Vector<T>>(
      found.probability_errors, Vector<T>::Constant(1, T(of_sampling + of_function)));
  if (2 * (of_sampling + of_function) < rarer) return;
  found.warnings.push_back(
      fmt::format("the probability of {} {} is known only to be below {:.1e}, since {}",
                  share < 0.5 ? "exceeding" : "not exceeding", to_text(threshold),
                  std::min(1.0, rarer + of_sampling + of_function),
                  of_function > of_sampling
                      ? "the function is often within its error of that value"
                      : fmt::format("few of {} samples show it, or none", sample.size())));
}

}  // namespace

template <Real T>
SobolPairs<T> sobol_pairs(const Field<T>& f) {
  const Statistics<T> found = statistics(f);
  const bool has_none = isnan(found.variance) || is_rounding(found.standard_deviation, found.mean);
  if (has_none) {
    const T index = isnan(found.variance) ? found.variance : T(0);
    return {Matrix<T>::Constant(f.dim(), f.dim(), index), found.sobol_error};
  }
  const Matrix<T> upper = f.form().pair_indices();
  return {upper + upper.transpose(), found.sobol_error};
}

template <Real T>
OutputDistribution<T> output_distribution(const Field<T>& f, const std::vector<double>& levels,
                                          const std::type_identity_t<std::vector<T>>& thresholds) {
  for (const double level : levels) {
    if (level > 0 && level < 1) continue;
    throw InputError(fmt::format(
        "a `quantile` needs a probability between 0 and 1, such as 0.95, and not {}", level));
  }
  if (std::ranges::any_of(thresholds, [](const T& x) { return isnan(x); })) {
    throw InputError("a threshold for `exceeds` must be a number");
  }
  OutputDistribution<T> found{.samples = 0, .warnings = f.accuracy().warnings};
  if (levels.empty() && thresholds.empty()) return found;
  const Sample<T> sample(f);
  found.samples = sample.size();
  for (const double level : levels) add_quantile(f, sample, level, found);
  for (const T& threshold : thresholds) add_probability(f, sample, threshold, found);
  return found;
}

#define INSTANTIATE(T)                                                                            \
  template SobolPairs<T> sobol_pairs(const Field<T>&);                                            \
  template OutputDistribution<T> output_distribution(const Field<T>&, const std::vector<double>&, \
                                                     const std::vector<T>&);
HYPERCHEB_FOR_EACH_REAL(INSTANTIATE)

}  // namespace hypercheb
