// The options of a fit to a table of samples.
#pragma once

#include "hypercheb/io/table_file.hpp"
#include "requests/choices.hpp"

namespace hypercheb {

/// It is read first and fitted afterwards, so that the notes of the reading can come at once.
template <Real T>
struct TableJob {
  SampleTable<T> table;
  RandomInputs<T> inputs;
  DataFitOptions<T> options;

  Field<T> fit() const;
};

template <Real T>
TableJob<T> read_table_job(const Settings& settings, const TableSource<T>& source);

}  // namespace hypercheb
