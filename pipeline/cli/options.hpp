// The flags that several commands share. requests/choices.hpp reads most of them.
#pragma once

#include "cli/command.hpp"
#include "hypercheb/io/file.hpp"
#include "requests/choices.hpp"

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
inline constexpr Option variable{
    "variable", "NAME=LAW",
    "An input such as E=normal(210,10), in place of --dim and --box; repeatable", Option::repeated};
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

/// The file of a stage, which must be of this kind.
SavedFile read_input(const Settings& settings, std::string_view kind);

/// The precision of an input, which --precision may confirm but cannot change.
Precision inherited_precision(const Settings& settings, const SavedFile& input);

/// The output that --field names, or numbers from 1.
template <Real T>
Field<T> read_output(const Settings& settings, const Field<T>& f);

/// Fails now, and not after the work, if the result has nowhere to go.
void require_writable_output(const Settings& settings);

}  // namespace hypercheb::pipeline
