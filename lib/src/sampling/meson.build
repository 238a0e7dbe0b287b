library_sources += files(
  'points.cpp',
  'quantization.cpp',
)
