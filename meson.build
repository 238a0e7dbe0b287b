project(
  'hypercheb',
  ['c', 'cpp'],  # Meson finds HDF5 only if it has a C compiler.
  version: '1.1.0',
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
    # Clang reports each `omp simd` loop whose function has no vector form.
    '-Wno-pass-failed',
    # GCC 12 sees an impossible size wherever Eigen zeroes an array of quads.
    '-Wno-stringop-overflow',
    # GCC takes a source that is joined to others for a header.
    '-Wno-subobject-linkage',
    # A multiply and an add stay two roundings on every processor, unless a kernel asks otherwise.
    '-ffp-contract=off',
  ),
  language: 'cpp',
)

joins_sources = get_option('join_sources')
join_sources = find_program('scripts/join-sources')
if joins_sources and compiler.get_id() == 'gcc'
  # GCC would spend a tenth of its time collecting garbage, and free little. The size is in kB.
  add_project_arguments('--param=ggc-min-heapsize=1000000', language: 'cpp')
endif

# A wheel has the usual tree inside its package, but nothing for compiling against the library.
is_wheel = get_option('wheel')
python = import('python').find_installation(pure: false, required: is_wheel)
package_folder = is_wheel ? python.get_install_dir() / 'hypercheb' : ''
install_root = is_wheel ? package_folder / '_installed' : ''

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
  install_subdir('reference-data', install_dir: install_root / data_folder)
  install_subdir('reports', install_dir: install_root / data_folder)
endif
subdir('python')
if is_wheel
  subdir_done()
endif

if ships_programs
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
