unit_sources += files(
  'edges_test.cpp',
  'eigen_test.cpp',
  'heat_test.cpp',
  'hybrid_test.cpp',
  'manufactured_test.cpp',
  'modes_test.cpp',
  'operators_test.cpp',
  'rounding_test.cpp',
  'separated_test.cpp',
)
