// The options that several commands share, and the library's values that they stand for.
#pragma once

#include "cli/command.hpp"
#include "hypercheb/approximation/rule.hpp"
#include "hypercheb/io/file.hpp"
#include "hypercheb/io/problem_file.hpp"
#include "options/coordinates.hpp"

namespace hypercheb::pipeline {

namespace option {

inline constexpr Option dim{"dim", "Q", "The number of variables"};
inline constexpr Option let{
    "let", "NAME=VALUE", "A constant for formulas, such as k=2*pi; repeatable", Option::repeated};
inline constexpr Option precision{"precision", "P", "single, double (default) or quad"};
inline constexpr Option same_precision{"precision", "P",
                                       "Stop unless the input has this precision"};
inline constexpr Option box{
    "box", "B", "0:1 for every axis, or 0:1,-pi:pi for each, which sets --dim (default -1:1)"};
inline constexpr Option at{"at", "X", "A point: 0.5 for every coordinate, or 0.5,-0.25; repeatable",
                           Option::repeated};
inline constexpr Option tolerance{
    "tolerance", "T", "Relative to the largest value seen (default 1e-10; single 1e-4)"};
inline constexpr Option max_samples{"max_samples", "N", "The most evaluations of a function"};
inline constexpr Option breakpoint{"breakpoint", "[AXIS:]X",
                                   "A jump or kink that is not found in a formula; repeatable",
                                   Option::repeated};
inline constexpr Option gradient{"gradient", "", "Give the gradient at each --at too",
                                 Option::flag};
inline constexpr Option check_rounding{
    "check_rounding", "", "Repeat the work in the next higher precision, to measure rounding",
    Option::flag};
inline constexpr Option output{"output", "FILE", "Where to write the result", Option::value, 'o'};
inline constexpr Option json{"json", "", "Print one JSON object", Option::flag};

}  // namespace option

/// Those that choose an index set, apart from its dimension, and those that choose a rule on it.
std::vector<Option> set_options();
std::vector<Option> rule_options();

std::vector<Option> concatenated(std::initializer_list<std::vector<Option>> groups);
std::vector<std::string_view> names_of(const std::vector<Option>& options);

/// The constants of --let. read_dim() and read_box() are in options/coordinates.hpp.
FormulaScope read_scope(const Settings& settings);

/// From read_dim() and set_options().
SetDefinition read_set_definition(const Settings& settings);
SetDefinition read_set_definition(const Settings& settings, int dim);

/// From rule_options(). By default a tensor shape gets Gauss points, and any other
/// shape `usual` ones.
RuleOptions read_rule_options(const Settings& settings, Shape shape,
                              PointKind usual = PointKind::halton);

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

/// The file of a stage, which must be of this kind.
SavedFile read_input(const Settings& settings, std::string_view kind);

/// The precision of an input, which --precision may confirm but cannot change.
Precision inherited_precision(const Settings& settings, const SavedFile& input);

/// A row for each --at, all of them checked to be in the box.
template <Real T>
Matrix<T> read_at(const Settings& settings, const Box<T>& box);

/// The same with the constants that a problem recorded: those of its file, and of --let.
template <Real T>
Matrix<T> read_at(const Settings& settings, const Box<T>& box, const Parameters& recorded);

/// The output that --field names, or numbers from 1.
template <Real T>
Field<T> read_output(const Settings& settings, const Field<T>& f);

/// Fails now, and not after the work, if the result has nowhere to go.
void require_writable_output(const Settings& settings);

}  // namespace hypercheb::pipeline
