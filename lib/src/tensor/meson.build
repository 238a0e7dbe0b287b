library_sources += files(
  'diagram.cpp',
  'train.cpp',
)
