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

}  // namespace hypercheb
