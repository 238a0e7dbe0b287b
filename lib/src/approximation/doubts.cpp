#include "approximation/doubts.hpp"

#include <fmt/format.h>

#include <limits>

#include "approximation/adaptive/growth.hpp"
#include "base/instantiate.hpp"
#include "base/largest.hpp"
#include "base/stacked.hpp"
#include "core/point_text.hpp"
#include "expansion/variation.hpp"
#include "formula/compiled.hpp"

namespace hypercheb {
namespace {

/// An error of a tenth of the standard deviation can move a Sobol index by a few hundredths.
constexpr int least_deviation_per_error = 10;

constexpr Index most_examined_values = 64;

template <Real T>
std::string stop_cause(const AdaptiveFit<T>& fit) {
  switch (fit.stop) {
    case Stop::budget:
      return fmt::format("the budget ran out at {} samples; raise `max_samples` or the tolerance",
                         fit.samples);
    case Stop::degree:
      return fmt::format(
          "a variable needs a degree above {}, as a kink, a jump or noise does; split the box "
          "there, or raise the tolerance",
          max_adaptive_degree);
    default:
      return "the error reached a plateau, so the function is noisy or not smooth at that level; "
             "raise the tolerance";
  }
}

}  // namespace

template <Real T>
std::vector<std::string> AdaptiveFit<T>::warnings() const {
  std::vector<std::string> all;
  if (!converged) {
    all.push_back(fmt::format(
        "the tolerance was not reached: the error is about {:.1e}, or {:.1e} of the largest value; "
        "{}",
        static_cast<double>(error_estimate), static_cast<double>(error_estimate / magnitude),
        cause));
  }
  append_all(all, doubts);
  return all;
}

template <Real T>
std::string failure_cause(const AdaptiveFit<T>& fit, const formula::Witnesses<T>& witnesses,
                          const Vector<T>& misfits, const T& sampled_error) {
  if (fit.error_estimate <= noise_allowance * witnesses.usual_noise) {
    return fmt::format(
        "the error reached a plateau at the rounding noise of the formula, about {:.1e}; raise "
        "the precision or the tolerance, or write it without cancellation",
        static_cast<double>(witnesses.usual_noise));
  }
  if (!(largest(misfits) > sampled_error)) return stop_cause(fit);
  Index worst = 0;
  misfits.maxCoeff(&worst);
  return fmt::format(
      "the formula has a narrow peak, a jump or a kink near {} that is not resolved{}",
      point_text<T>(witnesses.points.row(worst).transpose()),
      fit.stop == Stop::plateau ? "; shrink or split the box there" : ", and " + stop_cause(fit));
}

template <Real T>
std::vector<std::string> sampling_doubts(const Function<T>& f,
                                         const formula::Witnesses<T>& witnesses, const T& magnitude,
                                         bool is_flat) {
  if (!witnesses.is_complete) return {unfinished_search};
  if (10 * witnesses.usual_noise > magnitude) {
    return {fmt::format(
        "the formula's own rounding noise may be {:.1e}, where its values are up to {:.1e}, so "
        "they may have no correct digit; raise the precision, or write it without cancellation",
        static_cast<double>(witnesses.usual_noise), static_cast<double>(magnitude))};
  }
  if (!is_flat || formula::is_constant(f)) return {};
  if (formula::formula_of(f)) {
    return {
        "the formula has the same value at every sample; if it is not constant on the box, its "
        "variation is lost to rounding or underflow, or is too narrow to find"};
  }
  return {
      "the function has the same value at every sample, so the result assumes that it is "
      "constant; if it has a narrow feature, give it as a formula, or put a check point there"};
}

template <Real T>
std::vector<std::string> statistics_doubts(const Spread<T>& spread, const T& estimate,
                                           const T& error) {
  using std::hypot;
  const auto& [mean, deviation] = spread;
  if (is_rounding(deviation, mean) && is_rounding(error, mean)) {
    if (deviation == 0) return {};
    return {
        "the function varies by little more than its rounding, so the Sobol indices are given as "
        "0; subtract its mean, or raise the precision"};
  }
  std::vector<std::string> doubts;
  if (least_deviation_per_error * error > deviation) {
    doubts.push_back(fmt::format(
        "the error, {:.1e}, is large beside the standard deviation, {:.1e}, so the "
        "variance and the Sobol indices may have no correct digit, and the mean is only as good "
        "as the error estimate; fit more closely",
        static_cast<double>(error), static_cast<double>(deviation)));
  } else if (10 * estimate > hypot(mean, deviation)) {
    // A tolerance is relative to the largest value, which in a peaked function is far above the
    // rest.
    doubts.emplace_back(
        "the error estimate is large beside the function's root mean square, so the integral may "
        "have no correct digit; fit more closely");
  }
  const T variance = deviation * deviation;
  if (deviation > 0 && (variance < std::numeric_limits<T>::min() || !isfinite(variance))) {
    doubts.push_back(fmt::format(
        "the variance {} in this precision, though the Sobol indices do not; scale the function",
        variance < 1 ? "underflows" : "overflows"));
  }
  return doubts;
}

template <Real T>
std::vector<std::string> value_doubts(const Evaluator<T>& f, const Box<T>& box,
                                      const Matrix<T>& points, const Vector<T>& values,
                                      const T& error) {
  std::vector<Index> small;
  for (Index k = 0; k < values.size(); ++k) {
    if (abs(values[k]) < error) small.push_back(k);
  }
  if (small.empty()) return {};
  const Index count = std::ssize(small);
  small.resize(std::min(count, most_examined_values));
  // Up to a twentieth of a half-width towards the centre, by another part on each axis.
  Matrix<T> nearby = box.to_reference(points(small, Eigen::all));
  for (Index q = 0; q < nearby.cols(); ++q) {
    const T step = T(1 + q % 7 + 7) / 280;
    for (T& x : nearby.col(q)) x += x > 0 ? -step : step;
  }
  Index least = 0;
  if (f(box.from_reference(nearby)).cwiseAbs().minCoeff(&least) > 1000 * error) return {};
  return {fmt::format(
      "the value at {} is below the error estimate, {:.1e}, so it may have no correct digit{}; "
      "errors go with the largest value, so ask for more accuracy or shrink the box",
      point_text<T>(points.row(small[least]).transpose()), static_cast<double>(error),
      count > 1 ? fmt::format(" ({} of the values are that small)", count) : "")};
}

#define INSTANTIATE(T)                                                                             \
  template struct AdaptiveFit<T>;                                                                  \
  template std::string failure_cause(const AdaptiveFit<T>&, const formula::Witnesses<T>&,          \
                                     const Vector<T>&, const T&);                                  \
  template std::vector<std::string> sampling_doubts(const Function<T>&,                            \
                                                    const formula::Witnesses<T>&, const T&, bool); \
  template std::vector<std::string> statistics_doubts(const Spread<T>&, const T&, const T&);       \
  template std::vector<std::string> value_doubts(const Evaluator<T>&, const Box<T>&,               \
                                                 const Matrix<T>&, const Vector<T>&, const T&);
HYPERCHEB_FOR_EACH_REAL(INSTANTIATE)

}  // namespace hypercheb
