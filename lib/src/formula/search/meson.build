library_sources += files(
  'edges.cpp',
  'expression.cpp',
  'features.cpp',
  'interval.cpp',
  'maximise.cpp',
  'scan.cpp',
  'steering.cpp',
)
