library_units += {'axis': files(
  'elements.cpp',
  'end_slope.cpp',
  'evolution.cpp',
  'grading.cpp',
  'profile.cpp',
  'projection.cpp',
  'space.cpp',
  'spectrum.cpp',
  'survey.cpp',
)}
kernel_sources += files('sweep.cpp')
