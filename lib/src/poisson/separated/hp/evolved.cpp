#include "poisson/separated/hp/evolved.hpp"

#include <fmt/format.h>

#include "axis/evolution.hpp"
#include "base/instantiate.hpp"
#include "base/report_progress.hpp"
#include "base/require.hpp"

namespace hypercheb::separated {
namespace {

/// Shifts times unknowns: for the loads that are solved together, and at most for one.
constexpr double usual_resolvents = 4e6;
constexpr double most_resolvents = 3e8;

/// Before this many times 1/κ, a drift has not made itself felt.
constexpr double calm_part = 0.01;

/// The contour must stay clear of the parabola Im² = κ Re that holds the numerical range of L. On a
/// periodic axis the eigenvalues lie on it.
template <Real T>
double late_angle(const Group<T>& group, const T& last_time, int level) {
  const auto peclet = static_cast<double>(group.scales.peclet);
  const double for_ever =
      group.l.is_periodic ? std::atan2(2 * pi<double>(), peclet) / 2 : 3 / sqrt(peclet);
  const double for_now = 0.7 / static_cast<double>(sqrt(group.scales.drift_rate * last_time));
  return std::min(axis::widest_angle, std::max(for_ever, std::min(for_now, 0.4))) /
         (1 + 0.07 * level);
}

/// Consecutive times that share a contour.
struct Window {
  Index first, count;
  axis::Contour contour;
};

template <Real T>
std::vector<Window> windows_of(const Group<T>& group, const Vector<T>& times,
                               const Resolution& resolution) {
  const Index calm = (times.array() * group.scales.drift_rate < T(calm_part)).count();
  std::vector<Window> windows;
  if (calm > 0) windows.push_back({0, calm, {resolution.exponent, axis::widest_angle}});
  if (calm < times.size()) {
    const double angle = late_angle(group, times[times.size() - 1], resolution.level);
    windows.push_back({calm, times.size() - calm, {resolution.exponent, angle}});
  }
  return windows;
}

/// How many loads to solve together.
template <Real T>
Index loads_at_once(const Group<T>& group, const Vector<T>& times, const axis::Contour& contour,
                    Index unknowns) {
  const auto span = static_cast<double>(log(times[times.size() - 1]) - log(times[0]));
  const double size = axis::shift_count(contour, span) * static_cast<double>(unknowns);
  if (size > most_resolvents) {
    throw LimitError(
        fmt::format("x{} needs {} unknowns, and at the Peclet number {:.3g} too many shifts for "
                    "them; weaken the drift, or loosen the tolerance",
                    group.axis + 1, unknowns, static_cast<double>(group.scales.peclet)));
  }
  require_memory(2 * sizeof(T) * size, "the resolvents of an axis", "loosen the tolerance");
  return std::max<Index>(1, static_cast<Index>(usual_resolvents / size));
}

/// The impulse of a face's data must have that data's values on the face's edges too.
template <Real T>
Matrix<T> first_step(const axis::Elements<T>& elements, std::vector<axis::Load<T>> loads,
                     std::span<const Factor<T>> factors, const T& step) {
  for (std::size_t f = 0; f < loads.size(); ++f) {
    for (const int side : {0, 1}) {
      const axis::Operator<T>& l = elements.equation();
      if (!factors[f].holds_edges || l.is_periodic || l.ends[side].beta != 0) continue;
      loads[f].ends[side] = step * factors[f].profile->at_end(side);
    }
  }
  return elements.solve(1 / step, loads) / step;
}

}  // namespace

template <Real T>
axis::Load<T> load_of(const axis::Elements<T>& elements, const Factor<T>& factor) {
  if (!factor.profile) return elements.end_load(factor.side);
  const Matrix<T> values = elements.at_points(*factor.profile);
  return factor.is_divided ? elements.unweighted_load(values) : elements.load(values);
}

template <Real T>
Matrix<T> evolved_factors(const axis::Elements<T>& elements, const Group<T>& group, const T& sigma,
                          const TimeRule<T>& rule, const Vector<T>& scales, Index terms,
                          const Resolution& resolution) {
  const Index size = elements.space().size(), count = std::ssize(group.factors);
  Matrix<T> series = Matrix<T>::Zero(terms * count, size);
  if (count == 0) return series;
  std::vector<axis::Load<T>> loads;
  for (const Factor<T>& factor : group.factors) loads.push_back(load_of(elements, factor));
  if (rule.rest > 0) {
    series(Eigen::seqN(0, count, terms), Eigen::all) =
        first_step<T>(elements, loads, group.factors, rule.rest);
  }
  for (const auto& [first, length, contour] : windows_of(group, rule.times, resolution)) {
    const Vector<T> times = rule.times.segment(first, length);
    const Index run = loads_at_once(group, times, contour, size);
    for (Index done = 0; done < count; done += run) {
      report_progress("evolving the factors", fraction(done, count));
      const auto some = std::span(std::as_const(loads)).subspan(done, std::min(run, count - done));
      const Matrix<T> found = axis::evolve<T>(elements, some, sigma, times, contour);
      for (Index f = 0; f < std::ssize(some); ++f) {
        series.middleRows((done + f) * terms + 1 + first, length) =
            scales.segment(first, length).asDiagonal() * found.middleCols(f * size, size);
      }
    }
  }
  return series;
}

#define INSTANTIATE(T)                                                                    \
  template axis::Load<T> load_of(const axis::Elements<T>&, const Factor<T>&);             \
  template Matrix<T> evolved_factors(const axis::Elements<T>&, const Group<T>&, const T&, \
                                     const TimeRule<T>&, const Vector<T>&, Index,         \
                                     const Resolution&);
HYPERCHEB_FOR_EACH_REAL(INSTANTIATE)

}  // namespace hypercheb::separated
