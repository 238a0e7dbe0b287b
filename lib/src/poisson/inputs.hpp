// The data of a problem, steady or not, as one list.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "field/as_data.hpp"
#include "poisson/probes.hpp"

namespace hypercheb {

/// Whether L is −Δ + c, with a constant c ≥ 0, and no datum has the time.
template <Real T>
bool is_classical(const Problem<T>& problem);

/// The same problem, with its data as they are just before a time.
template <Real T>
Problem<T> at_time(Problem<T> problem, const T& time);
template <Real T>
Datum<T> at_time(const Datum<T>& datum, const T& time);

/// The source, the initial values, or the data of a face.
template <Real T>
struct Input {
  const Datum<T>& datum;
  const Box<T>& box;  ///< With the time as a last axis, if the datum has it.
  std::optional<Face> face;
  bool is_initial = false;

  bool is_source() const { return !face && !is_initial; }
  int number() const { return is_initial ? -1 : datum_number(face); }
  std::string name() const { return is_initial ? "the initial data" : datum_name(face); }

  /// What the solution takes on from it.
  Inheritance<T> inheritance() const;
};

/// It refers to the problem and to the initial values, and leaves out data that is 0.
template <Real T>
class Inputs {
 public:
  explicit Inputs(const Problem<T>& problem);

  /// For the times from 0 to `end`.
  Inputs(const Problem<T>& problem, const Datum<T>& initial, const T& end);

  Inputs(const Inputs&) = delete;
  Inputs& operator=(const Inputs&) = delete;

  const Problem<T>& problem() const { return problem_; }
  const std::vector<Input<T>>& all() const { return all_; }
  const Box<T>& widest_box() const { return in_time_ ? *in_time_ : problem_.box; }

  /// Empty for a steady problem.
  const std::optional<T>& end() const { return end_; }

  bool is_dirichlet(const Input<T>& input) const {
    return input.face && problem_.faces[input.face->axis][input.face->side].is_dirichlet();
  }

 private:
  void add(const Datum<T>& datum, std::optional<Face> face, bool is_initial = false);
  void add_source_and_faces();

  const Problem<T>& problem_;
  std::optional<T> end_;
  std::optional<Box<T>> in_time_;
  std::vector<Input<T>> all_;
};

}  // namespace hypercheb
