// An HDF5 file driver over a descriptor of ours. The default driver will not do, for two reasons.
// A file whose write has failed cannot be closed, and HDF5 then crashes at exit. And it shares a
// file with a host program that has it open, or refuses it if their settings differ.
#pragma once

#include "artifact/hdf5_library.hpp"

namespace hypercheb::hdf5 {

struct Storage {
  int descriptor;
  int error = 0;  ///< The errno of the first failure. HDF5 is not told that a write has failed.
};

/// Makes a file that is opened with these access properties lie in `storage`, whatever its name.
void use_storage(hid_t access_properties, Storage& storage);

}  // namespace hypercheb::hdf5
