unit_sources += files('artifact_test.cpp', 'field_file_test.cpp', 'point_table_test.cpp')
