library_units += {'core': files(
  'box.cpp',
  'column_names.cpp',
  'function.cpp',
  'limits.cpp',
  'real.cpp',
  'simd.cpp',
)}
