unit_sources += files('as_data_test.cpp', 'cancel_test.cpp', 'field_test.cpp', 'statistics_test.cpp')
