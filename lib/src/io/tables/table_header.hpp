// Which of the lines above the rows of a table names its columns.
#pragma once

#include <string>
#include <string_view>
#include <vector>

namespace hypercheb {

/// A name for each of the columns, or none. `preamble` may hold titles, comments, names and units.
/// The first `blank` columns are empty, and need no heading.
std::vector<std::string> find_header(std::string_view preamble, char delimiter, std::size_t columns,
                                     std::size_t blank);

/// The line without its comment, from # or %. Neither "5%", "[%]" nor "#DIV/0!" starts one.
std::string_view without_comment(std::string_view line);

}  // namespace hypercheb
