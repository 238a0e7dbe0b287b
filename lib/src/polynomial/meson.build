library_units += {'polynomial': files(
  'basis.cpp',
  'cosine_transform.cpp',
  'gauss.cpp',
  'integrals.cpp',
  'leja.cpp',
  'measure.cpp',
  'measure_rules.cpp',
  'tails.cpp',
)}
