#include "poisson/separated/data/assembler.hpp"

#include <algorithm>

#include "base/instantiate.hpp"
#include "poisson/separated/data/train_terms.hpp"

namespace hypercheb::separated {

template <Real T>
Assembler<T>::Assembler(const Inputs<T>& inputs, Profiles<T>& profiles, const DataLimits& limits,
                        RightSide<T>& side)
    : inputs_(inputs),
      problem_(inputs.problem()),
      profiles_(profiles),
      limits_(limits),
      side_(side),
      places_(problem_.dim() + (inputs.end() ? 1 : 0)) {
  side_.train = tensor::empty_train<T>(static_cast<int>(places_.size()));
  side_.factors.resize(places_.size());
}

template <Real T>
T Assembler<T>::defect_weight(const Input<T>& input) const {
  if (!input.face || inputs_.is_dirichlet(input)) return 1;
  const auto [axis, side] = *input.face;
  return 1 / abs(2 * problem_.box.half_width(axis) * problem_.faces[axis][side].beta);
}

template <Real T>
Factor<T> Assembler<T>::factor_of(const Known& profiles, const Input<T>& input, int axis,
                                  int factor) {
  const bool is_time = axis == problem_.dim();
  if (is_time && input.is_initial) return {nullptr};
  if (input.face && axis == input.face->axis) return {nullptr, input.face->side};
  const auto known = profiles.find({axis, factor});
  const Profile<T>* profile =
      known != profiles.end() ? known->second
                              : profiles_.constant(1, is_time ? Interval<T>{T(0), *inputs_.end()}
                                                              : interval_of(problem_.box, axis));
  if (is_time) return {profile};
  return {profile, 0, limits_.is_weighted && input.is_source(),
          inputs_.is_dirichlet(input) && axis > input.face->axis};
}

template <Real T>
int Assembler<T>::place(const Known& profiles, const Input<T>& input, int axis, int factor) {
  const auto [entry, is_new] = places_[axis].try_emplace(factor_of(profiles, input, axis, factor),
                                                         static_cast<int>(places_[axis].size()));
  if (is_new) side_.factors[axis].push_back(entry->first);
  return entry->second;
}

template <Real T>
void Assembler<T>::record(const Known& profiles, const Input<T>& input, const T& size,
                          const T& mean) {
  side_.has_face_data = side_.has_face_data || input.face;
  for (const auto& [key, profile] : profiles) {
    side_.fitted_degree = std::max(side_.fitted_degree, profile->degree);
    if (input.is_source()) side_.source_sizes[{key.first, profile}] += size;
    if (input.face && key.first < problem_.dim() && !profile->breaks.empty())
      side_.has_broken_faces = true;
  }
  const T relative = std::max<T>(T(limits_.tolerance), 64 * T(problem_.dim()) * epsilon<T>());
  side_.defect_allowance += relative * mean * defect_weight(input);
}

template <Real T>
void Assembler<T>::add_products(const Products<T>& products, const Input<T>& input) {
  if (products.term.weight == 0) return;
  tensor::append<T>(side_.train, products.diagram, products.term, [&](int axis, int factor) {
    return place(products.profiles, input, axis, factor);
  });
  record(products.profiles, input,
         input.is_source() ? products.largest(&Profile<T>::magnitude) : T(0),
         products.largest(&Profile<T>::mean_magnitude));
}

/// Dirichlet faces hold the edges, and so have other factors than the rest.
template <Real T>
void Assembler<T>::add_train(const TrainForm<T>& f, const T& size,
                             const std::vector<const Input<T>*>& inputs) {
  const Box<T>& box = inputs.front()->box;
  const Known profiles = profiles_of(f, box, profiles_);
  for (const bool is_dirichlet : {true, false}) {
    std::vector<const Input<T>*> alike;
    std::vector<Face> faces;
    for (const Input<T>* input : inputs) {
      if (inputs_.is_dirichlet(*input) != is_dirichlet) continue;
      alike.push_back(input);
      if (input->face) faces.push_back(*input->face);
      record(profiles, *input, size, size);
    }
    if (alike.empty()) continue;
    append_train(side_.train, f.train(), box, faces, [&](int axis, int function, std::size_t face) {
      return place(profiles, *alike[face], axis, function);
    });
  }
}

#define INSTANTIATE(T) template class Assembler<T>;
HYPERCHEB_FOR_EACH_REAL(INSTANTIATE)

}  // namespace hypercheb::separated
