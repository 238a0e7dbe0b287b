// The tables of `fit --data` and `eval --file`.
#pragma once

#include <string>
#include <vector>

#include "base/settings.hpp"
#include "io/variable_names.hpp"
#include "output/results.hpp"

namespace hypercheb::pipeline {

/// How a table was read. A column is given by its name, or as "column 3".
struct Reading {
  std::vector<std::string> inputs, outputs, left_out;
  std::vector<std::string> notes;  ///< What the user may have meant otherwise.
};

template <Real T>
struct Samples {
  Matrix<T> points;
  Vector<T> values;
  Box<T> box;
  VariableNames names;
  Reading reading;
};

/// From --data, --box and, if they are given, --dim, --x-columns and --y-columns.
template <Real T>
Samples<T> read_samples(const Settings& settings);

template <Real T>
struct Points {
  Matrix<T> points;
  Reading reading;
};

/// From --file and --x-columns, for a function on this box with these names.
template <Real T>
Points<T> read_points(const Settings& settings, const Box<T>& box, const VariableNames& names);

/// Adds the keys of a reading, and tells its notes. A person sees the columns if `with_lines`.
void report_reading(const Reading& reading, bool with_lines, Results& results);

/// Adds a list of texts, which a person sees on one line if `with_line`.
void add_texts(std::string_view key, const std::vector<std::string>& texts, bool with_line,
               Results& results);

}  // namespace hypercheb::pipeline
