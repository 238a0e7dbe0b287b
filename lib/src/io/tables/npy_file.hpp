// Tables in NumPy's .npy format: a mark, a version, a Python dictionary, and the raw numbers.
#pragma once

#include "io/tables/point_table.hpp"

namespace hypercheb {

bool is_npy(std::string_view bytes);

/// From an array of floats or integers. One with a single axis is a column, or one point if it has
/// as many entries as the `columns` that are expected.
template <Real T>
PointTable<T> parse_npy(std::string_view bytes, const std::string& source, int columns);

}  // namespace hypercheb
