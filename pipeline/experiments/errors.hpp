// The errors that the paper tabulates.
#pragma once

#include <optional>

#include "hypercheb/approximation/rule.hpp"
#include "study/experiment.hpp"

namespace hypercheb::pipeline {

/// The point (½, …, ½), the centre, and 200 fixed random points, all mapped to the box.
template <Real T>
Matrix<T> probe_points(const Box<T>& box);

/// Adds the absolute errors NAME_half, NAME_zero, NAME_max (over all the probe points) and, if the
/// integral is known, NAME_integral.
template <Real T>
void add_errors(Measurements& measurements, const std::string& name, const Expansion<T>& found,
                const Function<T>& exact, const std::optional<T>& integral);

/// Those errors for the rule's fit of each of a case's `functions`.
template <Real T>
void add_fit_errors(Measurements& measurements, const Rule<T>& rule, const Settings& settings);

/// The suffixes of add_errors().
inline const std::vector<std::string> error_suffixes{"half", "zero", "integral", "max"};

/// What the quantities of each of a case's `problems` start with.
std::vector<std::string> problem_names(const Settings& settings);

/// What can be read from an index set, a quadrature or a solution alone.
Measurements measure_file(const SavedFile& file);

}  // namespace hypercheb::pipeline
