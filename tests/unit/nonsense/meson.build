unit_sources += files('approximation_test.cpp', 'field_test.cpp', 'foundations_test.cpp', 'graded_test.cpp', 'laws_test.cpp', 'model_test.cpp', 'solvers_test.cpp')
