catch2 = dependency('catch2-with-main', required: false)
if not catch2.found()
  catch2 = dependency('catch2', required: false)
endif
if catch2.found()
  subdir('unit')
endif

examples = {
  'poisson': [],
  'sensitivity': [files('../docs/examples/slab.toml'), meson.current_build_dir() / 'slab.h5'],
}
foreach name, arguments : examples
  example = executable(
    name + '-example',
    '../docs/examples' / name + '.cpp',
    dependencies: hypercheb_dep,
    override_options: ['optimization=0'],
    build_by_default: false,
  )
  test(name + '-example', example, args: arguments)
endforeach

subdir('fuzz')
subdir('benchmarks')

pytest = find_program('pytest-3', 'pytest', required: false)
pytest_arguments = ['-q', '-p', 'no:cacheprovider']
pytest_environment = {
  'HYPERCHEB_BUILD': meson.project_build_root(),
  'OMP_WAIT_POLICY': 'passive',  # The suites run side by side, the longest first.
  'PYTHONDONTWRITEBYTECODE': '1',
  'PYTHONPATH': meson.project_build_root() / 'python',
}
subdir('pinned')
if pytest.found()
  test(
    'pipeline',
    pytest,
    args: pytest_arguments + [meson.current_source_dir() / 'pipeline'],
    env: pytest_environment,
    depends: [programs, man_page, python_package],
    priority: 1,
    timeout: 2700,
  )
  test(
    'hunt',
    pytest,
    args: pytest_arguments + [meson.current_source_dir() / 'hunt'],
    env: pytest_environment,
    depends: programs,
    priority: 1,
    timeout: 1800,
  )
endif

if has_python
  test(
    'python',
    python,
    args: ['-m', 'pytest'] + pytest_arguments + [meson.current_source_dir() / 'python'],
    env: pytest_environment,
    depends: [programs, python_package],
    timeout: 900,
  )
endif

if not catch2.found() or not pytest.found() or not has_python
  # Without this, `meson test` would pass with tests left out.
  test('Catch2, pytest and pybind11 are installed', find_program('false'))
endif
