library_sources += files('grid_match.cpp', 'samples.cpp')
