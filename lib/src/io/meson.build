library_sources += files(
  'stored_expansion.cpp',
  'stored_hybrid.cpp',
  'stored_separated.cpp',
  'stored_stochastic.cpp',
  'tables/named_columns.cpp',
  'tables/npy_file.cpp',
  'tables/point_table.cpp',
  'tables/table_header.cpp',
  'tables/table_layout.cpp',
)
