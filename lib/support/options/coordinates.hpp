// Boxes and points as a user types them. One entry stands for every axis.
#pragma once

#include "base/settings.hpp"
#include "hypercheb/core/box.hpp"

namespace hypercheb {

/// The two ends of "lower:upper", which is the part of the setting `box` for that axis.
std::vector<std::string_view> interval_ends(const Settings& settings, std::string_view interval,
                                            std::size_t axis);

/// From the setting `box`, such as "0:1,-pi:pi"; by default [−1, 1]^dim.
template <Real T>
Box<T> read_box(const Settings& settings, int dim);

/// From `text`, such as "0.5,-pi/4", which is a value of the setting `name`.
template <Real T>
Vector<T> read_point(const Settings& settings, std::string_view name, std::string_view text,
                     int dim);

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
