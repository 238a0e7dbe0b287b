library_units += {'linalg': files(
  'band.cpp',
  'lanczos.cpp',
  'qr.cpp',
)}
