// The options that several commands share, as the library's values. The files of this folder say
// what each option means, once for the shell and for Python.
#pragma once

#include "hypercheb/approximation/rule.hpp"
#include "hypercheb/io/problem_file.hpp"
#include "options/coordinates.hpp"

namespace hypercheb {

/// The options that a result has recorded.
Settings settings_from(const Parameters& recorded);

/// The constants of `let`. read_dim() and read_box() are in options/coordinates.hpp.
FormulaScope read_scope(const Settings& settings);

/// From read_dim(), `level`, `shape`, `max_degree` and `weights`.
SetDefinition read_set_definition(const Settings& settings);
SetDefinition read_set_definition(const Settings& settings, int dim);

/// From `points`, `oversampling` and `seed`. By default a tensor shape gets Gauss points, and any
/// other shape `usual` ones.
RuleOptions read_rule_options(const Settings& settings, Shape shape,
                              PointKind usual = PointKind::halton);

std::uint64_t read_seed(const Settings& settings);

/// Refuses the options of a set and of a rule.
void refuse_set_options(const Settings& settings, std::string_view complaint);

/// Each is empty if the option is not given.
std::optional<double> read_tolerance(const Settings& settings);
std::optional<Index> read_max_samples(const Settings& settings);
std::vector<std::string> read_words(const Settings& settings, std::string_view name);

/// Those of `names` that are given, for the reader of a problem file.
Overrides read_overrides(const Settings& settings, const std::vector<std::string_view>& names);

Basis read_basis(const Settings& settings);
Precision read_precision(const Settings& settings, Precision fallback = Precision::binary64);

/// A row for each `at`, all of them checked to be in the box.
template <Real T>
Matrix<T> read_at(const Settings& settings, const Box<T>& box);

/// The same with the constants that a problem recorded: those of its file, and of `let`.
template <Real T>
Matrix<T> read_at(const Settings& settings, const Box<T>& box, const Parameters& recorded);

}  // namespace hypercheb
