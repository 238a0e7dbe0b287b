#include "poisson/separated/hp/indefinite.hpp"

#include <fmt/format.h>

#include "base/instantiate.hpp"
#include "blas/dense.hpp"

namespace hypercheb::separated {
namespace {

constexpr double most_modes = 1500;

}  // namespace

/// The part of a load in mode j is (λ_j + z) ⟨φ_j, (zM + K)⁻¹ load⟩, for the load of an end too.
template <Real T>
auto ModalPart<T>::modes_below(const Group<T>& group, const axis::Space<T>& space, const T& floor,
                               const T& ceiling) -> AxisModes {
  if (group.l.is_periodic && group.l.has_drift()) {
    throw InputError(
        fmt::format("the reaction makes the problem indefinite, and with drift on the periodic "
                    "axis x{} its modes are complex; raise the reaction, or drop that drift",
                    group.axis + 1));
  }
  const axis::Elements<T> elements(group.l, space, axis::Drift::in_measure);
  const auto weyl = static_cast<double>(sqrt((ceiling - floor) / elements.diffusion_rate()));
  if (weyl > most_modes) {
    throw LimitError(
        fmt::format("the reaction makes some {:.0f} waves along x{}, and the most are {:.0f}; "
                    "raise it, or shorten that axis",
                    weyl / 6, group.axis + 1, most_modes / 6));
  }
  AxisModes found;
  for (auto count = static_cast<Index>(weyl) + 3;; count += count / 2) {
    found.modes = axis::lowest_modes(elements, count);
    if (found.modes.eigenvalues.size() < count || found.modes.eigenvalues[count - 1] >= ceiling)
      break;
  }
  const auto& [eigenvalues, series] = found.modes;
  const T shift = elements.diffusion_rate() + (ceiling - floor) / 10 - eigenvalues[0];
  Matrix<T> weighted(elements.masses().size(), eigenvalues.size());
  for (Index j = 0; j < eigenvalues.size(); ++j) {
    weighted.col(j) =
        (eigenvalues[j] + shift) *
        elements.at_points(series.row(j).transpose()).cwiseProduct(elements.masses()).reshaped();
  }
  found.loads.resize(eigenvalues.size(), std::ssize(group.factors));
  for (Index f = 0; f < found.loads.cols(); ++f) {
    const axis::Load<T> load = load_of(elements, group.factors[f]);
    found.loads.col(f) =
        weighted.transpose() *
        elements.at_points(elements.solve(shift, {&load, 1}).transpose()).reshaped();
  }
  return found;
}

template <Real T>
ModalPart<T>::ModalPart(const Layout<T>& layout, const std::vector<axis::Elements<T>>& elements,
                        const Vector<T>& sigmas, const T& time, double exponent)
    : group_of_axis_(layout.group_of_axis), time_(time) {
  const T ceiling = T(exponent) / time, least = layout.reaction + sigmas(group_of_axis_).sum();
  for (std::size_t g = 0; g < elements.size(); ++g) {
    groups_.push_back(
        modes_below(layout.groups[g], elements[g].space(), sigmas[g], ceiling - least + sigmas[g]));
  }
  const int last = static_cast<int>(group_of_axis_.size()) - 1;
  choices_ = {{{}, layout.reaction}};
  for (int axis = 0; axis < last; ++axis) {
    T later = 0;
    for (int q = axis + 1; q <= last; ++q) later += on(q).modes.eigenvalues[0];
    const Vector<T>& eigenvalues = on(axis).modes.eigenvalues;
    for (const Choice& choice : std::exchange(choices_, {})) {
      for (Index j = 0; j < eigenvalues.size(); ++j) {
        if (j > 0 && choice.eigenvalue + eigenvalues[j] + later > ceiling) break;
        choices_.push_back({choice.modes, choice.eigenvalue + eigenvalues[j]});
        choices_.back().modes.push_back(j);
      }
    }
  }
  for (const Choice& choice : choices_) {
    for (const T& eigenvalue : on(last).modes.eigenvalues) {
      if (abs(choice.eigenvalue + eigenvalue) < abs(nearest_))
        nearest_ = choice.eigenvalue + eigenvalue;
    }
  }
}

template <Real T>
void ModalPart<T>::add_to(tensor::TrainSum<T>& sum, Index first) const {
  std::vector<tensor::Factors<T>> own;
  for (int axis = 0; axis < sum.dim(); ++axis) {
    const auto& [modes, loads] = on(axis);
    Matrix<T> mixing = Matrix<T>::Zero(terms(), modes.eigenvalues.size());
    for (Index k = 0; k < terms(); ++k) {
      if (axis + 1 < sum.dim()) {
        mixing(k, choices_[k].modes[axis]) = 1;
      } else {
        const auto s = modes.eigenvalues.array() + choices_[k].eigenvalue;
        mixing.row(k) = (-time_ * s).max(2 * log(epsilon<T>())).exp() / s;
      }
    }
    Matrix<T>& series = own.emplace_back(sum.on(axis)).series;
    for (Index f = 0; f < loads.cols(); ++f) {
      series.middleRows(f * sum.terms() + first, terms()) =
          dense::product<T>(mixing * loads.col(f).asDiagonal(), modes.series);
    }
  }
  sum.groups = std::move(own);
  for (int axis = 0; axis < sum.dim(); ++axis) sum.group_of_axis[axis] = axis;
  sum.weights.segment(first, terms()).setOnes();
}

#define INSTANTIATE(T) template class ModalPart<T>;
HYPERCHEB_FOR_EACH_REAL(INSTANTIATE)

}  // namespace hypercheb::separated
