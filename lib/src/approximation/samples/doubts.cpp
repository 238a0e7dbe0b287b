#include "approximation/samples/doubts.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <utility>

#include "approximation/samples/least_squares.hpp"
#include "base/instantiate.hpp"
#include "expansion/variation.hpp"
#include "field/doubts.hpp"

namespace hypercheb {
namespace {

using Cause = SampleDoubt::Cause;

/// "axis 3" or "axes 1, 2, 4", for axes counted from 0.
std::string axes_text(std::vector<int> axes) {
  constexpr std::size_t most = 8;
  const std::string more =
      axes.size() > most ? fmt::format(" and {} more", axes.size() - most) : "";
  axes.resize(std::min(axes.size(), most));
  for (int& axis : axes) ++axis;
  return fmt::format("{} {}{}", axes.size() == 1 ? "axis" : "axes", fmt::join(axes, ", "), more);
}

template <Real T>
std::string brief(const T& value) {
  return fmt::format("{:.1e}", static_cast<double>(value));
}

template <Real T>
class Judge {
 public:
  Judge(Candidate<T> candidate, const Design<T>& design)
      : fit_(std::move(candidate.fit)),
        between_levels_(std::move(candidate.between_levels)),
        at_corners_(candidate.at_corners),
        design_(design) {}

  SampleFit<T> verdict() && {
    check_spare_samples();
    const T supported = fit_.error_estimate;
    check_short_axis();
    check_coarse_levels();
    if (!fit_.interpolates) check_tied_coordinates();
    // More samples of the same kind would mend none of those.
    const bool is_explained = !fit_.doubts.empty();
    fit_.error_estimate = std::max<T>(fit_.error_estimate, between_levels_.maxCoeff());
    if (!fit_.interpolates && !check_span() && !is_explained) check_empty_part(supported);
    if (!is_explained) check_resolution();
    // The statistics hardly feel the corners.
    if (at_corners_ > fit_.error_estimate)
      fit_.typical_error = std::exchange(fit_.error_estimate, at_corners_);
    if (fit_.doubts.empty()) check_statistics();
    return std::move(fit_);
  }

 private:
  void doubt(Cause cause, std::string finding, std::string remedy) {
    fit_.doubts.push_back({cause, std::move(finding), std::move(remedy)});
  }

  void check_statistics() {
    const Spread<T> spread{fit_.expansion.mean(), standard_deviation(fit_.expansion)};
    for (const std::string& text : statistics_doubts(
             spread, fit_.error_estimate, fit_.typical_error.value_or(fit_.error_estimate))) {
      const std::size_t split = text.rfind("; ");
      doubt(Cause::statistics, text.substr(0, split), text.substr(split + 2));
    }
  }

  template <class Predicate>
  std::vector<int> axes_where(const Predicate& holds) const {
    std::vector<int> axes;
    for (int q = 0; q < design_.box.dim(); ++q) {
      if (holds(q)) axes.push_back(q);
    }
    return axes;
  }

  bool is_above_rounding(const T& error) const {
    return error > sqrt(epsilon<T>()) * design_.magnitude;
  }

  std::string error_among_samples() const {
    return fit_.interpolates ? ""
                             : fmt::format(" (at the samples the error is about {})",
                                           brief(fit_.error_at_samples));
  }

  /// Without such a sample the fit is undetermined, so its whole variation is in doubt.
  void check_spare_samples() {
    if (isfinite(fit_.error_at_samples)) return;
    const Vector<T>& terms = fit_.expansion.coefficients();
    fit_.error_estimate = fit_.error_at_samples =
        std::max<T>(terms.tail(terms.size() - 1).cwiseAbs().sum(), design_.magnitude);
    doubt(Cause::no_spare_sample,
          "the fit passes through a point whatever its value, so nothing checks it there, and the "
          "error estimate is a guess",
          "add samples at new points, or lower the level");
  }

  void check_short_axis() {
    const auto check = [&](Index count, std::string_view finding, const char* remedy) {
      const std::vector<int> axes =
          axes_where([&](int q) { return design_.axes[q].count() == count; });
      if (axes.empty()) return;
      doubt(Cause::few_levels,
            fmt::format("on {} the samples {}, so the error estimate for the box is a guess{}",
                        axes_text(axes), finding, error_among_samples()),
            remedy);
    };
    check(1, "are constant, and one level shows no dependence at all",
          "vary that coordinate, or leave its column out");
    check(2, "have only two levels, and two levels show no curvature",
          "sample between the levels, or use the fit only on them");
    check(short_axis, "have only three levels, which show nothing beyond a parabola",
          "sample between the levels, or use the fit only on them");
  }

