library_units += {'indices': files(
  'builder.cpp',
  'index_set.cpp',
  'lines.cpp',
  'parity.cpp',
  'shape.cpp',
  'tensor_positions.cpp',
)}
