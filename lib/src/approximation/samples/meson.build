library_sources += files(
  'doubts.cpp',
  'grid_match.cpp',
  'levels.cpp',
  'regression.cpp',
  'repeats.cpp',
  'samples.cpp',
)