  /// The estimate covers this error. It needs a warning too if the levels are few, or it is large.
  void check_coarse_levels() {
    const T range = design_.values.maxCoeff() - design_.values.minCoeff();
    const std::vector<int> axes = axes_where([&](int q) {
      const Index count = design_.axes[q].count();
      const T& error = between_levels_[q];
      return count > short_axis && error > 3 * fit_.error_estimate && is_above_rounding(error) &&
             (count < long_axis || 100 * error > range);
    });
    if (axes.empty()) return;
    doubt(Cause::few_levels,
          fmt::format("on {} the samples have too few levels for this function: between the levels "
                      "the error may be {}{}",
                      axes_text(axes), brief<T>(between_levels_(axes).maxCoeff()),
                      error_among_samples()),
          "sample at more levels");
  }

  void check_tied_coordinates() {
    const std::optional<int> degree = vanishing_degree(design_);
    if (!degree) return;
    fit_.error_estimate = std::max(fit_.error_estimate, design_.magnitude);
    doubt(Cause::tied_coordinates,
          fmt::format("the points lie on {}, so they cannot tell the effects of the coordinates "
                      "apart, and the error estimate for the box is a guess",
                      *degree == 1 ? "a line or a plane"
                                   : fmt::format("a curve or a surface of degree {}", *degree)),
          "vary the coordinates independently, or leave out a column that the others determine");
  }

  /// Whether it found a doubt.
  bool check_span() {
    const std::vector<int> axes = axes_where([&](int q) {
      const auto column = design_.reference.col(q);
      return design_.axes[q].count() != 1 && 2 * (column.maxCoeff() - column.minCoeff()) <= 3;
    });
    if (axes.empty()) return false;
    const int q = axes[0];
    const auto in_box = [&](const T& x) {
      return static_cast<double>(design_.box.centre(q) + design_.box.half_width(q) * x);
    };
    doubt(Cause::narrow_span,
          fmt::format("on axis {} the samples span only {:.3g} to {:.3g} of the box {}, so the "
                      "integral and the statistics extrapolate",
                      q + 1, in_box(design_.reference.col(q).minCoeff()),
                      in_box(design_.reference.col(q).maxCoeff()), design_.box.text()),
          "give the box that the samples fill");
    return true;
  }

  void check_empty_part(const T& error) {
    if (error <= 10 * fit_.error_at_samples || !is_above_rounding(error)) return;
    doubt(Cause::empty_part,
          fmt::format("the samples leave part of the box empty: the error is about {} among them, "
                      "but {} or far more in that part, which the integral and the statistics "
                      "include",
                      brief(fit_.error_at_samples), brief(error)),
          "add samples there");
  }

  void check_resolution() {
    if (10 * fit_.error_estimate <= design_.magnitude) return;
    doubt(Cause::unresolved,
          fmt::format("the function is not resolved: the error is about {}, where |f| is up to {}",
                      brief(fit_.error_estimate), brief(design_.magnitude)),
          remedy_for(fit_.limited_by));
  }

  SampleFit<T> fit_;
  Vector<T> between_levels_;
  T at_corners_;
  const Design<T>& design_;
};

}  // namespace

std::string remedy_for(std::optional<Limit> limit) {
  switch (limit.value_or(Limit::samples)) {
    case Limit::rounding: return "raise the precision";
    case Limit::noise:
      return "the values are noisy, or have detail too fine for the samples; more samples average "
             "noise out of the fit, but not out of its estimate";
    case Limit::terms:
      return "the regression is at its limit of terms or degree, so more samples will help little; "
             "fit parts of the box by themselves";
    case Limit::tolerance:
    case Limit::samples: break;
  }
  return "add samples";
}

template <Real T>
SampleFit<T> with_doubts(Candidate<T> candidate, const Design<T>& design) {
  return Judge<T>(std::move(candidate), design).verdict();
}

#define INSTANTIATE(T) template SampleFit<T> with_doubts(Candidate<T>, const Design<T>&);
HYPERCHEB_FOR_EACH_REAL(INSTANTIATE)

}  // namespace hypercheb
