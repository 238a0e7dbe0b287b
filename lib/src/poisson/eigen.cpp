// The eigenvalues of the box are the sums of one from each axis, and its modes the products.
#include "hypercheb/poisson/eigen.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <map>
#include <queue>

#include "approximation/doubts.hpp"
#include "base/instantiate.hpp"
#include "base/largest.hpp"
#include "base/require.hpp"
#include "base/stacked.hpp"
#include "poisson/given_coefficients.hpp"
#include "poisson/rounding_doubts.hpp"
#include "poisson/separated/attempt.hpp"
#include "poisson/separated/heat_integral.hpp"
#include "poisson/separated/hp/axis_spectrum.hpp"

namespace hypercheb {
namespace {

using namespace separated;

constexpr int most_eigenvalues = 10'000;
constexpr Index most_axis_modes = 500;

/// For each axis that is not in its lowest mode, the number of its mode.
using Excitation = std::map<int, Index>;

template <Real T>
class Spectra {
 public:
  Spectra(Layout<T> layout, double tolerance)
      : layout_(std::move(layout)), tolerance_(tolerance), groups_(layout_.groups.size()) {}

  /// The `count` of least eigenvalue. An axis gets more modes for as long as its last is among
  /// them.
  std::vector<Excitation> lowest(int count) {
    const auto usual = static_cast<Index>(1.5 * std::pow(count, 1.0 / dim())) + 2;
    std::vector<Index> wanted(groups_.size(), std::min<Index>(count, usual));
    for (std::vector<Index> known(wanted.size());;) {
      for (std::size_t g = 0; g < groups_.size(); ++g) {
        if (wanted[g] > most_axis_modes) {
          throw LimitError(
              fmt::format("that many eigenvalues need over {} modes of x{}; lower the `count`",
                          most_axis_modes, layout_.groups[g].axis + 1));
        }
        if (wanted[g] > known[g])
          groups_[g] = axis_spectrum(layout_, layout_.groups[g], wanted[g], tolerance_ / dim());
      }
      known = wanted;
      std::vector<Excitation> found = least_sums(count);
      for (const Excitation& excitation : found) {
        for (const auto& [axis, j] : excitation) {
          const int g = layout_.group_of_axis[axis];
          const Index most = known[g] < most_axis_modes ? most_axis_modes : count;
          if (j + 1 == known[g]) wanted[g] = std::min<Index>({count, most, 2 * known[g]});
        }
      }
      if (wanted == known) return found;
    }
  }

  /// Of one member of the axes' spectra.
  T sum(const Excitation& excitation, Vector<T> AxisSpectrum<T>::*member) const {
    T total = 0;
    for (int axis = 0; axis < dim(); ++axis) total += (on(axis).*member)[number(excitation, axis)];
    return total;
  }

  Field<T> mode(const Excitation& excitation) const {
    tensor::TrainSum<T> sum{.train = tensor::Train<T>(dim(), {1, {{0, 0, 0, T(1)}}}),
                            .weights = Vector<T>::Unit(tensor::lanes, 0)};
    std::map<std::pair<int, Index>, int> places;
    for (int axis = 0; axis < dim(); ++axis) {
      const Index j = number(excitation, axis);
      const auto [place, is_new] =
          places.try_emplace({layout_.group_of_axis[axis], j}, static_cast<int>(places.size()));
      sum.group_of_axis.push_back(place->second);
      if (is_new) sum.groups.push_back({on(axis).space, sum.weights * on(axis).series.row(j)});
    }
    return field_of_sum(std::move(sum)).with_accuracy(accuracy(excitation));
  }

 private:
  int dim() const { return static_cast<int>(layout_.group_of_axis.size()); }
  const AxisSpectrum<T>& on(int axis) const { return groups_[layout_.group_of_axis[axis]]; }

  static Index number(const Excitation& excitation, int axis) {
    const auto entry = excitation.find(axis);
    return entry == excitation.end() ? 0 : entry->second;
  }

  /// Each excitation follows from one other, by a step on its last axis or a later one.
  std::vector<Excitation> least_sums(int count) const {
    using Step = std::tuple<T, std::size_t, int>;  // The sum above the lowest, a parent, an axis.
    std::priority_queue<Step, std::vector<Step>, std::greater<>> steps;
    std::vector<Excitation> found(1);
    for (T height = 0; std::ssize(found) < count; steps.pop()) {
      const Excitation& last = found.back();
      for (int axis = last.empty() ? 0 : last.rbegin()->first; axis < dim(); ++axis) {
        const Vector<T>& eigenvalues = on(axis).eigenvalues;
        const Index j = number(last, axis);
        if (j + 1 < eigenvalues.size())
          steps.emplace(height + (eigenvalues[j + 1] - eigenvalues[j]), found.size() - 1, axis);
      }
      if (steps.empty()) break;
      const auto [next, parent, axis] = steps.top();
      height = next;
      ++found.emplace_back(Excitation(found[parent]))[axis];
    }
    return found;
  }

