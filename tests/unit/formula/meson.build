unit_sources += files('formula_test.cpp', 'scope_test.cpp', 'split_test.cpp', 'witnesses_test.cpp')
