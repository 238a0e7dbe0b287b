unit_sources += files('formula_test.cpp', 'split_test.cpp', 'witnesses_test.cpp')
