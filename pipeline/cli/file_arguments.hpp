// What holds for the files of every command: "-" is a standard stream, and no input is overwritten.
#pragma once

#include <string>
#include <vector>

#include "cli/command.hpp"

namespace hypercheb::pipeline {

/// The value itself, unless it is "-" for an artifact or an output: then the path of that stream.
/// The library's save() and load functions take "-" as a name like any other.
std::string with_stream_named(const Option& option, const std::string& value);

/// Refuses files that clash. If the output is standard output, it leaves that to the file alone.
void settle_files(const Settings& settings, const std::vector<Option>& options);

}  // namespace hypercheb::pipeline
