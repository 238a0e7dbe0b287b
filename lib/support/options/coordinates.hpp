// Constants, boxes and points as a user types them. One entry stands for every axis.
#pragma once

#include "base/settings.hpp"
#include "hypercheb/core/box.hpp"
#include "hypercheb/formula/formula.hpp"

namespace hypercheb {

/// From each value of the setting `let`, such as "k=2*pi" or "a=1, b=2". Only the form is checked.
NamedConstants split_constants(const Settings& settings);

/// The same, with their names and values checked too.
NamedConstants read_constants(const Settings& settings);

/// The setting `dim`; or else the number of intervals in `box`, if that has two or more; or else
/// `usual`, if there is one.
int read_dim(const Settings& settings, std::optional<int> usual = {});

/// The two ends of "lower:upper", which is the part of the setting `box` for that axis.
std::vector<std::string_view> interval_ends(const Settings& settings, std::string_view interval,
                                            std::size_t axis);

/// From the setting `box`, such as "0:1,-pi:pi"; by default [−1, 1]^dim. Unless constants are
/// given, they are those of `let`.
template <Real T>
Box<T> read_box(const Settings& settings, int dim);
template <Real T>
Box<T> read_box(const Settings& settings, int dim, const NamedConstants& constants);

/// From `text`, such as "0.5,-pi/4", which is a value of the setting `name`.
template <Real T>
Vector<T> read_point(const Settings& settings, std::string_view name, std::string_view text,
                     int dim, const NamedConstants& constants);

/// The key before a colon, or else "all", and the rest of the text.
std::pair<std::string, std::string_view> keyed(std::string_view text);

/// Those that a word stands for: "all", or one variable as a formula names it. For any other word
/// there are none, and unknown_axis() has the message.
std::vector<int> axes_named(std::string_view word, int dim);
std::string unknown_axis(std::string_view word, int dim);

/// From each value of the setting `breakpoint`, such as "0.5" or "x2:0.1,pi/4".
template <Real T>
std::vector<Breakpoint<T>> read_breakpoints(const Settings& settings, int dim);

}  // namespace hypercheb
