#pragma once

namespace hypercheb::hdf5 {

/// Only for a program that uses HDF5 through this library alone, before its first file. After a
/// damaged file, HDF5's clean-up at exit complains of its own leaks on standard error.
void skip_clean_up_at_exit();

}  // namespace hypercheb::hdf5
