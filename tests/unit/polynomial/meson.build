unit_sources += files('cosine_transform_test.cpp', 'integrals_test.cpp', 'measure_test.cpp', 'nodes_test.cpp')
