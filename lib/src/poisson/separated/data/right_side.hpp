// All the data as one train. A term of the source has a function on every axis; a term of a face
// has the load of that end on the face's own axis. With time there is one more layer, the last, in
// which the initial values have the load of the lower end.
#pragma once

#include <string>
#include <vector>

#include "field/profiles.hpp"
#include "poisson/inputs.hpp"
#include "poisson/separated/discretisation.hpp"
#include "tensor/train.hpp"

namespace hypercheb::separated {

template <Real T>
struct Factor {
  const Profile<T>* profile;  ///< Null for the load of the datum 1 at an end.
  int side = 0;               ///< Which end.

  /// Whether it is to be divided by the axis's weight, as a source is.
  bool is_divided = false;

  /// Whether its values at the ends are boundary values too. An edge belongs to the earlier of the
  /// Dirichlet faces that meet there.
  bool holds_edges = false;

  auto operator<=>(const Factor&) const = default;
};

/// How far the train is from one input.
template <Real T>
struct DataError {
  const Input<T>* input;
  T total = 0;
  T inherited = 0;  ///< The part of it that came with a Field.
  T fitted = 0;     ///< The part that a tighter tolerance would reduce.
  T rounding = 0;   ///< Of its values; this is not in the total.
};

template <Real T>
struct RightSide {
  tensor::Train<T> train;
  std::vector<std::vector<Factor<T>>> factors;  ///< For each layer.
  std::vector<DataError<T>> errors;

  /// For each factor of the source and its axis, the largest product of the source that may hold
  /// it.
  std::map<std::pair<int, const Profile<T>*>, T> source_sizes;

  T given_magnitude = 0;   ///< The largest |u| seen in Dirichlet and initial data.
  T defect_allowance = 0;  ///< How far pure Neumann data may miss compatibility through its errors.
  bool has_face_data = false;
  bool has_broken_faces = false;  ///< Whether the data of some face has a break.
  int fitted_degree = 0;          ///< The highest of any factor of an interpolant or a field.

  Index samples = 0;
  std::map<int, DataFits> fits;
  std::vector<std::string> warnings;  ///< For each datum that missed the tolerance.
  std::vector<std::string> doubts;    ///< About what the samples of the data may have missed.
};

struct DataLimits {
  double tolerance;                   ///< For each datum, relative to its size.
  Index max_samples;                  ///< For all of them.
  int highest_degree;                 ///< Of an interpolant.
  bool is_weighted;                   ///< Whether the operator was divided by a weight.
  std::map<int, DataFits> fits = {};  ///< Those that are to be made again as they were.

  const DataFits* fits_of(int input) const {
    const auto found = fits.find(input);
    return found == fits.end() ? nullptr : &found->second;
  }
};

/// `features` are the landmarks of the inputs. The result refers to them and to `profiles`.
template <Real T>
RightSide<T> right_side(const Inputs<T>& inputs, Profiles<T>& profiles, const Matrix<T>& features,
                        const DataLimits& limits);

}  // namespace hypercheb::separated
