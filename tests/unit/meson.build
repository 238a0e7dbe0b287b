# Each topic adds its sources, whose test cases carry the topic's name as their tag.
unit_sources = []
topics = [
  'core',
  'polynomial',
  'axis',
  'indices',
  'sampling',
  'approximation',
  'field',
  'poisson',
  'formula',
  'graded',
  'stochastic',
  'io',
  'nonsense',
]
foreach topic : topics
  subdir(topic)
endforeach

# The library does the arithmetic, so optimising the tests would only slow their build.
unoptimised = ['optimization=0']
catch_main = static_library(
  'catch_main',
  'main.cpp',
  dependencies: catch2,
  override_options: unoptimised,
  build_by_default: false,
)
unit_tests = executable(
  'unit-tests',
  unit_sources,
  cpp_pch: 'pch/tests.hpp',
  include_directories: private_headers,
  link_whole: catch_main,
  dependencies: [hypercheb_dep, papers_dep, catch2, fmt, openmp],
  override_options: unoptimised,
  build_by_default: false,
)
foreach topic : topics
  test(topic, unit_tests, args: ['[' + topic + ']'], suite: 'unit', timeout: 600, env: ['OMP_WAIT_POLICY=passive'])
endforeach
