unit_sources += files(
  'adaptive_test.cpp',
  'expansion_test.cpp',
  'laws_test.cpp',
  'model_test.cpp',
  'projection_test.cpp',
  'regression_test.cpp',
  'rule_test.cpp',
  'samples_test.cpp',
  'train_test.cpp',
)
