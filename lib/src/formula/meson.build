library_sources += files(
  'compiled.cpp',
  'diagram.cpp',
  'formula.cpp',
  'graph.cpp',
  'parser.cpp',
  'program.cpp',
  'scanner.cpp',
  'split.cpp',
  'unroll.cpp',
  'witnesses.cpp',
)
subdir('search')
