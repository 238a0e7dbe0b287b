library_sources += files(
  'band.cpp',
  'lanczos.cpp',
  'qr.cpp',
)
