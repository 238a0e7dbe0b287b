library_sources += files(
  'as_data.cpp',
  'coverage.cpp',
  'doubts.cpp',
  'evaluation.cpp',
  'expansion_form.cpp',
  'field.cpp',
  'profiles.cpp',
  'rounding.cpp',
  'train_form.cpp',
  'witnesses.cpp',
)
