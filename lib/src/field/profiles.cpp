#include "field/profiles.hpp"

#include <algorithm>

#include "axis/survey.hpp"
#include "base/instantiate.hpp"
#include "formula/compiled.hpp"
#include "formula/witnesses.hpp"

namespace hypercheb {
namespace {

/// The mean error from rounding x, if a peak is only a few hundred spacings of the numbers wide.
template <Real T>
T placing_error(const Profile<T>& f) {
  const T error = f.magnitude * (epsilon<T>() * abs(f.peak) / f.length());
  const bool is_peaked = 100 * f.mean_magnitude < f.magnitude;
  return is_peaked && 3000 * error > f.mean_magnitude ? error : T(0);
}

bool has_steps(const formula::Expression& f) {
  using enum formula::Operation;
  for (formula::NodeId id = 0; id < f.size(); ++id) {
    const formula::Operation own = f[id].operation;
    if (is_comparison(own) || own == sign || own == floor || own == ceil || own == round)
      return true;
  }
  return false;
}

/// A survey keeps a few spacings of the numbers away from the ends of its panels. If f is far
/// larger at x than the survey saw, it has a layer within those, whose mass goes into the error.
/// The value that a step takes at its very edge has no mass.
template <Real T>
void add_hidden_layer(Profile<T>& f, const formula::Compiled<T>& program, const T& x) {
  const T grain = axis::spacing(x, f.length());
  if (x != 0 && (abs(x) < grain || has_steps(*program.expression))) return;
  const T beside =
      x == f.panels.back() ? -std::numeric_limits<T>::min() : std::numeric_limits<T>::min();
  const Vector<T> sizes = program(Vector<T>{{x, x + beside}}).cwiseAbs();
  if (!isfinite(sizes.sum())) return;
  const T least = sizes.minCoeff() - program.noise_at(Vector<T>::Constant(1, x));
  if (!(least > 2 * f.magnitude)) return;
  f.magnitude = sizes[0];
  f.peak = x;
  f.error += sizes[0] * (4 * grain / f.length());
}

template <Real T>
axis::Sampler<T> sampler_of(const formula::Compiled<T>& program) {
  return [program](const Vector<T>& x) {
    Vector<T> values = program(x);
    for (Index i = 0; i < values.size(); ++i) {
      if (!isfinite(values[i])) throw NotFinite<T>(x[i]);
    }
    return values;
  };
}

/// A sample that hits a pole has found a break.
template <Real T>
Profile<T> survey_around_poles(const formula::Compiled<T>& program, const Interval<T>& part,
                               axis::Hints<T> hints) {
  constexpr std::size_t most_hits = 8;
  while (true) {
    try {
      return axis::survey<T>(sampler_of(program), part.first, part.second, hints);
    } catch (const NotFinite<T>& fault) {
      if (hints.breaks.size() == most_hits || std::ranges::count(hints.breaks, fault.x) > 0) throw;
      hints.breaks.push_back(fault.x);
    }
  }
}

}  // namespace

template <Real T>
const Profile<T>* Profiles<T>::factor(formula::NodeId node, const Interval<T>& axis) {
  if (const auto known = of_nodes_.find({node, axis}); known != of_nodes_.end())
    return known->second;
  const auto& [lower, upper] = axis;
  if (factors_.is_constant(node)) {
    return of_nodes_[{node, axis}] =
               keep(axis::constant_profile(factors_.value(node), lower, upper));
  }
  const Function<T> function =
      formula::with_limits(formula::compile(factors_, node, 1), Box<T>(1, lower, upper));
  const formula::Compiled<T>& program = *formula::formula_of(function);
  const auto witnesses =
      formula::find_witnesses<T>(function, Vector<T>{{lower}}, Vector<T>{{upper}});
  has_searched_all_ = has_searched_all_ && witnesses.is_complete;
  const auto noise = [&](const T& x) {
    const T bound = program.noise_at(Vector<T>::Constant(1, x));
    return isfinite(bound) ? bound : T(0);
  };
  const auto points = witnesses.points.reshaped();
  Profile<T> found = survey_around_poles<T>(
      program, axis, {.witnesses = {points.begin(), points.end()}, .noise = noise});
  const bool has_pole = found.error > epsilon<T>() * found.mean_magnitude;
  found.error += placing_error(found);
  if (!has_pole) {
    for (const T& x : {lower, upper}) add_hidden_layer(found, program, x);
    for (const Index row : witnesses.centres) add_hidden_layer(found, program, points[row]);
  }
  return of_nodes_[{node, axis}] = keep(std::move(found));
}

template <Real T>
const Profile<T>* Profiles<T>::constant(const T& value, const Interval<T>& axis) {
  return factor(factors_.constant(value), axis);
}

template <Real T>
const Profile<T>* Profiles<T>::legendre(int degree, const Interval<T>& cell,
                                        const Interval<T>& axis) {
  if (degree == 0 && cell == axis) return constant(T(1), axis);
  const Profile<T>*& known = polynomials_[{degree, cell, axis}];
  if (!known)
    known = keep(axis::legendre_profile(degree, cell.first, cell.second, axis.first, axis.second));
  return known;
}

#define INSTANTIATE(T) template class Profiles<T>;
HYPERCHEB_FOR_EACH_REAL(INSTANTIATE)

}  // namespace hypercheb
