library_sources += files(
  'basis.cpp',
  'cosine_transform.cpp',
  'gauss.cpp',
  'integrals.cpp',
  'leja.cpp',
)
