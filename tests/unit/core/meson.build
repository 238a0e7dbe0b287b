unit_sources += files('control_group_test.cpp', 'core_test.cpp', 'dense_test.cpp')
