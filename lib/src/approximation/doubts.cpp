#include "approximation/doubts.hpp"

#include <fmt/format.h>

#include "approximation/adaptive/growth.hpp"
#include "base/instantiate.hpp"
#include "base/largest.hpp"
#include "core/point_text.hpp"
#include "formula/compiled.hpp"

namespace hypercheb {

std::string stop_cause(Stop stop, Index samples) {
  switch (stop) {
    case Stop::budget:
      return fmt::format("the budget ran out at {} samples; raise `max_samples` or the tolerance",
                         samples);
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

template <Real T>
std::string missed_tolerance(const T& error, const T& magnitude, std::string_view cause) {
  return fmt::format(
      "the tolerance was not reached: the error is about {:.1e}, or {:.1e} of the largest value; "
      "{}",
      static_cast<double>(error), static_cast<double>(error / magnitude), cause);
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
  if (!(largest(misfits) > sampled_error)) return stop_cause(fit.stop, fit.samples);
  Index worst = 0;
  misfits.maxCoeff(&worst);
  return fmt::format(
      "the function has a narrow peak, a jump or a kink near {} that is not resolved{}",
      point_text<T>(witnesses.points.row(worst).transpose()),
      fit.stop == Stop::plateau ? "; shrink or split the box there"
                                : ", and " + stop_cause(fit.stop, fit.samples));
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

#define INSTANTIATE(T)                                                                    \
  template std::string missed_tolerance(const T&, const T&, std::string_view);            \
  template std::string failure_cause(const AdaptiveFit<T>&, const formula::Witnesses<T>&, \
                                     const Vector<T>&, const T&);                         \
  template std::vector<std::string> sampling_doubts(const Function<T>&,                   \
                                                    const formula::Witnesses<T>&, const T&, bool);
HYPERCHEB_FOR_EACH_REAL(INSTANTIATE)

}  // namespace hypercheb
