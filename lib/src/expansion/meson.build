library_units += {'expansion': files(
  'evaluation.cpp',
  'expansion.cpp',
  'part_products.cpp',
  'restriction.cpp',
  'statistics.cpp',
  'sweep.cpp',
)}
kernel_sources += files('tree_kernel.cpp')
