unit_sources += files('formula_test.cpp', 'pasted_test.cpp', 'scope_test.cpp', 'special_test.cpp', 'split_test.cpp', 'witnesses_test.cpp')
