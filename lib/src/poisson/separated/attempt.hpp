// What the two kinds of axis, `spectral/` and `hp/`, are given, and what they return.
#pragma once

#include <functional>

#include "hypercheb/poisson/separated.hpp"
#include "poisson/separated/data/right_side.hpp"
#include "poisson/separated/sensitivity.hpp"
#include "poisson/separated/separation.hpp"

namespace hypercheb::separated {

/// The tightest that is asked of a fit, or of a reference solution.
template <Real T>
double tolerance_floor() {
  return 32 * static_cast<double>(epsilon<T>());
}

template <Real T>
struct Task {
  const Problem<T>& problem;  ///< With its data at `time`.
  const Separation<T>& l;
  const RightSide<T>& side;
  const PoissonOptions<T>& options;
  Matrix<T> features;          ///< The landmarks of the data, in space.
  std::optional<T> time = {};  ///< Empty for a steady problem.

  const Box<T>& box() const { return problem.box; }
  int dim() const { return problem.dim(); }
  T tolerance() const { return T(options.tolerance); }
};

/// Bounds on what the errors of the data do to u.
template <Real T>
struct DataEffects {
  T total = 0;
  T of_faces = 0;   ///< The part of it from the faces and the initial values.
  T fitted = 0;     ///< The largest part that a tighter tolerance would reduce.
  T inherited = 0;  ///< The largest part from a datum that is a Field.
  const DataError<T>* most_inherited = nullptr;
};

enum class Rounding { counted, left_out };

/// `diffusivities` has a typical a/w for each axis.
template <Real T>
DataEffects<T> data_effects(const Task<T>& task, const Response<T>& response,
                            const Vector<T>& diffusivities, Rounding rounding);

template <Real T>
struct Attempt {
  Field<T> u;  ///< Its accuracy has the magnitude, and the errors of the discretisation alone.
  DataEffects<T> data;
  std::variant<SpectralChoice, ElementChoice> choice;
  std::string cause = {};  ///< Why it would be, if the discretisation is not good enough.
  std::vector<std::string> warnings = {};
  T reach = 1;  ///< See boundary_residual().

  T change() const { return u.error_estimate(); }
  T magnitude() const { return u.accuracy().magnitude.value(); }
  T error() const { return change() + data.total; }

  /// Whether it meets the tolerance, or the errors of the data leave no point in going on.
  bool has_settled(const T& tolerance) const {
    const T target = tolerance * magnitude();
    return error() <= target || (data.total > target / 2 && change() <= data.total);
  }
};

/// Whether the value at some check point is small, and would gain digits from graded elements.
template <Real T>
bool wants_relative_accuracy(const Task<T>& task, const Field<T>& u);

/// The largest |values| and the largest of the given data. An overflow is an InputError.
template <Real T>
T magnitude_of(const Task<T>& task, const Vector<T>& values);

}  // namespace hypercheb::separated
