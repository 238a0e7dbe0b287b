library_sources += files(
  'adaptive.cpp',
  'doubts.cpp',
  'evaluation.cpp',
  'expansion.cpp',
  'gram.cpp',
  'gram_moments.cpp',
  'growth.cpp',
  'interpolant.cpp',
  'interpolation.cpp',
  'least_squares.cpp',
  'newton_basis.cpp',
  'part_products.cpp',
  'projection.cpp',
  'rule.cpp',
  'statistics.cpp',
  'sweep.cpp',
  'validation.cpp',
)
kernel_sources += files('tree_kernel.cpp')
subdir('samples')
