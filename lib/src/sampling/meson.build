library_units += {'sampling': files(
  'points.cpp',
  'quantization.cpp',
)}
