// Results go to standard output; progress, warnings and errors to standard error.
#pragma once

#include <string_view>

namespace hypercheb::pipeline {

void print(std::string_view text);

/// From now on, because standard output carries a file.
void print_to_standard_error();

/// One line on standard error, with the options that it names spelt as flags.
void tell(std::string_view line);
void warn(std::string_view line);

/// Throws a FileError if standard output could not be written.
void finish_output();

/// Once the program has run for a second, and never in a pipe.
void show_progress_on_a_terminal();

}  // namespace hypercheb::pipeline
