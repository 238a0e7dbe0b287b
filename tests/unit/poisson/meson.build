unit_sources += files('hybrid_test.cpp', 'manufactured_test.cpp', 'modes_test.cpp', 'rounding_test.cpp', 'separated_test.cpp')
