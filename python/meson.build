# The package is in build/python, ready for PYTHONPATH. Only `./run python`, the tests and a wheel
# build it.
pybind11 = dependency('pybind11', version: '>=2.10', required: is_wheel, include_type: 'system')
has_python = pybind11.found() and python.found() and python.dependency(required: is_wheel).found()
python_package = []
if not has_python or meson.is_subproject()
  subdir_done()
endif

extension_headers = include_directories('.')
extension_sources = files(
  'extension/arguments.cpp',
  'extension/conversions.cpp',
  'extension/facts.cpp',
  'extension/guest.cpp',
  'extension/methods.cpp',
  'extension/module.cpp',
  'extension/stages.cpp',
  'extension/values.cpp',
  'extension/worker.cpp',
)
if joins_sources
  extension_sources = custom_target(
    input: extension_sources,
    output: 'extension-unit.cpp',
    command: [join_sources, '@OUTPUT@', '@INPUT@'],
  )
endif
subdir('hypercheb')
alias_target('python', python_package, programs)
