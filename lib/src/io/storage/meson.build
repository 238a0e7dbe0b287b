library_sources += files('binary_input.cpp', 'descriptor.cpp', 'hdf5_driver.cpp', 'hdf5_library.cpp')
