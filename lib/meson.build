subdir('dependencies')

has_quad = get_option('quad').allowed()
quadmath = compiler.find_library('quadmath', has_headers: 'quadmath.h', required: false)
subdir('include/hypercheb')

# What the public headers need, and what only the sources need.
alignment = '-DEIGEN_MAX_ALIGN_BYTES=64'
public_dependencies = [declare_dependency(compile_args: alignment), eigen, boost] + (has_quad ? [quadmath] : [])
common_dependencies = [fmt, openmp, openblas, xxhash, json, tomlplusplus, nlopt, zlib, fftw]
private_dependencies = common_dependencies + [lapacke, hdf5]

# The sources of a unit are compiled as one; see scripts/join-sources.
library_units = {}
library_sources = []
kernel_sources = []
subdir('support')
subdir('src/core')
subdir('src/linalg')
subdir('src/polynomial')
subdir('src/axis')
subdir('src/indices')
subdir('src/sampling')
subdir('src/tensor')
subdir('src/formula')
subdir('src/expansion')
subdir('src/field')
subdir('src/approximation')
subdir('src/poisson')
subdir('src/graded')
subdir('src/stochastic')
subdir('src/io')
foreach name, sources : library_units
  library_sources += not joins_sources ? sources : custom_target(
    input: sources,
    output: name + '-unit.cpp',
    command: [join_sources, '@OUTPUT@', '@INPUT@'],
  )
endforeach

# No source compiles until the includes of all of them are in order.
if not meson.is_subproject()
  library_sources += custom_target(
    output: 'layers-checked.h',
    depfile: 'layers-checked.d',
    command: [find_program('python3'), files('../scripts/layers.py'), '@OUTPUT@', '@DEPFILE@'],
  )
endif

public_headers = include_directories('include')
support_headers = include_directories('support')
private_headers = include_directories('src', 'support')

# The library keeps its own optimised copies of inline code, whatever the caller's flags.
own_copies = compiler.get_supported_arguments('-fvisibility-inlines-hidden')

# A parent project's level of optimisation is ours too, and Meson's default is none.
optimised = []
library_arguments = own_copies
if meson.is_subproject() and get_option('optimize_subproject')
  optimised = get_option('optimization') in ['0', 'g'] ? ['optimization=2'] : []
  library_arguments += '-DNDEBUG'
endif

kernels = static_library(
  'kernels',
  kernel_sources,
  cpp_args: library_arguments + compiler.get_supported_arguments('-ffp-contract=fast', '-Wno-psabi'),
  include_directories: [public_headers, private_headers],
  dependencies: public_dependencies,
  override_options: optimised,
)

libhypercheb = library(
  'hypercheb',
  library_sources,
  cpp_pch: 'pch/library.hpp',
  include_directories: [public_headers, private_headers],
  dependencies: public_dependencies + private_dependencies,
  cpp_args: library_arguments,
  override_options: optimised,
  link_whole: kernels,
  # It is never unloaded, because FFTW holds pointers to its code.
  link_args: compiler.get_supported_link_arguments('-Wl,-Bsymbolic-functions', '-Wl,-z,nodelete'),
  kwargs: is_wheel ? {} : {'version': meson.project_version()},  # A wheel holds no links.
  install: true,
  install_dir: install_root / get_option('libdir'),
  install_rpath: openblas_rpath,
)

hypercheb_dep = declare_dependency(
  link_with: libhypercheb,
  include_directories: public_headers,
  dependencies: public_dependencies,
)
meson.override_dependency('hypercheb', hypercheb_dep)

if is_wheel
  subdir_done()
endif
install_subdir('include/hypercheb', install_dir: get_option('includedir'), exclude_files: 'meson.build')
import('pkgconfig').generate(
  name: 'hypercheb',
  description: 'Poisson problems and approximation on boxes of high dimension',
  libraries: ['-L${libdir}', '-lhypercheb'] + (has_quad and quadmath.found() ? ['-lquadmath'] : []),
  requires: 'eigen3',
  extra_cflags: alignment,
)
install_data('hyperchebConfig.cmake', install_dir: get_option('libdir') / 'cmake/hypercheb')
