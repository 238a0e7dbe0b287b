#include "poisson/separated/hp/layout.hpp"

#include <algorithm>

#include "axis/grading.hpp"
#include "axis/projection.hpp"
#include "axis/spectrum.hpp"
#include "base/instantiate.hpp"
#include "base/stacked.hpp"
#include "poisson/separated/hp/history.hpp"
#include "poisson/separated/hp/indefinite.hpp"

namespace hypercheb::separated {
namespace {

constexpr int scale_samples = 128;
constexpr int most_adaptations = 16;

template <Real T>
Scales<T> scales_of(const axis::Operator<T>& l) {
  const T length = l.diffusion->length();
  const Vector<T> x =
      l.diffusion->panels.front() +
      length / scale_samples *
          (Vector<T>::LinSpaced(scale_samples, 0, scale_samples - 1).array() + T(0.5));
  const Vector<T> a = l.diffusion->sample(x), w = l.weight->sample(x);
  const Vector<T> speeds = a.cwiseQuotient(w).cwiseSqrt();
  const Vector<T> steepness = l.drift->sample(x).cwiseAbs().cwiseQuotient(a);
  return {speeds.minCoeff(), speeds.maxCoeff(), w.minCoeff(),
          steepness.cwiseProduct(speeds).cwiseAbs2().maxCoeff(), steepness.mean() * length};
}

template <Real T>
std::vector<const Profile<T>*> profiles_of(const Group<T>& group) {
  const auto coefficients = group.l.profiles();
  std::vector<const Profile<T>*> profiles(coefficients.begin(), coefficients.end());
  for (const Factor<T>& factor : group.factors) {
    if (factor.profile) append_new(profiles, {factor.profile});
  }
  return profiles;
}

/// Two breaks that rounding alone sets apart are one.
template <Real T>
Nodes<T> planes_of(const Group<T>& group, const Problem<T>& problem) {
  const auto [lower, upper] = interval_of(problem.box, group.axis);
  Nodes<T> candidates, planes{lower, upper};
  for (const auto& [axis, x] : problem.breakpoints) {
    if (axis == group.axis) candidates.push_back(x);
  }
  for (const Profile<T>* f : profiles_of(group)) append_all(candidates, f->breaks);
  for (const T& x : candidates) {
    if (axis::distance(planes, x) <= 16 * axis::spacing<T>(x, upper - lower)) continue;
    planes.insert(std::ranges::upper_bound(planes, x), x);
  }
  return planes;
}

/// The least of the gaps between planes, the layers of reaction and drift, and many times the
/// features of the data, which are smooth.
template <Real T>
T least_length(const Group<T>& group) {
  T length = group.length();
  for (std::size_t k = 1; k < group.planes.size(); ++k) {
    length = std::min<T>(length, group.planes[k] - group.planes[k - 1]);
  }
  for (const Profile<T>* f : profiles_of(group)) {
    if (f->is_term) continue;
    length = std::min<T>(
        length, std::max<T>(30 * f->finest_feature(), sqrt(epsilon<T>()) * group.length()));
  }
  for (const int side : {0, 1}) {
    if (const T own = doubling_length(*group.l.diffusion, side); own > 0)
      length = std::min<T>(length, 30 * own);
  }
  return std::min<T>(length / group.scales.fastest,
                     1 / sqrt(group.scales.drift_rate + group.l.reaction->mean_magnitude));
}

/// A front that a drift has carried a distance d from a plane has the width √(d a/|b|). A negative
/// reaction makes waves.
template <Real T>
bool is_too_wide_for_operator(const Layout<T>& layout, const Group<T>& group, const T& a,
                              const T& b) {
  const T width = b - a, far = axis::distance<T>(group.planes, a + width / 2) + width / 2;
  T waves = -layout.reaction;
  for (const int number : layout.group_of_axis) {
    const Profile<T>& c = *layout.groups[number].l.reaction;
    waves -= std::max<T>(c.least, -4 * c.mean_magnitude);
  }
  const bool has_modes = std::ssize(layout.group_of_axis) <= most_indefinite_dim && waves > 0;
  return width * width * group.scales.peclet > 25 * far * group.length() ||
         (has_modes && width * sqrt(waves) > 6 * group.scales.slowest);
}

/// Whether f grows like a power towards an end of [a, b]. Elements of any size see that.
template <Real T>
bool has_pole(const Profile<T>& f, const T& a, const T& b) {
  const auto grows_towards = [&](const T& end) {
    const Vector<T> reference = end * Vector<T>{{T(0.998), T(0.8), T(-0.8)}};
    const Vector<T> sizes = f.sample(axis::points_within(reference, a, b, f.length())).cwiseAbs();
    return sizes[0] > T(1.5) * sizes[1] && sizes[1] > T(1.2) * sizes[2] &&
           sizes[0] < T(1e26) * sizes[1];
  };
  return f.error > 0 && (grows_towards(T(-1)) || grows_towards(T(1)));
}

/// An element knows a coefficient only at its Gauss points, so a feature between them would be
/// missed by every level alike. Only a singularity may be left to the grading.
template <Real T>
bool hides_feature(const Profile<T>& f, const T& a, const T& b, int degree, const T& tolerance) {
  const auto above = std::ranges::upper_bound(f.panels, a);
  if (*above >= b && 16 * (b - a) < *above - *(above - 1)) return false;
  if (axis::is_resolved(f, a, b, degree, tolerance)) return false;
  if (std::ranges::none_of(f.breaks, [&](const T& x) { return a <= x && x <= b; })) return true;
  const T mass = axis::project(f, a, b, 2).cwiseAbs().maxCoeff() * (b - a);
  return mass > tolerance * f.mean_magnitude * f.length() && !has_pole(f, a, b);
}

/// Coefficients that vary can make layers anywhere. The first steps of inverse iteration show them.
template <Real T>
void adapt_to_operator(axis::Space<T>& space, const axis::Operator<T>& l, const T& tolerance,
                       const T& depth) {
  for (int round = 0; round < most_adaptations; ++round) {
    const axis::Elements<T> elements(l, space);
    const T shift = elements.diffusion_rate() - std::min<T>(0, axis::decay(elements, 2).rate);
    Matrix<T> values = 1 + (elements.points().array() - space.nodes[0]) / space.length();
    if (l.is_periodic) values = 2 + (2 * pi<T>() * values.array() + 1).sin();
    Matrix<T> series(3, space.size());
    for (auto row : series.rowwise()) {
      const axis::Load<T> load = elements.load(values / values.cwiseAbs().maxCoeff());
      row = elements.solve(shift, {&load, 1});
      values = elements.at_points(row.transpose());
    }
    if (!axis::bisect_unresolved(space, series, depth, tolerance)) return;
  }
}

}  // namespace

template <Real T>
bool Layout<T>::may_be_smooth() const {
  const auto is_whole = [](const Group<T>& group) {
    return group.planes.size() == 2 &&
           std::ranges::all_of(profiles_of(group),
                               [](const Profile<T>* f) { return f->breaks.empty(); });
  };
  return longest < 40 * unit && std::ranges::all_of(groups, is_whole);
}

template <Real T>
Layout<T> layout_of(const Problem<T>& problem, const Separation<T>& l,
                    const std::vector<std::vector<Factor<T>>>& factors, std::optional<T> time) {
  Layout<T> layout{.reaction = l.reaction, .unit = 1 / sqrt(abs(l.reaction)), .longest = 0};
  if (time) layout.unit = std::min<T>(layout.unit, youngest_layer(factors.back(), *time));
  for (int q = 0; q < problem.dim(); ++q) {
    Group<T> own{.l = l.axes[q], .factors = factors[q], .axis = q};
    own.planes = planes_of(own, problem);
    const auto alike = std::ranges::find_if(layout.groups, [&](const Group<T>& other) {
      return other.l == own.l && other.factors == own.factors && other.planes == own.planes;
    });
    layout.group_of_axis.push_back(static_cast<int>(alike - layout.groups.begin()));
    if (alike != layout.groups.end()) continue;
    own.scales = scales_of(own.l);
    layout.unit = std::min(layout.unit, least_length(own));
    layout.longest = std::max<T>(layout.longest, own.length() / own.scales.slowest);
    layout.groups.push_back(std::move(own));
  }
  return layout;
}

/// Four degrees gain two or three digits.
template <Real T>
Resolution resolution_for(double tolerance, int dim, int level) {
  const double digits = std::max(-std::log10(tolerance), 3.0);
  const double exponent =
      std::min(digits * log(10) + log(dim) + 6, 2 - log(static_cast<double>(epsilon<T>())));
  return {static_cast<int>(std::max(2.5 + 1.2 * digits, 1.45 * digits) + log(dim) / 5) + 4 * level,
          exponent + 3 * level, level};
}

template <Real T>
Nodes<T> first_mesh(const Layout<T>& layout, const Group<T>& group, int degree, const T& tolerance,
                    std::optional<T> depth) {
  axis::Space<T> space{group.planes, degree};
  axis::grade(space.nodes, group.planes, depth ? *depth * group.scales.slowest : group.length());
  const T least = depth ? *depth * group.scales.slowest : group.length() / 1000;
  const std::vector<const Profile<T>*> profiles = profiles_of(group);
  axis::bisect<T>(space.nodes, least, [&](const T& a, const T& b) {
    const auto is_unresolved = [&](const Profile<T>* f) {
      if (!f->is_term) return !axis::is_resolved(*f, a, b, degree, tolerance);
      const auto inner =
          std::ranges::lower_bound(f->panels, b) - std::ranges::upper_bound(f->panels, a);
      return inner > 1 + degree / axis::panel_nodes<T> * degree / 4;
    };
    return is_too_wide_for_operator(layout, group, a, b) ||
           std::any_of(profiles.rbegin(), profiles.rend(), is_unresolved);
  });
  if (!std::ranges::all_of(group.l.profiles(), &Profile<T>::is_constant)) {
    axis::bisect<T>(space.nodes, T(0), [&](const T& a, const T& b) {
      return b - a <= least && std::ranges::any_of(group.l.profiles(), [&](const Profile<T>* f) {
               return hides_feature(*f, a, b, degree, tolerance);
             });
    });
    adapt_to_operator<T>(space, group.l, tolerance, 4 * least);
  }
  return space.nodes;
}

template <Real T>
Nodes<T> refined_mesh(Nodes<T> nodes, const Group<T>& group, std::optional<T> depth, int level) {
  if (depth)
    axis::grade<T>(nodes, group.planes, *depth * group.scales.slowest / T(std::pow(8, level)));
  if (level < 2) return nodes;
  axis::bisect<T>(nodes, group.length() / T(1 << (level + 1)),
                  [](const T&, const T&) { return true; });
  return nodes;
}

#define INSTANTIATE(T)                                                                        \
  template struct Layout<T>;                                                                  \
  template Layout<T> layout_of(const Problem<T>&, const Separation<T>&,                       \
                               const std::vector<std::vector<Factor<T>>>&, std::optional<T>); \
  template Resolution resolution_for<T>(double, int, int);                                    \
  template Nodes<T> first_mesh(const Layout<T>&, const Group<T>&, int, const T&,              \
                               std::optional<T>);                                             \
  template Nodes<T> refined_mesh(Nodes<T>, const Group<T>&, std::optional<T>, int);
HYPERCHEB_FOR_EACH_REAL(INSTANTIATE)

}  // namespace hypercheb::separated
