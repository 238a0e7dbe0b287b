library_sources += files(
  'artifact.cpp',
  'artifact_file.cpp',
  'delimited.cpp',
  'hdf5.cpp',
  'named_columns.cpp',
  'output_file.cpp',
  'point_table.cpp',
  'stored_expansion.cpp',
  'stored_hybrid.cpp',
  'stored_separated.cpp',
  'stored_stochastic.cpp',
  'text_file.cpp',
)