  Accuracy<T> accuracy(const Excitation& excitation) const {
    T magnitude = 1, relative = 0, slope = 0;
    Matrix<T> peak(1, dim());
    for (int axis = 0; axis < dim(); ++axis) {
      const AxisSpectrum<T>& own = on(axis);
      const Index j = number(excitation, axis);
      magnitude *= own.magnitudes[j];
      relative += own.mode_errors[j] / own.magnitudes[j];
      slope = std::max<T>(slope, own.slope_errors[j] / own.magnitudes[j]);
      peak(axis) = own.peaks[j];
    }
    Accuracy<T> found{.error_estimate = relative * magnitude,
                      .magnitude = magnitude,
                      .tolerance = tolerance_,
                      .tolerance_met = relative <= T(tolerance_),
                      .features = peak,
                      .gradient_error_estimate = T(dim()) * slope * magnitude};
    if (!isfinite(magnitude)) {
      found.warnings.emplace_back("the peak of a mode overflows in this precision; raise that");
    } else if (found.missed()) {
      found.warnings.emplace_back(
          "a mode misses the tolerance, and has its own estimate; its eigenvalue is close to "
          "another, or a coefficient is singular");
    }
    return found;
  }

  Layout<T> layout_;
  double tolerance_;
  std::vector<AxisSpectrum<T>> groups_;
};

template <Real T>
void require_eigenproblem(const Inputs<T>& inputs, const Separation<T>& l) {
  for (const Input<T>& input : inputs.all()) {
    if (input.datum.values(probes(input.box)).isZero(0)) continue;
    throw InputError(
        fmt::format("{} must be 0 in an eigenproblem; drop it, and keep the kind of each face, as "
                    "in `neumann=0`",
                    input.name()));
  }
  require_unweighted(l, "an eigenproblem");
  for (int axis = 0; axis < std::ssize(l.axes); ++axis) {
    if (!l.axes[axis].is_periodic || !l.axes[axis].has_drift()) continue;
    throw InputError(fmt::format(
        "drift on the periodic axis x{} makes the eigenvalues complex; drop one of the two",
        axis + 1));
  }
}

}  // namespace

template <Real T>
Eigenpairs<T> eigen(const Problem<T>& problem, int count, const EigenOptions& options) {
  const double tolerance = options.tolerance.value_or(default_tolerance<T>);
  require_tolerance<T>(tolerance);
  require_between("the `count` of eigenvalues", count, 1, most_eigenvalues);
  const Inputs<T> inputs(problem);
  Profiles<T> profiles;
  Separation<T> l = separate(problem, profiles);
  require_eigenproblem(inputs, l);
  const T reaction = std::exchange(l.reaction, T(0));
  Spectra<T> spectra(
      layout_of<T>(problem, l, std::vector<std::vector<Factor<T>>>(problem.dim()), {}), tolerance);
  Eigenvalues<T> found{Vector<T>(count), Vector<T>(count)};
  std::vector<Field<T>> modes;
  std::vector<std::string> names;
  for (const Excitation& excitation : spectra.lowest(count)) {
    const Index k = std::ssize(modes);
    const T own = reaction + spectra.sum(excitation, &AxisSpectrum<T>::eigenvalues);
    found.values[k] = k == 0 ? own : std::max(own, found.values[k - 1]);  // Equal ones round apart.
    found.error_estimates[k] =
        spectra.sum(excitation, &AxisSpectrum<T>::eigenvalue_errors) +
        (T(problem.dim()) * epsilon<T>() + l.relative_misfit) * (abs(own) + abs(reaction)) +
        l.reaction_misfit;
    modes.push_back(spectra.mode(excitation));
    names.push_back(fmt::format("mode{}", k + 1));
  }
  const T error = largest(found.error_estimates),
          size = std::max<T>(largest(found.values), abs(reaction));
  found.converged = error <= T(tolerance) * size;
  if (!found.converged) {
    found.warnings.push_back(fmt::format(
        "the tolerance {:.1e} was not reached: an eigenvalue may be off by {:.1e}, where they are "
        "up to {:.1e}, because a coefficient is too rough, rounding moves the ends of a thin slab, "
        "or the tolerance is too near rounding",
        tolerance, static_cast<double>(error), static_cast<double>(size)));
  }
  const CoefficientDoubts doubts =
      coefficient_doubts<T>(problem, size > 0 ? T(error / size) : T(1));
  append_all(found.warnings, doubts.warnings);
  found.converged = found.converged && doubts.relative_error <= tolerance;
  if (found.converged) append_all(found.warnings, rounding_doubts(inputs, tolerance));
  if (!profiles.has_searched_all()) found.warnings.emplace_back(unfinished_search);
  Parameters parameters = options.parameters;
  parameters["tolerance"] = to_text(tolerance);
  return {found, Field<T>(modes, std::move(names))
                     .with_provenance({std::move(parameters)})
                     .with_details(found)};
}

#define INSTANTIATE(T) template Eigenpairs<T> eigen(const Problem<T>&, int, const EigenOptions&);
HYPERCHEB_FOR_EACH_REAL(INSTANTIATE)

}  // namespace hypercheb
