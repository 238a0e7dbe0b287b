modules = [
  '__init__.py',
  '__main__.py',
  '_core.pyi',
  '_keywords.py',
  '_laws.py',
  '_numbers.py',
  '_plotting.py',
  '_points.py',
  '_printing.py',
  '_programs.py',
  '_request.py',
  '_sampler.py',
  '_stored.py',
  '_tables.py',
  'companions.py',
  'equations.py',
  'errors.py',
  'field.py',
  'files.py',
  'fitting.py',
  'limits.py',
  'py.typed',
  'records.py',
  'results.py',
  'sklearn.py',
  'stages.py',
  'studies.py',
]

# From the extension to the program, and to the library.
program = is_wheel ? '_installed' / get_option('bindir') / 'hypercheb' : '../../pipeline/hypercheb'
rpath = is_wheel ? '$ORIGIN/_installed' / get_option('libdir') : ''

python_package += [
  python.extension_module(
    '_core',
    extension_sources,
    cpp_args: '-DHYPERCHEB_PROGRAM="@0@"'.format(program),
    include_directories: extension_headers,
    dependencies: [hypercheb_dep, papers_dep, fmt, openmp, pybind11, python.dependency().as_system()],
    override_options: light,
    build_by_default: is_wheel,
    build_rpath: rpath,
    install_rpath: rpath,
    install: is_wheel,
    install_dir: package_folder,
  ),
]

if is_wheel
  python.install_sources(modules, subdir: 'hypercheb')
else
  foreach module : modules
    python_package += custom_target(
      input: module,
      output: module,
      command: ['cp', '@INPUT@', '@OUTPUT@'],
    )
  endforeach
endif
