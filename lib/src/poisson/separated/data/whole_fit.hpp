// Data of many variables that does not split is fitted on the whole box, as a train or an
// expansion. One such fit can serve many faces.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "approximation/train/target.hpp"
#include "poisson/inputs.hpp"

namespace hypercheb::separated {

/// With fewer variables, data is interpolated cell by cell.
inline constexpr int many_variables = 4;

template <Real T>
struct WholeFit {
  Field<T> field;     ///< Its warnings are only what its estimate leaves open.
  std::string cause;  ///< Why it did not converge.
};

/// `given` is the function as the problem has it, of which the target's may be a wrapper.
template <Real T>
WholeFit<T> fit_whole(const train::Target<T>& target, const Function<T>& given, Index budget);

/// A fit for a wider precision to follow. Quad has none, and keeps nothing.
template <Real T>
std::optional<Field<double>> kept(const Field<T>& fit);

/// An expansion is interpolated again on its nodes. A train stays as it was rounded.
template <Real T>
Field<T> fit_whole_as(const Function<T>& f, const Box<T>& box, const Field<double>& earlier);

/// The part of the datum of a face that does not split, as a function inside the box too.
template <Real T>
Function<T> rest_inside(const Input<T>& input);

/// `rest`, which is known on the input's face, as a function that is constant across it.
template <Real T>
Function<T> rest_across(const Function<T>& rest, const Input<T>& input);

/// Whether g is `rest` on the input's face, as far as a few points tell.
template <Real T>
bool agree_on_face(const Function<T>& g, const Function<T>& rest, const Input<T>& input);

}  // namespace hypercheb::separated
