unit_sources += files('elements_test.cpp', 'survey_test.cpp')
