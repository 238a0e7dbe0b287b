library_sources += files(
  'address_space.cpp',
  'box.cpp',
  'buffer.cpp',
  'build_info.cpp',
  'control_group.cpp',
  'dense_lapack.cpp',
  'function.cpp',
  'lanczos.cpp',
  'limits.cpp',
  'names.cpp',
  'openblas.cpp',
  'parallel.cpp',
  'processors.cpp',
  'progress.cpp',
  'qr.cpp',
  'real.cpp',
  'require.cpp',
  'simd.cpp',
  'text.cpp',
)
if has_quad
  library_sources += files('dense_quad.cpp')
endif
