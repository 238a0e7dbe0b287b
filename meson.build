project(
  'hypercheb',
  ['c', 'cpp'],  # Meson finds HDF5 only if it has a C compiler.
  version: '1.0.0',
  license: 'MIT',
  meson_version: '>=1.0',
  default_options: [
    'cpp_std=gnu++20',
    'optimization=2',
    'debug=false',
    'warning_level=3',
    'b_ndebug=true',
    'libdir=lib',  # Meson may choose lib64, where CMake does not look on Debian.
    'pkgconfig.relocatable=true',
  ],
)

compiler = meson.get_compiler('cpp')
add_project_arguments(
  compiler.get_supported_arguments(
    '-Wshadow',
    '-Wconversion',
    '-Wno-sign-conversion',
    '-Wold-style-cast',
    '-Woverloaded-virtual',
    # Designated initialisers leave fields at their defaults on purpose.
    '-Wno-missing-field-initializers',
    # GCC 12 sees an impossible size wherever Eigen zeroes an array of quads.
    '-Wno-stringop-overflow',
    # A multiply and an add stay two roundings on every processor, unless a kernel asks otherwise.
    '-ffp-contract=off',
  ),
  language: 'cpp',
)

subdir('lib')

# A parent project gets the library. It may use the programs too, which are then built on demand.
wanted = get_option('programs')
ships_programs = wanted.enabled() or (wanted.auto() and not meson.is_subproject())
cli11 = dependency('CLI11', version: '>=2.1', required: ships_programs, include_type: 'system')
if wanted.disabled() or not cli11.found()
  subdir_done()
endif
subdir('pipeline')

if ships_programs
  install_subdir('reference-data', install_dir: data_folder)
  install_subdir('reports', install_dir: data_folder)
  install_subdir('docs', install_dir: get_option('datadir') / 'doc/hypercheb', strip_directory: true)
endif
man_page = custom_target(
  output: 'hypercheb.1',
  command: [find_program('scripts/man-page'), hypercheb],
  capture: true,
  install: ships_programs,
  install_dir: get_option('mandir') / 'man1',
)

run_target(
  'tables',
  command: [hypercheb, 'reproduce', 'paper', '--out', meson.project_build_root() / 'paper'],
  depends: programs,
)

if get_option('tests') and not meson.is_subproject()
  subdir('tests')
  subdir('tests/guest')
endif
